/* The Blume-Capel heat bath on bit planes. A site is two words: whether the spin is not 0, and whether it
 * is +1. A row of zero bits is a row of spins 0, so missing neighbours need no mask.
 *
 * The heat bath lays P(-1), P(0) and P(+1) along the unit interval and throws a point on it. Here a coin
 * picks the half of the interval, and a uniform m the place in it, counted from the outer end. With spins
 * and the field h counted along the coin, the new spin is +1 if m < 2 P(+1|h), and -1 unless
 * m < 2 - 2 P(-1|h). The second can happen only for h < 0.
 *
 * A crossover layer would need nine times the thresholds. There the heat bath of the full bonds only
 * proposes, and each of the two crossover bonds may veto by its own Metropolis test. That product of tests
 * satisfies detailed balance too. */
#include "scheme/packed/bits.h"

#include <math.h>

enum {
    MOST_FIELD = 6,
    FIELDS = 2 * MOST_FIELD + 1,
    ALONG = 0,                       /* first of the thresholds for becoming +1, by h + 6 */
    NOT_AGAINST = FIELDS,            /* the same for not becoming -1, for h < 0 */
    VETO = NOT_AGAINST + MOST_FIELD, /* [bond][loss - 1]: for letting a product s s' fall by 1 or 2 */
    THRESHOLDS = VETO + 4,
};

struct spin {
    bits occupied, up; /* `up` means nothing where the spin is 0 */
};

static double chance_of_up(double field, const struct surroundings *around)
{
    return 1 / (1 + exp(around->D - around->beta * field) + exp(-2 * around->beta * field));
}

static double threshold(int index, const struct surroundings *around)
{
    if (index < NOT_AGAINST)
        return 2 * chance_of_up(index - ALONG - MOST_FIELD, around);
    if (index < VETO)
        return 2 - 2 * chance_of_up(MOST_FIELD - (index - NOT_AGAINST), around);
    const int bond = (index - VETO) / 2;
    const int loss = 1 + (index - VETO) % 2;
    return exp(-around->beta * around->crossover[bond] * loss);
}

INLINE struct spin load_spin(const struct word *row, size_t x, int slice)
{
    return (struct spin){load(row + 2 * x, slice), load(row + 2 * x + 1, slice)};
}

/* The binary digits of h + 6, to which a neighbour adds 2 if it is along the coin, and 1 if it is 0. The last
 * neighbour was updated just before. It comes in last, so that the processor can work ahead while it waits.
 */
INLINE void add_field(const struct spin neighbour[6], bits coin, bits digit[4])
{
    bits empty[6];
    bits along[6];
    UNROLLED
    for (int i = 0; i < 6; i++) {
        empty[i] = ~neighbour[i].occupied;
        along[i] = LOGIC(DIFFERS, neighbour[i].up, ~coin, neighbour[i].occupied);
    }
    const struct count singles = count_five(empty);
    const struct count doubles = count_five(along);
    const struct count fours = count_three(singles.fours, doubles.twos, singles.twos & doubles.ones);
    const bits twos = singles.twos ^ doubles.ones;
    const bits carry = LOGIC(OR_BOTH, along[5], singles.ones, empty[5]);
    digit[0] = singles.ones ^ empty[5];
    digit[1] = twos ^ carry;
    digit[2] = fours.ones ^ (twos & carry);
    digit[3] = LOGIC(OR_BOTH, fours.twos | doubles.fours, fours.ones & twos, carry);
}

INLINE bits pick_of_four(bits option[][RUN], int i, const bits digit[4])
{
    return choose(digit[1], choose(digit[0], option[3][i], option[2][i]),
                  choose(digit[0], option[1][i], option[0][i]));
}

INLINE struct spin heat_bath(const struct spin neighbour[6], bits coin, bits below[][RUN], int i)
{
    bits digit[4];
    add_field(neighbour, coin, digit);
    bits(*along)[RUN] = below + ALONG;
    bits(*accepted)[RUN] = below + NOT_AGAINST;
    const bits is_along =
        choose(digit[3], choose(digit[2], along[12][i], pick_of_four(along + 8, i, digit)),
               choose(digit[2], pick_of_four(along + 4, i, digit), pick_of_four(along, i, digit)));
    const bits is_accepted =
        digit[3] | choose(digit[2], digit[1] | choose(digit[0], accepted[5][i], accepted[4][i]),
                          pick_of_four(accepted, i, digit));
    return (struct spin){is_along | ~is_accepted, ~(coin ^ is_along)};
}

/* The lanes in which the bond to `other` refuses the step from `old` to `new`. */
INLINE bits vetoes(struct spin old, struct spin new, struct spin other, bits accepts_one, bits accepts_two)
{
    const bits was_along = old.occupied & ~(old.up ^ other.up);
    const bits now_against = new.occupied &(new.up ^ other.up);
    const bits loses_one = (was_along & ~new.occupied) | (~old.occupied & now_against);
    return other.occupied & ((loses_one & ~accepts_one) | (was_along & now_against & ~accepts_two));
}

INLINE void update_spins(struct packed_row row, int length, struct run run, const bits coins[RUN],
                         bits below[][RUN], bits acceptance[][2][RUN])
{
    struct spin new = load_spin(row.spins, (size_t)left_of(run.first, length), run.slice);
    for (int i = 0; i < run.count; i++) {
        const int x = run.first + i;
        fetch_ahead(&row, 2 * (size_t)x);
        fetch_ahead(&row, 2 * (size_t)x + 1);
        struct spin neighbour[6] = {
            [4] = load_spin(row.spins, (size_t)right_of(x, length), run.slice), [5] = new};
        UNROLLED
        for (int k = 0; k < 4; k++)
            neighbour[k] = load_spin(row.full[k], (size_t)x, run.slice);
        new = heat_bath(neighbour, coins[i], below, i);

        if (run.crossover || run.with_fields) {
            const struct spin old = load_spin(row.spins, (size_t)x, run.slice);
            bits stays = {0};
            UNROLLED
            for (int bond = 0; bond < 2; bond++)
                if (run.crossover)
                    stays |= vetoes(old, new, load_spin(row.crossover[bond], (size_t)x, run.slice),
                                    below[VETO + 2 * bond][i], below[VETO + 2 * bond + 1][i]);
            UNROLLED
            for (int k = 0; k < FIELD_KINDS; k++)
                if (run.with_fields && row.field[k].spins)
                    stays |= vetoes(old, new, load_spin(row.field[k].spins, (size_t)x, run.slice),
                                    acceptance[k][0][i], acceptance[k][1][i]);
            new = (struct spin){choose(stays, old.occupied, new.occupied), choose(stays, old.up, new.up)};
        }
        store(row.spins + 2 * (size_t)x, run.slice, new.occupied);
        store(row.spins + 2 * (size_t)x + 1, run.slice, new.up);
    }
}

INLINE void update_run(const struct packed_rows *rows, struct run run, const struct draws *draws)
{
    bits below[THRESHOLDS][RUN];
    bits acceptance[FIELD_KINDS][2][RUN];
    compare_run(draws->uniform[0], rows->row->thresholds, VETO, run, below); /* the same in every lattice */
    for (const struct packed_row *row = rows->row; row < rows->row + rows->count; row++) {
        if (run.crossover && (row == rows->row || row->thresholds != row[-1].thresholds))
            for (int bond = 0; bond < 2; bond++)
                compare_run(draws->uniform[1 + bond], &row->thresholds[VETO + 2 * bond], 2, run,
                            &below[VETO + 2 * bond]);
        compare_fields(rows, row, run, draws, 0, acceptance);
        update_spins(*row, rows->length, run, draws->coin, below, acceptance);
    }
}

static void update(const struct packed_rows *rows, struct stream *stream)
{
    update_rows((struct rule){update_run, .crossover_draws = BOND_DRAWS}, rows, stream);
}

/* 1 - s s' is one count for a product that is not +1, and another if it is -1. */
INLINE struct couple shortfall(const struct word *a, const struct word *b, size_t i, size_t left, int slice)
{
    (void)left;
    const struct spin s = load_spin(a, i, slice);
    const struct spin t = load_spin(b, i, slice);
    const bits both = s.occupied & t.occupied;
    return (struct couple){~both | (s.up ^ t.up), both & (s.up ^ t.up)};
}

static void tally(struct tally *total, const struct bonds *bonds)
{
    tally_bonds((struct census){shortfall, 1}, total, bonds);
}

static unsigned encode(int spin)
{
    return (spin != 0) | (unsigned)(spin > 0) << 1;
}

const struct packed_kernel KERNEL_NAME(kernel_blume_capel) = {
    .model = &model_blume_capel,
    .site_words = 2,
    .encode = encode,
    .thresholds = {VETO, THRESHOLDS},
    .threshold = threshold,
    .update = update,
    .tally = tally,
    .tally_unit = 1,
};
