/* The multi-spin sampler for discrete models: each bit of a 512-bit word is one lane.
 *
 * Sites are visited one after another, so any size and any bond graph will do. All the lattices of a chain
 * get the same random numbers at the same distance from k0. The heat bath is monotone, so they stay nearly
 * equal there, and most noise cancels in their difference.
 *
 * A spin feels three things. The neighbours whose bonds are as strong as those within its layer are counted.
 * Whatever is the same for a whole layer, as the bulk field and a plain wall are, is part of the layer's
 * deck: see deck.h. The deck and the count give the heat bath's step. Any other bond is a side bond, as those
 * of the loose layer are. It may veto the step by its own Metropolis test, and that product of tests
 * satisfies detailed balance too.
 *
 * This header is the contract between packed.c, which knows the geometry, and a model's kernel. */
#ifndef SAMPLE_PACKED_KERNEL_H
#define SAMPLE_PACKED_KERNEL_H

#include "sample/packed/deck.h"
#include "sample/sampler.h"

enum { TALLY_BITS = 48, NEIGHBOURS = 6 };

/* A counter per lane, as bit planes, the least significant first. */
struct tally {
    struct word plane[TALLY_BITS];
};

/* What the sites of one layer feel in one lane, apart from their counted neighbours. */
struct surroundings {
    double beta, D;
    double field, coupling; /* the second is that of the counted bonds */
    bool slow;              /* a kernel may trade the coupling of the films for quicker relaxation */
};

/* A side bond's deck has a cut-off of one digit for each loss that the product s s' can suffer. Its plane
 * holds the lanes that accept this loss. */
struct side_bond {
    const struct word *deck;
    const struct word *negative; /* the lanes in which its strength is */
};

/* The decks of one layer. */
struct layer_decks {
    const struct word *step;
    struct side_bond side[LINK_LIMIT];
    int sides;
};

/* One row of one lattice, with its neighbours beyond the row. */
struct packed_row {
    struct word *spins;
    const struct word *counted[NEIGHBOURS - 2]; /* a row of zero bits where there is no neighbour */
    const struct word *side[LINK_LIMIT];
    const struct word *ahead[2]; /* see grid_look_ahead() */
    size_t first_fixed, fixed;   /* so many sites from that one on belong to a sphere, and are skipped */
};

/* Rows that have the same decks, and take the same random numbers. */
struct packed_rows {
    const struct packed_row *row;
    size_t count;
    int length;
    const struct layer_decks *decks;
    int side_draws; /* for each site; at least as many as it has side bonds */
    bool any_slow, deep;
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
    unsigned (*encode)(
        int spin); /* bit i goes into word i of the site; the last is the sign, and +1 sets all */
    int zero_spin; /* the spin that zero bits stand for */

    struct deck_shape (*shape)(bool any_slow);
    /* The probability that the bit of a cut-off is set, if the NEIGHBOURS counted spins add up to `sum`. The
     * sums of the counts rise from -NEIGHBOURS in steps of `least_loss`. */
    double (*chance)(int cutoff, int sum, const struct surroundings *surroundings);
    int least_loss; /* the least by which a product s s' can fall; the most is 2 */
    void (*update)(const struct packed_rows *rows, struct stream *stream);

    /* Counts, in steps of `least_loss`, how far each product s s' falls below 1. */
    void (*tally)(struct tally *tally, const struct bonds *bonds);
};

/* The shape of a side bond's deck, for a kernel with this `least_loss`. */
static inline struct deck_shape side_shape(int least_loss)
{
    return (struct deck_shape){2 / least_loss, 1, 1};
}

KERNEL_DECLARE(struct packed_kernel, kernel_ising);
KERNEL_DECLARE(struct packed_kernel, kernel_blume_capel);

/* The kernel for `model`, compiled for `isa`, which must not be ISA_AUTO; or NULL if the model has none. */
const struct packed_kernel *packed_kernel_for(const struct model *model, enum isa isa);

#endif
