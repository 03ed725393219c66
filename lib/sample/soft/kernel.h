/* The vector sampler for spins of N components, of soft or of unit length, with any walls and fields:
 * overrelaxation and Metropolis steps on sixteen lanes of floats. Those are chaotic, so films of two
 * components that are to stay alike make smooth steps instead, with common random numbers.
 *
 * This header is the contract between sweep.c, which knows the geometry, and the kernels. A site is N words.
 */
#ifndef SAMPLE_SOFT_KERNEL_H
#define SAMPLE_SOFT_KERNEL_H

#include "sample/sampler.h"
#include "sample/vector/turns.h"

enum { SOFT_LANES = 16 };

/* Residuals are taken along the spin in the same column, and along the four around it; and for the middle
 * layer along the outer ones, for those along the middle one, and for those along each other. */
enum { SOFT_RINGS = 2, SOFT_PAIRINGS = 3, SOFT_RESIDUALS = SOFT_RINGS * SOFT_PAIRINGS };

/* At a surface the last pairing is missing. Two residuals of a soft spin's length take its places. */
enum { SOFT_FORCE = SOFT_PAIRINGS - 1, SOFT_STRETCH = SOFT_RESIDUALS - 1 };

enum soft_move { SOFT_OVERRELAX, SOFT_METROPOLIS };

/* What an update sums over the sites on its way. The first two have mean zero: see kernel_soft.c. The others
 * are for the stress: s.s' with the two neighbours across the film, and with those along it; and two
 * residuals that follow the noise of its anisotropy. */
enum soft_sum {
    SOFT_VIRIAL,
    SOFT_TORQUE,
    SOFT_CONTROLS,
    SOFT_ACROSS = SOFT_CONTROLS,
    SOFT_ALONG,
    SOFT_TURNING,
    SOFT_FORCING,
    SOFT_SUMS
};

/* One row, with its neighbours beyond the row. */
struct soft_row {
    struct word *spins;
    size_t length;
    int components;
    float quartic; /* 0 for spins of unit length */

    const struct word *beside[2];                    /* in the layer; rows of zeros in a strip */
    const struct word *link[LINK_LIMIT];             /* in other layers; the same where there is none */
    const struct word *strength[LINK_LIMIT], *along; /* of the links, and of the bonds within the layer */
    bool weighted; /* else there are two links, all bonds have the strength 1, and there is no h */
    float share;   /* for the stress: 1 over the number of directions along the film */
    const struct word *beta, *field;
    const struct word *ahead[2]; /* see grid_look_ahead() */
    const struct word *turns;    /* [tile]: for coupled updates, or NULL */

    double weight;          /* of this visit, in the sums below */
    double *sum[SOFT_SUMS]; /* [lane]; NULL for those of the stress, or for all, if they are not measured */
};

struct soft_kernel {
    /* Makes a `move` at each site of `row`, and adds to the row's sums. A weighted row has no stress. */
    void (*update)(const struct soft_row *row, enum soft_move move, struct stream *stream);

    /* Adds to each lane's total the products of `count` pairs of words that lie `stride` apart; or, without
     * `b`, the words themselves. */
    void (*sum)(double *total, const struct word *a, const struct word *b, size_t count, size_t stride);

    /* Adds the residuals of the rows at one y of the three crossover layers: how far each spin is from what
     * its field would have it be, along the spins near it in the other two. They have mean zero. The first
     * row's `spins` are NULL if it lies outside the film. */
    void (*residual)(const struct soft_row rows[3], double (*totals)[SOFT_LANES]);
};

/* For two components. The rows are one of each film, and get the same random numbers. */
struct soft_coupled_kernel {
    void (*update)(const struct soft_row *rows, size_t count, struct stream *stream);
};

KERNEL_DECLARE(struct soft_kernel, kernel_soft);
KERNEL_DECLARE(struct soft_coupled_kernel, kernel_soft_coupled);

#endif
