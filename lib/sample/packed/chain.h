/* A chain of the multi-spin sampler. layers.c describes its layers, start.c fills them, packed.c updates them
 * and tally.c measures them. */
#ifndef SAMPLE_PACKED_CHAIN_H
#define SAMPLE_PACKED_CHAIN_H

#include "sample/packed/kernel.h"
#include "sample/vector/store.h"

/* How one layer is updated. */
struct layer {
    struct layer_decks decks;
    int counted[LINK_LIMIT], counted_links; /* the layers that it has counted bonds to */
    int side[LINK_LIMIT];                   /* and those of its side bonds */
};

struct packed_lattice {
    struct film film;
    struct grid grid;
    double lambda[PACKED_LANES];
    struct layer *layers; /* [z] */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the store must come first, and there are few */
struct packed {
    struct store store;
    const struct packed_kernel *kernel;
    size_t values, counters;
    enum measure measure;
    bool with_fields;
    bool any_slow;
    bool deep; /* some lane is so cold that all need deep draws: see deck.h */
    struct lane_state conditions[PACKED_LANES];
    struct packed_lattice *lattice;
    int lowest, highest;       /* the offsets from k0 of the outermost layers */
    int near;                  /* the largest offset that every sweep visits */
    struct shared_deck *decks; /* a list of all that the layers use */
    struct word *up_row;       /* spins +1 */
};

/* Describes the layers of every lattice of `packed`, and makes their decks. `key` seeds the shuffles.
 * packed_free_layers() frees both. */
void packed_make_layers(struct packed *packed, uint64_t key);
void packed_free_layers(struct packed *packed);

/* An upper bound on the bytes that packed_make_layers() takes for the decks of `kernel` and `setup`. */
double packed_layers_size(const struct packed_kernel *kernel, const struct chain_setup *setup);

/* Gives the spins and the walls of `packed` the first configuration that `setup` asks for, and allocates and
 * fills `up_row`. */
void packed_start(struct packed *packed, const struct chain_setup *setup);

/* The number of counters, and the bytes, of one band's sums in one lattice of `setup`. */
size_t packed_counters(const struct chain_setup *setup);
size_t packed_sums_size(const struct chain_setup *setup);

/* Measures the layer k0 + `offset` in one `band` of every lattice, and adds the result to the chain's
 * sums. */
void packed_tally(struct packed *packed, int offset, int band);

/* The `read` and `total` of struct sampler. */
void packed_read(const struct chain *chain, double *out);
void packed_total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals);

#endif
