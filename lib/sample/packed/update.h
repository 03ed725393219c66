/* The loop that updates the sites of a row, which every kernel of the multi-spin sampler shares. */
#ifndef SAMPLE_PACKED_UPDATE_H
#define SAMPLE_PACKED_UPDATE_H

#include "sample/packed/bits.h"
#include "sample/packed/kernel.h"

/* A model of one word has the sign alone. The sign means nothing where the spin is 0. */
struct packed_spin {
    bits occupied, up;
};

/* A model's part of the update. It is a constant, so the compiler writes a loop for each model. */
struct update_rule {
    int site_words, least_loss;
    struct deck_shape shape;
    struct packed_spin (*step)(const struct packed_spin neighbour[NEIGHBOURS], struct packed_spin old,
                               const bits *cutoffs);
    /* The lanes in which the bond to `other` refuses the step, from those that accept each loss. */
    bits (*vetoes)(struct packed_spin old, struct packed_spin new, struct packed_spin other,
                   const bits *accepts);
};

/* A row is updated in runs of a few sites: first their cards are read, and then each lattice takes its steps.
 * Each of those loops fits in the registers, and what they hand on stays in the nearest cache. */
enum { RUN = 16 };

/* The planes of the drawn cut-offs, for each site of a run. */
struct hand {
    struct word plane[RUN][PLANE_LIMIT];
};

/* The lanes whose own digits lie below those of `share`: the borrow of a subtraction, from the last digit up.
 */
INLINE bits draw_deep(const struct word *share, int digit, int slice, struct generator *generator)
{
    bits below = OWN_DIGITS + digit < SPLIT_DIGITS ? load(share + OWN_DIGITS + digit, slice) : (bits){0};
    UNROLLED
    for (int i = OWN_DIGITS - 1; i >= 0; i--) {
        const bits own = generator_next(generator); /* LOGIC may read an argument twice */
        below = LOGIC(BORROW, below, own, load(share + i, slice));
    }
    return below;
}

/* What all lanes share of one draw: see deck.h, in which `digit` is j. */
struct draw {
    const struct word *pair, *group;
    int digit;
};

/* The highest bits of the random `number` choose the pair, and the lowest ones the digit. */
INLINE struct draw draw_from(const struct word *deck, struct deck_shape shape, uint64_t number)
{
    const size_t card = (number >> (64 - CARD_BITS)) / 2 * 2;
    return (struct draw){deck + deck_card(shape, card), deck + deck_group(shape, group_of(card)),
                         __builtin_ctzll(number | UINT64_C(1) << (SPLIT_DIGITS - 1))};
}

/* Gives each lane the cut-offs of its card of the pair, or the other ones if that card is split. */
INLINE void work_out(struct deck_shape shape, struct draw draw, bits takes_second, bits takes_other,
                     int slice, struct word *cutoffs)
{
    const int planes = shape.cutoffs * shape.digits;
    const struct word *first = draw.pair;
    const struct word *second = draw.pair + deck_card(shape, 1);
    takes_other &= choose(takes_second, load(second + planes, slice), load(first + planes, slice));
    UNROLLED
    for (int i = 0; i < planes; i++) {
        const bits usual = choose(takes_second, load(second + i, slice), load(first + i, slice));
        store(cutoffs + i, slice, LOGIC(CHANGE, usual, takes_other, load(draw.group + i, slice)));
    }
}

/* Draws from `deck` for each of `sites` sites, into `hand`. */
INLINE void draw_cards(const struct word *deck, struct deck_shape shape, size_t sites, bool deep,
                       struct stream *stream, struct hand *hand)
{
    struct random random = stream->scalar;
    struct generator generator[SLICES];
    UNROLLED
    for (int slice = 0; slice < SLICES; slice++)
        generator[slice] = generator_load(stream, slice);
    for (size_t site = 0; site < sites; site++) {
        const struct draw draw = draw_from(deck, shape, random_next(&random));
        const struct word *share = draw.group + shape.cutoffs * shape.digits;
        UNROLLED
        for (int slice = 0; slice < SLICES; slice++) {
            const bits takes_second = generator_next(&generator[slice]);
            const bits takes_other = deep ? draw_deep(share, draw.digit, slice, &generator[slice])
                                          : load(share + draw.digit, slice);
            work_out(shape, draw, takes_second, takes_other, slice, hand->plane[site]);
        }
    }
    UNROLLED
    for (int slice = 0; slice < SLICES; slice++)
        generator_store(stream, slice, &generator[slice]);
    stream->scalar = random;
}

INLINE void load_planes(const struct word *words, struct deck_shape shape, int slice, bits *planes)
{
    UNROLLED
    for (int i = 0; i < shape.cutoffs * shape.digits; i++)
        planes[i] = load(words + i, slice);
}

INLINE struct packed_spin load_spin(int site_words, const struct word *row, size_t x, int slice)
{
    const struct word *site = row + (size_t)site_words * x;
    return (struct packed_spin){site_words > 1 ? load(site, slice) : ~(bits){0},
                                load(site + site_words - 1, slice)};
}

INLINE void store_spin(int site_words, struct word *row, size_t x, int slice, struct packed_spin spin)
{
    struct word *site = row + (size_t)site_words * x;
    if (site_words > 1)
        store(site, slice, spin.occupied);
    store(site + site_words - 1, slice, spin.up);
}

/* The sites from `first` on, with their cards. */
struct packed_run {
    size_t first, sites, length;
    const struct layer_decks *decks;
    const struct hand *step, *side; /* the second for each side bond */
};

INLINE struct packed_spin obey_side_bonds(struct update_rule rule, const struct packed_row *row,
                                          struct packed_run run, size_t turn, size_t x, int slice, int sides,
                                          struct packed_spin old, struct packed_spin new)
{
    bits stays = {0};
    for (int k = 0; k < sides; k++) {
        bits accepts[PLANE_LIMIT];
        load_planes(run.side[k].plane[turn], side_shape(rule.least_loss), slice, accepts);
        struct packed_spin other = load_spin(rule.site_words, row->side[k], x, slice);
        other.up ^= load(run.decks->side[k].negative, slice);
        stays |= rule.vetoes(old, new, other, accepts);
    }
    return (struct packed_spin){choose(stays, old.occupied, new.occupied), choose(stays, old.up, new.up)};
}

/* Updates one slice of site number `turn` of the run, and returns its spin. The spin on its `left` has only
 * just been found, and would take long to come back from memory. */
INLINE struct packed_spin update_site(struct update_rule rule, const struct packed_row *row,
                                      struct packed_run run, size_t turn, int slice, int sides,
                                      struct packed_spin left)
{
    const int words = rule.site_words;
    const size_t x = run.first + turn;
    const struct packed_spin old = load_spin(words, row->spins, x, slice);
    if (x - row->first_fixed < row->fixed)
        return old;
    struct packed_spin neighbour[NEIGHBOURS] = {
        [4] = load_spin(words, row->spins, x + 1 < run.length ? x + 1 : 0, slice), [5] = left};
    UNROLLED
    for (int k = 0; k < NEIGHBOURS - 2; k++)
        neighbour[k] = load_spin(words, row->counted[k], x, slice);
    bits cutoffs[PLANE_LIMIT];
    load_planes(run.step->plane[turn], rule.shape, slice, cutoffs);
    struct packed_spin new = rule.step(neighbour, old, cutoffs);
    if (sides > 0)
        new = obey_side_bonds(rule, row, run, turn, x, slice, sides, old, new);
    store_spin(words, row->spins, x, slice, new);
    return new;
}

INLINE void update_run(struct update_rule rule, struct packed_row row, struct packed_run run, int sides)
{
    const int words = rule.site_words;
    struct packed_spin left[SLICES];
    UNROLLED
    for (int slice = 0; slice < SLICES; slice++)
        left[slice] = load_spin(words, row.spins, (run.first > 0 ? run.first : run.length) - 1, slice);
    for (size_t turn = 0; turn < run.sites; turn++) {
        UNROLLED
        for (size_t word = 0; word < (size_t)words; word++) {
            __builtin_prefetch(row.ahead[0] + (size_t)words * (run.first + turn) + word, 0, 2);
            __builtin_prefetch(row.ahead[1] + (size_t)words * (run.first + turn) + word, 0, 2);
        }
        UNROLLED
        for (int slice = 0; slice < SLICES; slice++)
            left[slice] = update_site(rule, &row, run, turn, slice, sides, left[slice]);
    }
}

INLINE void walk_rows(struct update_rule rule, const struct packed_rows *rows, struct stream *stream,
                      bool deep)
{
    const struct layer_decks *decks = rows->decks;
    struct hand step;
    struct hand side[LINK_LIMIT];
    for (struct packed_run run = {0, RUN, (size_t)rows->length, decks, &step, side}; run.first < run.length;
         run.first += RUN) {
        run.sites = run.first + RUN < run.length ? RUN : run.length - run.first;
        draw_cards(decks->step, rule.shape, run.sites, deep, stream, &step);
        for (int k = 0; k < rows->side_draws; k++) /* a bond that is missing here uses up its numbers too */
            draw_cards(k < decks->sides ? decks->side[k].deck : decks->step, side_shape(rule.least_loss),
                       run.sites, deep, stream, &side[k]);
        for (const struct packed_row *row = rows->row; row < rows->row + rows->count; row++)
            if (decks->sides == 0)
                update_run(rule, *row, run, 0);
            else if (decks->sides == 1)
                update_run(rule, *row, run, 1);
            else
                update_run(rule, *row, run, decks->sides);
    }
}

/* Applies `rule` to each site of `rows` in turn, with numbers from `stream`. Deep and plain draws are
 * compiled as separate loops. */
INLINE void update_rows(struct update_rule rule, const struct packed_rows *rows, struct stream *stream)
{
    if (rows->deep)
        walk_rows(rule, rows, stream, true);
    else
        walk_rows(rule, rows, stream, false);
}

#endif
