/* The Ising heat bath on bit planes. A set bit is spin +1, and the count is the number of neighbours that
 * have it. One cut-off decides the step: the least count that gives +1.
 *
 * Slow lanes make Metropolis steps instead, which relax two to four times faster and couple the films less
 * well. Their chance of +1 depends on the old spin, so a chain with such lanes has a cut-off for each. */
#include "sample/packed/counter.h"
#include "sample/packed/update.h"

#include <math.h>

enum { SITE_WORDS = 1, LEAST_LOSS = 2, DIGITS = 3 };
enum { IF_DOWN, IF_UP };

/* The part of the Metropolis steps that is tried. If all were, spins that always meet no field could cycle.
 */
static const double TRIED = 63.0 / 64;

static struct deck_shape shape(bool any_slow)
{
    return (struct deck_shape){any_slow ? 2 : 1, NEIGHBOURS + 1, DIGITS};
}

static double chance(int cutoff, int sum, const struct surroundings *around)
{
    const double gain = 2 * around->beta * (around->coupling * sum + around->field); /* of going up */
    if (!around->slow)
        return 1 / (1 + exp(-gain));
    return cutoff == IF_DOWN ? TRIED * exp(fmin(gain, 0)) : 1 - TRIED * exp(fmin(-gain, 0));
}

INLINE struct packed_spin heat_bath(const struct packed_spin neighbour[NEIGHBOURS], struct packed_spin old,
                                    const bits *cutoff)
{
    bits up[NEIGHBOURS];
    UNROLLED
    for (int i = 0; i < NEIGHBOURS; i++)
        up[i] = neighbour[i].up;
    const struct count count = count_six(up);
    return (struct packed_spin){old.occupied,
                                reaches((const bits[]){count.ones, count.twos, count.fours}, cutoff, DIGITS)};
}

INLINE struct packed_spin metropolis(const struct packed_spin neighbour[NEIGHBOURS], struct packed_spin old,
                                     const bits *cutoffs)
{
    bits cutoff[DIGITS];
    UNROLLED
    for (int i = 0; i < DIGITS; i++)
        cutoff[i] = choose(old.up, cutoffs[IF_UP * DIGITS + i], cutoffs[IF_DOWN * DIGITS + i]);
    return heat_bath(neighbour, old, cutoff);
}

/* A spin along the bond stays, unless its reversal is accepted. */
INLINE bits vetoes(struct packed_spin old, struct packed_spin new, struct packed_spin other,
                   const bits *accepts)
{
    (void)new;
    return ~((old.up ^ other.up) | accepts[0]);
}

static void update(const struct packed_rows *rows, struct stream *stream)
{
    if (rows->any_slow)
        update_rows((struct update_rule){SITE_WORDS, LEAST_LOSS, shape(true), metropolis, vetoes}, rows,
                    stream);
    else
        update_rows((struct update_rule){SITE_WORDS, LEAST_LOSS, shape(false), heat_bath, vetoes}, rows,
                    stream);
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
    .site_words = SITE_WORDS,
    .encode = encode,
    .zero_spin = -1,
    .shape = shape,
    .chance = chance,
    .least_loss = LEAST_LOSS,
    .update = update,
    .tally = tally,
};
