/* The Blume-Capel heat bath on bit planes. A site is two words: whether the spin is not 0, and whether it is
 * +1.
 *
 * The heat bath lays P(+1), P(0) and P(-1) along the unit interval and throws a point on it. For a given
 * point the new spin rises with the sum of its neighbours. So two cut-offs decide the step: the least sum
 * that gives a spin of at least 0, and the least that gives +1. */
#include "sample/packed/counter.h"
#include "sample/packed/update.h"

#include <math.h>

enum { SITE_WORDS = 2, LEAST_LOSS = 1, DIGITS = 4 };
enum { AT_LEAST_ZERO, UP, CUTOFFS };

static struct deck_shape shape(bool any_slow)
{
    (void)any_slow;
    return (struct deck_shape){CUTOFFS, 2 * NEIGHBOURS + 1, DIGITS};
}

static double chance_of_up(double field, const struct surroundings *around)
{
    return 1 / (1 + exp(around->D - around->beta * field) + exp(-2 * around->beta * field));
}

static double chance(int cutoff, int sum, const struct surroundings *around)
{
    const double field = around->coupling * sum + around->field;
    return cutoff == UP ? chance_of_up(field, around) : 1 - chance_of_up(-field, around);
}

/* The count is the sum plus 6, to which a spin +1 adds 2, and a spin 0 adds 1. So each neighbour gives one
 * bit of the value 2: its own if it is not 0, and else the carry from the count's last digit. */
INLINE struct packed_spin step(const struct packed_spin neighbour[NEIGHBOURS], struct packed_spin old,
                               const bits *cutoffs)
{
    (void)old;
    bits odd = {0};
    bits twos[NEIGHBOURS];
    UNROLLED
    for (int i = 0; i < NEIGHBOURS; i++) {
        twos[i] = choose(neighbour[i].occupied, neighbour[i].up, odd);
        odd ^= ~neighbour[i].occupied;
    }
    const struct count half = count_six(twos);
    const bits count[DIGITS] = {odd, half.ones, half.twos, half.fours};
    const bits up = reaches(count, cutoffs + (size_t)UP * DIGITS, DIGITS);
    return (struct packed_spin){up | ~reaches(count, cutoffs + (size_t)AT_LEAST_ZERO * DIGITS, DIGITS), up};
}

INLINE bits vetoes(struct packed_spin old, struct packed_spin new, struct packed_spin other,
                   const bits *accepts)
{
    const bits was_along = old.occupied & ~(old.up ^ other.up);
    const bits now_against = new.occupied &(new.up ^ other.up);
    const bits loses_one = (was_along & ~new.occupied) | (~old.occupied & now_against);
    return other.occupied & ((loses_one & ~accepts[0]) | (was_along & now_against & ~accepts[1]));
}

static void update(const struct packed_rows *rows, struct stream *stream)
{
    update_rows((struct update_rule){SITE_WORDS, LEAST_LOSS, shape(false), step, vetoes}, rows, stream);
}

/* 1 - s s' is one count for a product that is not +1, and another if it is -1. */
INLINE struct couple shortfall(const struct word *a, const struct word *b, size_t i, size_t left, int slice)
{
    (void)left;
    const struct packed_spin s = load_spin(SITE_WORDS, a, i, slice);
    const struct packed_spin t = load_spin(SITE_WORDS, b, i, slice);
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
    .site_words = SITE_WORDS,
    .encode = encode,
    .zero_spin = 0,
    .shape = shape,
    .chance = chance,
    .least_loss = LEAST_LOSS,
    .update = update,
    .tally = tally,
};
