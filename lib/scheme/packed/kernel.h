/* The multi-spin sampler for discrete models: each bit of a 512-bit word is one lane.
 *
 * Sites are visited one after another, so any size and any bond graph will do. All the lattices of a chain
 * get the same random numbers at the same distance from k0. The heat bath is monotone, so they stay nearly
 * equal there, and most noise cancels in their difference.
 *
 * This header is the contract between packed.c, which knows the geometry, and a model's kernel. */
#ifndef SCHEME_PACKED_KERNEL_H
#define SCHEME_PACKED_KERNEL_H

#include "scheme/sampler.h"
#include "scheme/vector/band.h"

enum {
    PACKED_LANES = 512,
    THRESHOLD_BITS = 48,
    TALLY_BITS = 48,
    SHALLOW = 8, /* the digits of a random number that a lane has to itself: see bits.h */
    DEEP = 16,
    CARDS = 1 << SHALLOW,
};

/* A probability per lane. */
struct threshold {
    struct {
        struct word below, not_above;
    } card[CARDS];                     /* how each card of the lanes' decks compares with it */
    struct word plane[THRESHOLD_BITS]; /* its binary digits, the most significant first */
    bool certain;                      /* it is 1 in every lane */
    struct word spare;                 /* keeps the next threshold's cards on pairs of cache lines */
};

/* A counter per lane, as bit planes, the least significant first. */
struct tally {
    struct word plane[TALLY_BITS];
};

/* What the sites of one layer feel, in one lane. */
struct surroundings {
    double beta, D;
    int full_bonds;
    double crossover[2]; /* the strengths of the two crossover links */
    bool slow;           /* a kernel may trade the coupling of the films for quicker relaxation */
};

/* A field that is no bond of the heat bath: h, or a wall of another strength than 1. The step that the bonds
 * choose is only a proposal, which each field may veto by its own Metropolis test. That product of tests
 * satisfies detailed balance, and needs no threshold of the heat bath to know of the field. */
enum { FIELD_BULK, FIELD_WALL, FIELD_KINDS };

struct packed_field {
    const struct word *spins; /* a row of spins that point along it; NULL if there is no such field */
    const struct threshold *acceptance; /* [loss - 1]: for letting a product s s' fall by 1 or 2 */
};

/* One row of one lattice, with its neighbours beyond the row. */
struct packed_row {
    struct word *spins;
    const struct word *full[4]; /* a row of zero bits where there is no neighbour */
    const struct word *crossover[2];
    const struct word *ahead[2]; /* rows that the next layer will need from the far caches */
    const struct threshold *thresholds;
    struct packed_field field[FIELD_KINDS];
    uint64_t present[4]; /* all ones where full[i] is a real row, else 0 */
};

/* The rows that take the same random numbers. */
struct packed_rows {
    struct packed_row *row;
    size_t count;
    int length;
    const struct word *slow; /* a bit per lane */
    bool lazy;
    bool crossover;
    bool deep;
    int fields; /* the kinds up to the last that any of the rows has */
};

/* The bonds between the sites from `a` and those from `b`, in some rows. */
struct bonds {
    const struct word *a, *b;
    size_t sites, rows;
    size_t a_stride, b_stride; /* from row to row, in words */
};

struct packed_kernel {
    const struct model *model;
    int site_words;
    unsigned (*encode)(int spin); /* bit i goes into word i of the site; the last is the sign */

    int thresholds[2]; /* in a plain layer, and in a crossover layer */
    double (*threshold)(int index, const struct surroundings *surroundings);
    void (*update)(const struct packed_rows *rows, struct stream *stream);

    /* Counts, in steps of `tally_unit`, how far each product s s' falls below 1. */
    void (*tally)(struct tally *tally, const struct bonds *bonds);
    int tally_unit;
};

KERNEL_DECLARE(struct packed_kernel, kernel_ising);
KERNEL_DECLARE(struct packed_kernel, kernel_blume_capel);

/* NULL if the model has none. */
const struct packed_kernel *packed_kernel_for(const struct model *model, enum isa isa);

#endif
