/* The update of several films of two components with common random numbers. Like that of bath.h, it all but
 * forgets the old spin and is smooth in the field, so that the films draw together.
 *
 * In the plane the measure is that of u = s^2 and the angle, and a spin in the field h = beta f has the
 * weight
 *
 *     exp(h.s - Q (u - u0)^2),    u0 = 1 - 1/(2 Q).
 *
 * Over the angle, exp(h.s) averages to I0(|h| sqrt(u)), which is nearly exp(c u). So u is proposed from a
 * Gaussian of the variance 1/(2 Q) around u0 + c/(2 Q), and then the direction as in bath.h, for that length.
 * One Metropolis-Hastings test makes the step exact. It refuses a negative u. */
#include "sample/soft/soft_runs.h"
#include "sample/vector/bath.h"

enum { STRETCH = 2 * RUN };

/* c = STEEPEST h^2 / (h^2 + KNEE), which begins as h^2 / 4. */
static const float STEEPEST = 2.5F, KNEE = 10;

INLINE float variance_of(const struct soft_row *row)
{
    return row->quartic > 0 ? 0.5F / row->quartic : 0;
}

/* For the sites of a stretch. */
struct soft_draws {
    struct arrow point[STRETCH];
    floats square[STRETCH]; /* the proposal for u if there is no field */
    floats uniform[STRETCH];
};

/* The normal numbers come in pairs, by Box and Muller's method. */
INLINE void draw(struct soft_draws *draws, size_t count, float variance, struct generator *generator)
{
    const float width = sqrtf(variance);
    naturals random[2][STRETCH];
    floats radius[STRETCH];
    count += count % 2;
    UNROLLED_TWICE
    for (size_t i = 0; i < count; i++) {
        random[0][i] = (naturals)generator_next(generator);
        random[1][i] = (naturals)generator_next(generator);
        draws->uniform[i] = to_floats((naturals)generator_next(generator) >> 1) * 0x1p-31F;
    }
    UNROLLED_TWICE
    for (size_t i = 0; i < count; i += 2)
        radius[i] = width * bath_normal_radius(random[1][i]);
    UNROLLED_TWICE
    for (size_t i = 0; i < count; i += 2) {
        const struct arrow pair = scale(radius[i], bath_direction(random[1][i + 1]));
        draws->square[i] = (1 - variance) + pair.x;
        draws->square[i + 1] = (1 - variance) + pair.y;
    }
    UNROLLED_TWICE
    for (size_t i = 0; i < count; i++)
        radius[i] = bath_radius(random[0][i]);
    UNROLLED_TWICE
    for (size_t i = 0; i < count; i++)
        draws->point[i] = scale(radius[i], bath_direction(random[0][i]));
}

/* The step at one site. As in soft_runs.h, each part of it is a loop over a run of sites. */
struct bath_step {
    struct arrow pull; /* bath.h's t, for a spin of length 1 */
    floats pull_square;
    floats tilt;                          /* c / STEEPEST */
    floats old_along, old_square, square; /* s.t and u of the old spin, and u of the new */
    floats norm;                          /* bath.h's 1 + t^2, for the new length */
    struct arrow spin;
    floats back, forth; /* the densities of proposing the old direction and the new, over one denominator */
    floats rise;
};

INLINE void read_pulls(const struct soft_row *row, struct bath_step *steps, size_t first, size_t count,
                       int slice, bool weighted)
{
    const floats factor = BATH_PULL * (floats)load(row->beta, slice);
    UNROLLED_TWICE
    for (size_t i = 0, x = first; i < count; i++, x += 2) {
        look_ahead(row, x, slice, 2);
        const struct soft_spin field = field_at(row, x, slice, (struct variant){2, weighted});
        const struct arrow pull = scale(factor, (struct arrow){field.component[0], field.component[1]});
        const struct arrow old = load_arrow(row->spins, x, slice);
        steps[i].pull = pull;
        steps[i].pull_square = dot(pull, pull);
        steps[i].old_along = dot(old, pull);
        steps[i].old_square = dot(old, old);
    }
}

/* A negative u gives nan, which the test refuses. The ray is that of bath_ray() times sqrt(u), which takes
 * one root less. */
INLINE void propose(const struct soft_row *row, struct bath_step *steps, size_t first, size_t count,
                    int slice, const struct soft_draws *draws, size_t start)
{
    const float shift = STEEPEST * variance_of(row);
    UNROLLED_TWICE
    for (size_t i = 0, x = first; i < count; i++, x += 2) {
        struct bath_step *step = &steps[i];
        step->tilt = step->pull_square / (step->pull_square + KNEE * BATH_PULL * BATH_PULL);
        step->square = draws->square[x - start] + shift * step->tilt;
        step->norm = 1 + step->pull_square * step->square;
    }
    UNROLLED_TWICE
    for (size_t i = 0, x = first; i < count; i++, x += 2) {
        struct bath_step *step = &steps[i];
        struct arrow point = draws->point[x - start];
        if (row->turns)
            point = turned(point, load_arrow(row->turns, x / TURN_TILE, slice));
        step->spin = add(scale(root(step->square * step->norm), point), scale(step->square, step->pull));
    }
    UNROLLED_TWICE
    for (struct bath_step *step = steps; step < steps + count; step++) {
        step->spin = scale(root(step->square / dot(step->spin, step->spin)), step->spin);
        step->back = bath_density(step->old_along) * (step->norm * step->norm);
    }
}

INLINE void decide(const struct soft_row *row, struct bath_step *steps, size_t first, size_t count, int slice,
                   const struct soft_draws *draws, size_t start)
{
    UNROLLED_TWICE
    for (struct bath_step *step = steps; step < steps + count; step++) {
        const floats along = dot(step->spin, step->pull);
        const floats norm = 1 + step->pull_square * step->old_square;
        step->rise =
            (along - step->old_along) - BATH_PULL * STEEPEST * step->tilt * (step->square - step->old_square);
        step->forth = bath_density(along) * (norm * norm);
    }
    UNROLLED_TWICE
    for (size_t i = 0, x = first; i < count; i++, x += 2) {
        const struct bath_step *step = &steps[i];
        const struct arrow old = load_arrow(row->spins, x, slice);
        const integers accept = draws->uniform[x - start] * step->forth < step->back * bath_gain(step->rise);
        store_arrow(row->spins, x, slice,
                    (struct arrow){choose_float(accept, step->spin.x, old.x),
                                   choose_float(accept, step->spin.y, old.y)});
    }
}

INLINE void walk_stretch(const struct soft_row *shared, int slice, size_t start, size_t end,
                         const struct soft_draws *draws, bool weighted)
{
    const struct soft_row row = *shared;
    struct bath_step steps[RUN];
    for (size_t first = start; first < start + 2; first++) {
        const size_t count = (end - first + 1) / 2;
        read_pulls(&row, steps, first, count, slice, weighted);
        propose(&row, steps, first, count, slice, draws, start);
        decide(&row, steps, first, count, slice, draws, start);
    }
}

static void update(const struct soft_row *rows, size_t count, struct stream *stream)
{
    struct soft_draws draws;
    for (size_t start = 0, end = 0; start < rows->length; start = end) {
        end = stretch_end(start, rows->length);
        for (int slice = 0; slice < SLICES; slice++) {
            struct generator generator = generator_load(stream, slice);
            draw(&draws, end - start, variance_of(rows), &generator);
            generator_store(stream, slice, &generator);
            for (size_t i = 0; i < count; i++)
                if (rows[i].weighted)
                    walk_stretch(&rows[i], slice, start, end, &draws, true);
                else
                    walk_stretch(&rows[i], slice, start, end, &draws, false);
        }
    }
}

const struct soft_coupled_kernel KERNEL_NAME(kernel_soft_coupled) = {update};
