/* Random steps for all 512 lanes from one random number.
 *
 * A step is a few bits, and bit c is set with a probability that rises with a count n of the neighbours. For
 * a given uniform number, it is therefore set from some count on, which we call its cut-off. A card holds the
 * cut-offs of every lane as binary digits, and a deck holds CARDS cards. They lie in pairs, for the uniform
 * numbers u and 1 - u, and each lane's pairs are shuffled once. All lanes then draw the pair at one random
 * place, and each tosses a coin for its card. So a step needs one random bit of a lane's own, and no
 * probability. Two lanes' steps are uncorrelated on average over the shuffles. In one run, the variance of a
 * mean over lanes differs from that of independent ones by at most about sqrt(2/PAIRS), and its error bar by
 * half that.
 *
 * The coin is there for products of two steps, such as a bond between disordered spins. Without it, two draws
 * that hit the same place would give equal steps in every lane, which triples the variance of a mean over 512
 * lanes. The coin removes that if the steps are symmetric under s -> -s, and at least half of it otherwise.
 *
 * Probabilities are no multiples of 1/CARDS. So, as in Walker's alias method, a few of a lane's cards are
 * split: with a probability sum_j t_j 2^-j they stand for other cut-offs. Drawing j with probability 2^-j and
 * answering t_j does exactly that, so each lane is an exact Markov chain. The pairs lie in GROUPS groups, in
 * each of which a lane has at most one split card. Only the groups need to hold the other cut-offs and the
 * digits t, which keeps a deck in the cache.
 *
 * The lanes share j, which correlates their rarest steps. So in a deep draw, which cold chains use, each lane
 * first compares OWN_DIGITS random digits of its own with t. */
#ifndef SAMPLE_PACKED_DECK_H
#define SAMPLE_PACKED_DECK_H

#include "sample/vector/band.h"

enum {
    PACKED_LANES = 512,
    CARD_BITS = 8,
    CARDS = 1 << CARD_BITS,
    PAIRS = CARDS / 2,
    GROUPS = 32,
    SPLIT_DIGITS = 40,
    OWN_DIGITS = 8,
    PLANE_LIMIT = 8,           /* of cutoffs * digits */
    CHANCE_LIMIT = GROUPS - 1, /* of cutoffs * counts */
};

struct deck_shape {
    int cutoffs;
    int counts; /* n runs from 0 to counts - 1 */
    int digits; /* of one cut-off, which runs from 0 to counts */
};

/* The offsets in a deck of a `card` and of a `group`, and the deck's size, all in words.
 *
 * A deck is an array of words: the pairs of cards, and then the groups. Digit d of cut-off c is stored
 * negated, as plane c * digits + d. A card is its planes, and a word of the lanes in which it is split. A
 * group is the planes in which the other cut-offs differ, and then t, the most significant digit first. */
static inline size_t deck_card(struct deck_shape shape, size_t card)
{
    return card * (size_t)(shape.cutoffs * shape.digits + 1);
}

static inline size_t deck_group(struct deck_shape shape, size_t group)
{
    return deck_card(shape, CARDS) + group * (size_t)(shape.cutoffs * shape.digits + SPLIT_DIGITS);
}

static inline size_t deck_words(struct deck_shape shape)
{
    return deck_group(shape, GROUPS);
}

/* The group to which `card` belongs. */
static inline size_t group_of(size_t card)
{
    return card / 2 % GROUPS;
}

/* Writes one `lane` into a `deck` of this `shape`, which began as zeros. chances[c * counts + n] is the
 * probability that bit c is set at the count n. `key` seeds the shuffles. In decks of the same key, a card
 * stands for nearly the same uniform number, so lattices with different decks stay coupled. */
void deck_fill_lane(struct word *deck, struct deck_shape shape, size_t lane, const double *chances,
                    uint64_t key);

#endif
