/* Arithmetic on bit planes. A number per lane is spread over several vectors, one for each binary digit, so
 * that one logical instruction does a step of the sum for every lane. */
#ifndef SCHEME_PACKED_BITS_H
#define SCHEME_PACKED_BITS_H

#include "scheme/packed/kernel.h"
#include "scheme/vector/vector.h"

/* Any function of three bits is one AVX-512 instruction, which takes its truth table. Compilers do not
 * always find it. TRUTH_A, _B and _C are the table's three input columns. */
#ifdef __AVX512F__
#include <immintrin.h>
enum { TRUTH_A = 0xf0, TRUTH_B = 0xcc, TRUTH_C = 0xaa };
#define LOGIC(rule, a, b, c)                                                   \
    (bits) _mm512_ternarylogic_epi64((__m512i)(a), (__m512i)(b), (__m512i)(c), \
                                     rule(TRUTH_A, TRUTH_B, TRUTH_C) & 0xff)
#else
#define LOGIC(rule, a, b, c) rule(a, b, c)
#endif

#define PARITY(a, b, c) ((a) ^ (b) ^ (c))
#define MAJORITY(a, b, c) (((a) & (b)) | ((c) & ((a) ^ (b))))
#define CHOICE(a, b, c) ((c) ^ ((a) & ((b) ^ (c))))
#define BORROW(below, digit, bound) MAJORITY(below, ~(digit), bound)
#define OR_BOTH(a, b, c) ((a) | ((b) & (c)))
#define NEITHER(a, b, c) (~(a) & ~(b) & (c))
#define DIFFERS(spin, sign, present) (((spin) ^ (sign)) & (present))

INLINE bits choose(bits condition, bits if_set, bits if_clear)
{
    return LOGIC(CHOICE, condition, if_set, if_clear);
}

/* A number from 0 to 7 per lane. */
struct count {
    bits ones, twos, fours;
};

/* The full adder. */
INLINE struct count count_three(bits a, bits b, bits c)
{
    return (struct count){.ones = LOGIC(PARITY, a, b, c), .twos = LOGIC(MAJORITY, a, b, c)};
}

INLINE struct count count_five(const bits set[5])
{
    const struct count three = count_three(set[0], set[1], set[2]);
    const struct count five = count_three(three.ones, set[3], set[4]);
    return (struct count){five.ones, three.twos ^ five.twos, three.twos & five.twos};
}

/* A uniform random number in [0, 1) per lane, for comparing with thresholds.
 *
 * Its first SHALLOW binary digits come from a deck. Every lane has its own, shuffled once, which holds each
 * value of those digits. All lanes draw the card at one random place, so that comparing is looking up a
 * table. Two lanes' numbers are uncorrelated on average over the shuffles. In one run, the variance of a mean
 * over lanes differs from that of independent ones by at most about sqrt(2/CARDS), and its error bar by half
 * that.
 *
 * If those digits tie with the threshold's, the comparison must come out true with the probability given by
 * the threshold's remaining digits, sum_j t_j 2^-j. Drawing j with probability 2^-j and answering t_j does
 * exactly that, so each lane is an exact Markov chain.
 *
 * The lanes share j. Where a spin flips with probability p, that correlates the flips of two lanes by at most
 * 1/(16 p CARDS^2), or four times that in Metropolis steps. So a chain in which p < 1/64 does without decks,
 * and each of its lanes draws DEEP digits of its own. */
struct uniform {
    bits digit[DEEP];
    unsigned card;
    int tiebreak; /* the plane of the threshold that settles a tie */
};

/* A row is updated in runs of a few sites: first all their random numbers are drawn, then compared, then
 * used. Each of those loops fits in the registers, and what they hand on stays in the nearest cache. */
enum { RUN = 8, BOND_DRAWS = 3, MOST_DRAWS = BOND_DRAWS + FIELD_KINDS };

struct run {
    int first, count;
    int slice;
    bool deep, crossover, with_fields;
    int field_draws; /* the number of the first uniform that is for a field */
};

struct draws {
    bits coin[RUN];
    struct uniform uniform[MOST_DRAWS][RUN];
};

struct rule {
    void (*update)(const struct packed_rows *rows, struct run run, const struct draws *draws);
    int crossover_draws; /* uniform numbers for a site of a crossover layer; other sites get one */
};

/* The borrow of a subtraction, from the last digit up. */
INLINE bits deep_below(const struct uniform *uniform, const struct threshold *threshold, int slice,
                       bits below)
{
    UNROLLED
    for (int i = DEEP - 1; i >= 0; i--)
        below = LOGIC(BORROW, below, uniform->digit[i], load(&threshold->plane[i], slice));
    return below;
}

/* The lanes whose number is below the threshold. */
INLINE bits uniform_below(const struct uniform *uniform, const struct threshold *threshold, struct run run)
{
    const bits on_tie = load(&threshold->plane[uniform->tiebreak], run.slice);
    if (threshold->certain)
        return on_tie;
    if (run.deep)
        return deep_below(uniform, threshold, run.slice, on_tie);
    return LOGIC(OR_BOTH, load(&threshold->card[uniform->card].below, run.slice), on_tie,
                 load(&threshold->card[uniform->card].not_above, run.slice));
}

/* The same for each site of a run, and for `count` thresholds. */
INLINE void compare_run(const struct uniform uniform[RUN], const struct threshold *thresholds, int count,
                        struct run run, bits below[restrict][RUN])
{
    for (int i = 0; i < run.count; i++) {
        UNROLLED
        for (int k = 0; k < count; k++)
            below[k][i] = uniform_below(&uniform[i], &thresholds[k], run);
    }
}

INLINE int left_of(int x, int length)
{
    return x > 0 ? x - 1 : length - 1;
}

INLINE int right_of(int x, int length)
{
    return x + 1 < length ? x + 1 : 0;
}

INLINE void fetch_ahead(const struct packed_row *row, size_t word)
{
    __builtin_prefetch(row->ahead[0] + word, 0, 2);
    __builtin_prefetch(row->ahead[1] + word, 0, 2);
}

INLINE void draw_shared(struct draws *draws, struct run run, int per_site, struct stream *stream)
{
    const int depth = run.deep ? DEEP : SHALLOW;
    struct random random = stream->scalar;
    for (int i = 0; i < run.count; i++)
        for (int k = 0; k < per_site; k++) {
            const uint64_t word = random_next(&random);
            draws->uniform[k][i].card = (unsigned)(word >> (64 - SHALLOW));
            draws->uniform[k][i].tiebreak =
                depth + __builtin_ctzll(word | 1ULL << (THRESHOLD_BITS - 1 - depth));
        }
    stream->scalar = random;
}

INLINE void draw_own(struct draws *draws, struct run run, int per_site, struct stream *stream)
{
    struct generator generator = generator_load(stream, run.slice);
    for (int i = 0; i < run.count; i++) {
        draws->coin[i] = generator_next(&generator);
        for (int k = 0; run.deep && k < per_site; k++)
            for (int digit = 0; digit < DEEP; digit++)
                draws->uniform[k][i].digit[digit] = generator_next(&generator);
    }
    generator_store(stream, run.slice, &generator);
}

INLINE void walk_row(struct rule rule, const struct packed_rows *rows, struct stream *stream, bool deep,
                     bool crossover, bool with_fields)
{
    const int for_bonds = crossover ? rule.crossover_draws : 1;
    const int per_site = for_bonds + (with_fields ? rows->fields : 0);
    struct draws draws;
    for (int first = 0; first < rows->length; first += RUN) {
        struct run run = {first,     first + RUN < rows->length ? RUN : rows->length - first,
                          0,         deep,
                          crossover, with_fields,
                          for_bonds};
        draw_shared(&draws, run, per_site, stream);
        for (; run.slice < SLICES; run.slice++) {
            draw_own(&draws, run, per_site, stream);
            rule.update(rows, run, &draws);
        }
    }
}

INLINE void walk_layer(struct rule rule, const struct packed_rows *rows, struct stream *stream,
                       bool with_fields)
{
    if (rows->deep && rows->crossover)
        walk_row(rule, rows, stream, true, true, with_fields);
    else if (rows->deep)
        walk_row(rule, rows, stream, true, false, with_fields);
    else if (rows->crossover)
        walk_row(rule, rows, stream, false, true, with_fields);
    else
        walk_row(rule, rows, stream, false, false, with_fields);
}

/* Applies the rule to each site of the rows in turn, with its variant fixed at compile time. */
INLINE void update_rows(struct rule rule, const struct packed_rows *rows, struct stream *stream)
{
    if (rows->fields > 0)
        walk_layer(rule, rows, stream, true);
    else
        walk_layer(rule, rows, stream, false);
}

/* For each field of the row: the lanes in which it accepts the losses from `first` + 1 to 2. What the row
 * before has left there is kept if it is the same. */
INLINE void compare_fields(const struct packed_rows *rows, const struct packed_row *row, struct run run,
                           const struct draws *draws, int first, bits acceptance[FIELD_KINDS][2][RUN])
{
    for (int k = 0; run.with_fields && k < FIELD_KINDS; k++)
        if (row->field[k].spins &&
            (row == rows->row || row->field[k].acceptance != row[-1].field[k].acceptance))
            compare_run(draws->uniform[run.field_draws + k], row->field[k].acceptance + first, 2 - first, run,
                        acceptance[k] + first);
}

/* A short counter per lane that lives in registers. */
enum { COUNTER_BITS = 10, COUNTER_LIMIT = (1 << COUNTER_BITS) - 1 };

struct counter {
    bits plane[COUNTER_BITS];
};

struct couple {
    bits a, b;
};

/* Takes two bits into a plane, and returns the carry. */
INLINE bits counter_take(struct counter *counter, int plane, struct couple couple)
{
    const struct count sum = count_three(couple.a, couple.b, counter->plane[plane]);
    counter->plane[plane] = sum.ones;
    return sum.twos;
}

/* Adds two bits that each have the value of this plane. */
INLINE void counter_add(struct counter *counter, int plane, struct couple couple)
{
    bits carry = counter_take(counter, plane, couple);
    UNROLLED
    for (int i = plane + 1; i < COUNTER_BITS; i++) {
        const bits old = counter->plane[i];
        counter->plane[i] = old ^ carry;
        carry &= old;
    }
}

INLINE bool any_set(bits value)
{
    uint64_t any = 0;
    UNROLLED
    for (size_t i = 0; i < sizeof value / sizeof any; i++)
        any |= value[i];
    return any != 0;
}

/* Moves the count into the tally. */
INLINE void counter_flush(struct counter *counter, struct tally *tally, int slice)
{
    bits carry = {0};
    UNROLLED
    for (int i = 0; i < COUNTER_BITS; i++) {
        const struct count sum = count_three(load(&tally->plane[i], slice), counter->plane[i], carry);
        store(&tally->plane[i], slice, sum.ones);
        counter->plane[i] = (bits){0};
        carry = sum.twos;
    }
    for (int i = COUNTER_BITS; i < TALLY_BITS && (i % 4 != 3 || any_set(carry)); i++) {
        const bits old = load(&tally->plane[i], slice);
        store(&tally->plane[i], slice, old ^ carry);
        carry &= old;
    }
}

/* How a kernel counts: `read` gives two bits for the next `step` bonds, of which only `left` may exist. */
struct census {
    struct couple (*read)(const struct word *a, const struct word *b, size_t first, size_t left, int slice);
    size_t step;
};

/* Four bits come down to one of the value 4, at the cost of three full adders. */
INLINE bits take_four(struct census census, struct counter *counter, const struct word *a,
                      const struct word *b, size_t first, int slice)
{
    const bits low = counter_take(counter, 0, census.read(a, b, first, census.step, slice));
    const bits high = counter_take(counter, 0, census.read(a, b, first + census.step, census.step, slice));
    return counter_take(counter, 1, (struct couple){low, high});
}

/* Counts the bonds from `first` on that fill eight bits, or else two. Returns how many it took. */
INLINE size_t take_bonds(struct census census, struct counter *counter, const struct word *a,
                         const struct word *b, size_t first, size_t left, int slice)
{
    if (left < 4 * census.step) {
        counter_add(counter, 0, census.read(a, b, first, left, slice));
        return census.step;
    }
    const bits low = take_four(census, counter, a, b, first, slice);
    const bits high = take_four(census, counter, a, b, first + 2 * census.step, slice);
    counter_add(counter, 2, (struct couple){low, high});
    return 4 * census.step;
}

INLINE void tally_bonds(struct census census, struct tally *total, const struct bonds *bonds)
{
    for (int slice = 0; slice < SLICES; slice++) {
        struct counter counter = {0};
        size_t takes = 0;
        for (size_t row = 0; row < bonds->rows; row++)
            for (size_t i = 0; i < bonds->sites;) {
                i += take_bonds(census, &counter, bonds->a + row * bonds->a_stride,
                                bonds->b + row * bonds->b_stride, i, bonds->sites - i, slice);
                if (++takes % (COUNTER_LIMIT / 8) == 0)
                    counter_flush(&counter, total, slice);
            }
        counter_flush(&counter, total, slice);
    }
}

#endif
