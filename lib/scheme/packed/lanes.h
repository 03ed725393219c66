/* The temperatures of the multi-spin sampler's lanes, and the probabilities that follow from them. */
#ifndef SCHEME_PACKED_LANES_H
#define SCHEME_PACKED_LANES_H

#include "scheme/packed/kernel.h"

struct lanes {
    struct word slow;                 /* a bit per lane: see struct surroundings */
    struct word deck[CARDS][SHALLOW]; /* the binary digits of each card, the most significant first */
    struct conditions conditions[PACKED_LANES];
    bool deep; /* some lane is so cold that all need DEEP random digits */
};

/* Fills in lanes that are all zero. */
void lanes_init(struct lanes *lanes, const struct chain_setup *setup);
void lanes_shuffle(struct lanes *lanes, uint64_t key); /* the decks alone */

/* Fills in a threshold's cards from its digits. */
void lanes_compare_cards(const struct lanes *lanes, struct threshold *threshold);

/* Plain layers in which this number is the same have the same thresholds. */
int lanes_full_bonds(const struct film *film, int z);

/* The kernel's thresholds for layer z. The caller frees them. */
struct threshold *lanes_thresholds(const struct lanes *lanes, const struct packed_kernel *kernel,
                                   const struct film *film, int z, const double lambda[PACKED_LANES]);

/* The two thresholds with which a field of these strengths accepts a loss; NULL if each of them is `as_none`.
 * The caller frees them. */
struct threshold *lanes_acceptance(const struct lanes *lanes, const double strengths[PACKED_LANES],
                                   double as_none);

/* Writes a spin for each lane into the words of a site. */
void lanes_put_spins(const struct packed_kernel *kernel, const int spins[PACKED_LANES], struct word *site);

#endif
