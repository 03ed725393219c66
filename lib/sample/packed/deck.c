#include "sample/packed/deck.h"

#include <math.h>

/* Probabilities are whole numbers, in which one card weighs this much. */
static const uint64_t CARD_WEIGHT = UINT64_C(1) << SPLIT_DIGITS;

/* A range of the uniform number in which no cut-off changes. */
struct uniform_range {
    unsigned planes;
    uint64_t weight;
};

struct outcomes {
    struct uniform_range item[CHANCE_LIMIT + 1]; /* in the order of the uniform number */
    size_t count;
};

/* A card stands for the outcome `other` with the weight `share`, and else for `usual`. */
struct card {
    size_t usual, other;
    uint64_t share;
};

/* Walks along the unit interval. Each chance that it passes raises a cut-off by one. */
static struct outcomes list_outcomes(struct deck_shape shape, const double *chances)
{
    struct outcomes outcomes = {0};
    int passed[PLANE_LIMIT] = {0};
    unsigned planes = (1U << shape.cutoffs * shape.digits) - 1;
    for (uint64_t place = 0; place < CARDS * CARD_WEIGHT;) {
        double nearest = 1;
        int cutoff = 0;
        for (int c = 0; c < shape.cutoffs; c++)
            if (passed[c] < shape.counts && chances[c * shape.counts + passed[c]] < nearest) {
                nearest = chances[c * shape.counts + passed[c]];
                cutoff = c;
            }
        const uint64_t end = (uint64_t)ldexp(nearest, CARD_BITS + SPLIT_DIGITS);
        if (end > place) {
            outcomes.item[outcomes.count++] = (struct uniform_range){planes, end - place};
            place = end;
        }
        planes -= 1U << cutoff * shape.digits;
        passed[cutoff]++;
    }
    return outcomes;
}

static struct uniform_range *heaviest(struct outcomes *outcomes)
{
    struct uniform_range *found = outcomes->item;
    for (size_t i = 1; i < outcomes->count; i++)
        found = outcomes->item[i].weight > found->weight ? &outcomes->item[i] : found;
    return found;
}

/* Gives a card all that is left of one outcome, and fills it up from another. */
static struct card split_card(struct outcomes *outcomes, size_t used_up, size_t filler)
{
    const uint64_t left = outcomes->item[used_up].weight;
    outcomes->item[used_up].weight = 0;
    outcomes->item[filler].weight -= CARD_WEIGHT - left;
    if (2 * left > CARD_WEIGHT)
        return (struct card){used_up, filler, CARD_WEIGHT - left};
    return (struct card){filler, used_up, left - (2 * left == CARD_WEIGHT)}; /* below 1/2, by a last digit */
}

/* An outcome that is lighter than a card gets one to itself. The others are laid end to end, from number
 * `first` on, and cut into cards. As that number differs between lanes, so do the digits of their shares.
 * Returns the number of split cards; the whole ones remain in the weights. */
static size_t cut_cards(struct outcomes *outcomes, size_t first, struct card split[GROUPS])
{
    size_t count = 0;
    for (size_t i = 0; i < outcomes->count; i++)
        if (outcomes->item[i].weight < CARD_WEIGHT)
            split[count++] = split_card(outcomes, i, (size_t)(heaviest(outcomes) - outcomes->item));
    for (size_t step = 0, before = first; step < outcomes->count; step++) {
        const size_t i = (first + step) % outcomes->count;
        if (outcomes->item[i].weight == 0)
            continue;
        const uint64_t whole = outcomes->item[before].weight / CARD_WEIGHT * CARD_WEIGHT;
        if (before != i && outcomes->item[before].weight > whole) {
            outcomes->item[before].weight -= whole;
            split[count++] = split_card(outcomes, before, i);
            outcomes->item[before].weight = whole;
        }
        before = i;
    }
    return count;
}

/* All the cards, in the order of the uniform number. */
static void list_cards(struct outcomes outcomes, size_t first, struct card cards[CARDS])
{
    struct card split[GROUPS];
    const size_t splits = cut_cards(&outcomes, first, split);
    for (size_t i = 0; i < outcomes.count; i++) {
        for (uint64_t whole = outcomes.item[i].weight / CARD_WEIGHT; whole > 0; whole--)
            *cards++ = (struct card){i, i};
        for (size_t k = 0; k < splits; k++)
            if (split[k].usual == i)
                *cards++ = split[k];
    }
}

/* Shuffles the lower half of the ranks. The upper half mirrors it. */
static void shuffle(size_t places[CARDS], struct random *random)
{
    for (size_t rank = 0; rank < PAIRS; rank++) {
        const size_t other = (size_t)(random_uniform(random) * (double)(rank + 1));
        places[rank] = other < rank ? places[other] : 2 * rank;
        places[other] = 2 * rank;
    }
    for (size_t rank = 0; rank < PAIRS; rank++)
        places[CARDS - 1 - rank] = places[rank] + 1;
}

/* A split card whose group is taken changes places with the next card whose group is free. */
static void spread_split_cards(const struct card cards[CARDS], size_t places[CARDS])
{
    bool taken[GROUPS] = {false};
    for (size_t rank = 0; rank < CARDS; rank++) {
        if (cards[rank].share == 0)
            continue;
        size_t other = rank;
        while (taken[group_of(places[other])])
            other = (other + (rank < CARDS / 2 ? 1 : CARDS - 1)) % CARDS;
        const size_t place = places[other];
        places[other] = places[rank];
        places[rank] = place;
        taken[group_of(place)] = true;
    }
}

/* Bit i of `value` goes into word i. */
static void put_bits(struct word *words, size_t lane, uint64_t value)
{
    for (; value; value &= value - 1)
        words[__builtin_ctzll(value)].part[lane / 64] |= UINT64_C(1) << lane % 64;
}

void deck_fill_lane(struct word *deck, struct deck_shape shape, size_t lane, const double *chances,
                    uint64_t key)
{
    const int planes = shape.cutoffs * shape.digits;
    const struct outcomes outcomes = list_outcomes(shape, chances);
    struct random random = random_from_key(hash_word(key, lane));
    struct card cards[CARDS] = {0};
    size_t places[CARDS];
    shuffle(places, &random);
    list_cards(outcomes, (size_t)(random_uniform(&random) * (double)outcomes.count), cards);
    spread_split_cards(cards, places);
    for (size_t rank = 0; rank < CARDS; rank++) {
        const struct card card = cards[rank];
        const unsigned usual = outcomes.item[card.usual].planes;
        struct word *group = deck + deck_group(shape, group_of(places[rank]));
        put_bits(deck + deck_card(shape, places[rank]), lane, usual | (unsigned)(card.share > 0) << planes);
        put_bits(group, lane, usual ^ outcomes.item[card.other].planes);
        for (int digit = 0; card.share > 0 && digit < SPLIT_DIGITS; digit++)
            put_bits(group + planes + digit, lane, card.share >> (SPLIT_DIGITS - 1 - digit) & 1);
    }
}
