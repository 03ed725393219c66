/* A chain of the multi-spin sampler, which packed.c updates, start.c fills and tally.c measures. */
#ifndef SCHEME_PACKED_CHAIN_H
#define SCHEME_PACKED_CHAIN_H

#include "scheme/packed/lanes.h"
#include "scheme/vector/store.h"

enum { MOST_FULL_BONDS = 6, CROSSOVER_LAYERS = 3 };

struct lattice {
    struct film film;
    struct film bare; /* without the walls that act as fields */
    struct grid grid;
    double lambda[PACKED_LANES];
    struct threshold *crossover[CROSSOVER_LAYERS];
    struct threshold *wall_acceptance[2]; /* of the lower and the upper wall, if it acts as a field */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the store must come first, and there are few */
struct packed {
    struct store store;
    const struct packed_kernel *kernel;
    size_t values;
    enum measure measure;
    bool with_fields;
    bool mostly_interfaces; /* three lanes in four have a cold one */
    struct lanes lanes;
    struct lattice *lattice;
    int lowest, highest;                          /* the offsets from k0 of the outermost layers */
    struct threshold *plain[MOST_FULL_BONDS + 1]; /* by the number of bonds */

    struct boundary bare_walls;
    struct threshold *field_acceptance; /* NULL if there is no h */
    struct word *wall_rows[2];          /* spins along the field of a wall without a pattern */
    struct word *field_row, *up_row;    /* spins along h, and spins +1 */
};

/* Fills the spins, the walls and the rows. */
void packed_start(struct packed *packed, const struct chain_setup *setup);

/* The bytes of one band's sums in one lattice. */
size_t packed_sums_size(const struct chain_setup *setup);

/* Counts the sums of the layer at `offset` from k0, in one band of every lattice. */
void packed_tally(struct packed *packed, int offset, int band);

/* The sampler's `read` and `total`. */
void packed_read(const struct chain *chain, double *out);
void packed_total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals);

#endif
