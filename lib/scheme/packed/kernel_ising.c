/* The Ising heat bath on bit planes. A set bit is spin +1.
 *
 * In a field h the heat bath gives spin s the probability (1 + s tanh(beta h))/2. The same, in two steps:
 * toss a coin for the spin; if the field opposes it, overrule it with probability tanh(beta |h|). That halves
 * the thresholds, and the new spin is still a rising function of h for given random numbers.
 *
 * Slow lanes make Metropolis steps instead, which relax two to four times faster and couple the films less
 * well. The two steps are the same, but the coin is the reversed spin, and is overruled with probability
 * 1 - exp(-2 beta |h|). A lazy sweep skips half of them, or spins that always meet h = 0 could cycle. */
#include "scheme/packed/bits.h"

#include <math.h>

/* Thresholds are listed by how many full bonds agree with the coin. With three or more, the field cannot
 * oppose it. A crossover layer has such a list for each state of its two crossover neighbours. */
enum { AGREEING = 3, CROSSOVER_STATES = 4 };

static double threshold(int index, const struct surroundings *around)
{
    double opposing = around->full_bonds - 2 * (index % AGREEING);
    for (int i = 0; i < 2; i++)
        opposing += (index / AGREEING) >> i & 1 ? around->crossover[i] : -around->crossover[i];
    return around->slow ? -expm1(-2 * around->beta * opposing) : tanh(around->beta * opposing);
}

/* The last of the six is the spin that was updated just before. It comes in last, so that the processor can
 * work on the next sites while it waits for it. Each threshold is at most the one before. */
INLINE bits overrules(const bits agrees[6], const bits below[AGREEING])
{
    const struct count three = count_three(agrees[0], agrees[1], agrees[2]);
    const struct count five = count_three(three.ones, agrees[3], agrees[4]);
    const bits if_it_agrees = LOGIC(NEITHER, three.twos, five.twos, choose(five.ones, below[2], below[1]));
    const bits with_none = LOGIC(NEITHER, three.twos, five.twos, below[1] | (below[0] & ~five.ones));
    const bits with_two = LOGIC(DIFFERS, three.twos, five.twos, below[2] & ~five.ones);
    return choose(agrees[5], if_it_agrees, with_none | with_two);
}

/* It works with the coin's reverse side, since that saves negations. */
INLINE void update_spins(const struct packed_rows *rows, struct packed_row row, struct run run,
                         const bits coins[RUN], bits below[][RUN], bits acceptance[][2][RUN], bool any_slow)
{
    const int length = rows->length;
    const bits slow = any_slow ? load(rows->slow, run.slice) : (bits){0};
    const bits lazy = rows->lazy ? slow : (bits){0};
    bits left = load(row.spins + left_of(run.first, length), run.slice);
    for (int i = 0; i < run.count; i++) {
        const int x = run.first + i;
        fetch_ahead(&row, (size_t)x);
        const bits reverse = choose(slow, load(row.spins + x, run.slice), coins[i]);
        bits agrees[6] = {
            [4] = load(row.spins + right_of(x, length), run.slice) ^ reverse, [5] = left ^ reverse};
        UNROLLED
        for (int k = 0; k < 4; k++)
            agrees[k] = LOGIC(DIFFERS, load(row.full[k] + x, run.slice), reverse, (bits){0} + row.present[k]);

        bits chosen[AGREEING] = {below[0][i], below[1][i], below[2][i]};
        if (run.crossover) {
            const bits first_agrees = load(row.crossover[0] + x, run.slice) ^ reverse;
            const bits second_agrees = load(row.crossover[1] + x, run.slice) ^ reverse;
            UNROLLED
            for (int k = 0; k < AGREEING; k++)
                chosen[k] =
                    choose(second_agrees, choose(first_agrees, below[k][i], below[AGREEING + k][i]),
                           choose(first_agrees, below[2 * AGREEING + k][i], below[3 * AGREEING + k][i]));
        }
        left = ~reverse ^ (overrules(agrees, chosen) | (lazy & coins[i]));
        const bits old = load(row.spins + x, run.slice);
        UNROLLED
        for (int k = 0; k < FIELD_KINDS; k++)
            if (run.with_fields &&
                row.field[k].spins) /* a spin along the field stays, unless its reversal is accepted */
                left =
                    choose((old ^ load(row.field[k].spins + x, run.slice)) | acceptance[k][1][i], left, old);
        store(row.spins + x, run.slice, left);
    }
}

INLINE void update_run(const struct packed_rows *rows, struct run run, const struct draws *draws)
{
    bits below[CROSSOVER_STATES * AGREEING][RUN];
    bits acceptance[FIELD_KINDS][2][RUN];
    for (const struct packed_row *row = rows->row; row < rows->row + rows->count; row++) {
        if (row == rows->row || row->thresholds != row[-1].thresholds)
            compare_run(draws->uniform[0], row->thresholds, AGREEING * (run.crossover ? CROSSOVER_STATES : 1),
                        run, below);
        compare_fields(rows, row, run, draws, 1, acceptance);
        if (any_set(load(rows->slow, run.slice)))
            update_spins(rows, *row, run, draws->coin, below, acceptance, true);
        else
            update_spins(rows, *row, run, draws->coin, below, acceptance, false);
    }
}

static void update(const struct packed_rows *rows, struct stream *stream)
{
    update_rows((struct rule){update_run, .crossover_draws = 1}, rows, stream);
}

INLINE struct couple broken_bonds(const struct word *a, const struct word *b, size_t i, size_t left,
                                  int slice)
{
    return (struct couple){load(a + i, slice) ^ load(b + i, slice),
                           left > 1 ? load(a + i + 1, slice) ^ load(b + i + 1, slice) : (bits){0}};
}

static void tally(struct tally *total, const struct bonds *bonds)
{
    tally_bonds((struct census){broken_bonds, 2}, total, bonds);
}

static unsigned encode(int spin)
{
    return spin > 0;
}

const struct packed_kernel KERNEL_NAME(kernel_ising) = {
    .model = &model_ising,
    .site_words = 1,
    .encode = encode,
    .thresholds = {AGREEING, AGREEING *CROSSOVER_STATES},
    .threshold = threshold,
    .update = update,
    .tally = tally,
    .tally_unit = 2,
};
