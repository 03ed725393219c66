/* The updates of N-component spins, on sixteen lanes. With f the field of the neighbours, a spin has the
 * action
 *
 *     S(s) = -beta s.f + s^2 + Q (s^2 - 1)^2.
 *
 *  - Overrelaxation mirrors s in f. That keeps S, and is always accepted. It does nothing for N = 1.
 *  - Metropolis adds a uniform random step to a soft spin, which for N = 1 may be reversed too. It mirrors a
 * spin of unit length in a random axis, and so it does a stiff one in half of its steps, since short steps
 * alone would hardly turn it. Each of these is its own inverse, so no distribution needs to be exact.
 *
 * Integrating by parts gives quantities of mean zero, which read how far the energy nearby strays from its
 * mean. With u any vector that does not depend on s:
 *
 *     virial:    < N - s.dS/ds > = 0                             (soft spins only)
 *     torque:    < (N - 1) s.f - beta (s^2 f^2 - (s.f)^2) > = 0
 *     residual:  < (N - 1) s.u - beta (s^2 u.f - (s.u)(s.f)) > = 0
 *     force:     < u.dS/ds > = 0                                 (soft spins only)
 *     stretch:   < s.u (N + 1 - s.dS/ds) > = 0                   (soft spins only)
 *
 * For N = 1 the residual is that of a reversal, < s u min(1, exp(-2 beta s f)) > = 0, plus a little of
 * < u dS/ds > = 0. The first alone owes its mean to reversed spins, which a strong field never lets a run
 * see. It is then a tiny number of one sign, and the regression would magnify that into a correction as large
 * as dH. */
#include "sample/soft/soft_runs.h"

#include <math.h>

INLINE struct soft_spin mirrored(const struct soft_spin *spin, const struct soft_spin *axis, floats along,
                                 floats square, int n)
{
    const floats factor = (along + along) / (square + 1e-30F);
    struct soft_spin image = {0};
    FOR_COMPONENTS (c, n)
        image.component[c] = factor * axis->component[c] - spin->component[c];
    return image;
}

/* Components from -1 to 1, symmetric about 0, with 16 bits each. */
INLINE struct soft_spin random_vector(struct generator *generator, int n)
{
    struct soft_spin vector = {0};
    naturals pair = {0};
    FOR_COMPONENTS (c, n) {
        pair = c % 2 ? pair << 16 : (naturals)generator_next(generator);
        vector.component[c] = to_floats((pair & 0xffff0000U) | 0x8000U) * 0x1p-31F;
    }
    return vector;
}

/* Below this step a spin is stiff. The improved models lie above it. */
static const float STIFF_STEP = 0.3F;

INLINE struct soft_spin propose(const struct soft_spin *spin, const struct soft_spin *random, naturals coin,
                                float step, int n)
{
    struct soft_spin trial = {0};
    FOR_COMPONENTS (c, n)
        trial.component[c] = spin->component[c] + step * random->component[c];
    if (n == 1)
        trial.component[0] = (floats)((naturals)trial.component[0] ^ coin << 31);
    if (n == 1 || step >= STIFF_STEP)
        return trial;
    const struct soft_spin image =
        mirrored(spin, random, product(spin, random, n), product(random, random, n), n);
    const floats stretch = 1.5F - 0.5F * product(&image, &image, n); /* removes what rounding has added */
    FOR_COMPONENTS (c, n)
        trial.component[c] =
            step > 0 ? choose_float(to_floats(coin & 1) > 0, image.component[c], trial.component[c])
                     : image.component[c] * stretch;
    return trial;
}

INLINE void overrelax(const struct soft_row *row, struct soft_run *run, int n)
{
    for (size_t i = 0; i < run->count; i++) {
        const struct soft_spin spin = spin_of(row, run, i);
        const struct soft_spin field = recall(run->field, i, n);
        const struct soft_spin image = mirrored(&spin, &field, run->along[i], run->field_square[i], n);
        store_spin(row->spins, run->first + 2 * i, run->slice, n, &image);
    }
}

INLINE void metropolis(const struct soft_row *row, struct soft_run *run, float step,
                       struct generator *generator, int n)
{
    const floats beta = (floats)load(row->beta, run->slice);
    floats trials[COMPONENT_LIMIT][RUN];
    floats uniform[RUN];
    floats gain[RUN];
    for (size_t i = 0; i < run->count; i++) {
        const struct soft_spin spin = spin_of(row, run, i);
        const struct soft_spin random = random_vector(generator, n);
        const naturals luck = (naturals)generator_next(generator);
        const struct soft_spin trial = propose(&spin, &random, luck, step, n);
        keep(trials, i, &trial, n);
        uniform[i] = to_floats(luck >> 1) + 0.5F;
    }
    for (size_t i = 0; i < run->count; i++) {
        const struct soft_spin trial = recall(trials, i, n);
        const struct soft_spin field = recall(run->field, i, n);
        const floats after = product(&trial, &trial, n);
        gain[i] = beta * (product(&trial, &field, n) - run->along[i]);
        if (step > 0)
            gain[i] -= (after - run->square[i]) * (1 + row->quartic * (after + run->square[i] - 2));
    }
    for (size_t i = 0; i < run->count; i++)
        gain[i] = 0x1p31F * exp_capped(gain[i]);
    for (size_t i = 0; i < run->count; i++) {
        struct soft_spin spin = spin_of(row, run, i);
        FOR_COMPONENTS (c, n)
            spin.component[c] = choose_float(uniform[i] < gain[i], trials[c][i], spin.component[c]);
        store_spin(row->spins, run->first + 2 * i, run->slice, n, &spin);
    }
}

INLINE void read_controls(const struct soft_row *row, const struct soft_run *run, int n,
                          floats sums[SOFT_SUMS])
{
    const floats beta = (floats)load(row->beta, run->slice);
    for (size_t i = 0; row->sum[0] && i < run->count; i++) {
        const floats along = run->along[i];
        const floats square = run->square[i];
        if (row->quartic > 0)
            sums[SOFT_VIRIAL] += (float)n + beta * along - square * (2 + 4 * row->quartic * (square - 1));
        if (n > 1)
            sums[SOFT_TORQUE] +=
                (float)(n - 1) * along - beta * (square * run->field_square[i] - along * along);
    }
}

/* The residuals are taken along u, the neighbours across the film less a share of those along it. The first
 * turns the spin, as in residual_at(). The second is the whole force on a soft spin. */
INLINE void read_stress(const struct soft_row *row, struct soft_run *run, int n, floats sums[SOFT_SUMS])
{
    const floats beta = (floats)load(row->beta, run->slice);
    for (size_t i = 0; i < run->count; i++) {
        const struct soft_spin spin = spin_of(row, run, i);
        const struct soft_spin field = recall(run->field, i, n);
        const struct soft_spin below = load_spin(row->link[0], run->first + 2 * i, run->slice, n);
        struct soft_spin both = load_spin(row->link[1], run->first + 2 * i, run->slice, n);
        FOR_COMPONENTS (c, n)
            both.component[c] += below.component[c];
        const floats across = product(&spin, &both, n);
        const floats along = run->along[i] - across;
        const floats spin_u = across - row->share * along;
        const floats field_u =
            (1 + row->share) * product(&field, &both, n) - row->share * run->field_square[i];
        sums[SOFT_ACROSS] += across;
        sums[SOFT_ALONG] += along;
        if (n > 1)
            sums[SOFT_TURNING] +=
                ((float)(n - 1) + beta * run->along[i]) * spin_u - run->square[i] * (beta * field_u);
        if (row->quartic > 0)
            sums[SOFT_FORCING] += (2 + 4 * row->quartic * (run->square[i] - 1)) * spin_u - beta * field_u;
    }
}

/* Moves the first `count` sums into double precision, if they are due once the row is done up to `end`. */
INLINE void flush_sums(const struct soft_row *row, int slice, size_t end, int count, floats sums[SOFT_SUMS])
{
    for (int k = 0; row->sum[0] && (end % CHUNK == 0 || end == row->length) && k < count; k++) {
        add_lanes(row->sum[k], slice, row->weight, sums[k]);
        sums[k] = (floats){0};
    }
}

INLINE void update_run(const struct soft_row *row, size_t first, size_t end, int slice,
                       struct variant variant, float step, struct generator *generator,
                       floats sums[SOFT_SUMS])
{
    struct soft_run run;
    run.first = first;
    run.count = (end - first + 1) / 2;
    run.slice = slice;
    run.n = variant.n;
    read_fields(row, &run, variant);
    read_controls(row, &run, variant.n, sums);
    if (variant.with_stress)
        read_stress(row, &run, variant.n, sums);
    if (variant.move == SOFT_OVERRELAX)
        overrelax(row, &run, variant.n);
    else
        metropolis(row, &run, step, generator, variant.n);
}

/* A few times the width of the valley in the spin's length. */
static float step_for(const struct soft_row *row)
{
    return row->quartic > 0 ? 2.8F / sqrtf((float)row->components * (0.5F + row->quartic)) : 0;
}

INLINE void walk_row(const struct soft_row *shared, struct stream *stream, struct variant variant)
{
    const struct soft_row row = *shared;
    const float step = step_for(&row);
    floats sums[SLICES][SOFT_SUMS] = {{{0}}};
    for (size_t start = 0, end = 0; start < row.length; start = end) {
        end = stretch_end(start, row.length);
        for (int slice = 0; slice < SLICES; slice++) {
            struct generator generator = generator_load(stream, slice);
            update_run(&row, start, end, slice, variant, step, &generator, sums[slice]);
            update_run(&row, start + 1, end, slice, variant, step, &generator, sums[slice]);
            flush_sums(&row, slice, end, variant.with_stress ? SOFT_SUMS : SOFT_CONTROLS, sums[slice]);
            generator_store(stream, slice, &generator);
        }
    }
}

INLINE void update_by_move(const struct soft_row *row, enum soft_move move, struct stream *stream, int n)
{
    if (row->weighted)
        walk_row(row, stream, (struct variant){n, true, move});
    else if (row->sum[SOFT_ACROSS])
        walk_row(row, stream, (struct variant){n, false, move, true});
    else
        walk_row(row, stream, (struct variant){n, false, move});
}

INLINE void update_components(const struct soft_row *row, enum soft_move move, struct stream *stream, int n)
{
    if (move == SOFT_OVERRELAX)
        update_by_move(row, SOFT_OVERRELAX, stream, n);
    else
        update_by_move(row, SOFT_METROPOLIS, stream, n);
}

static void update(const struct soft_row *row, enum soft_move move, struct stream *stream)
{
    if (row->components == 1)
        update_components(row, SOFT_METROPOLIS, stream, 1);
    else if (row->components == 2)
        update_components(row, move, stream, 2);
    else if (row->components == 3)
        update_components(row, move, stream, 3);
    else
        update_components(row, move, stream, COMPONENT_LIMIT);
}

static void sum(double *total, const struct word *a, const struct word *b, size_t count, size_t stride)
{
    for (size_t first = 0; first < count; first += CHUNK)
        for (int slice = 0; slice < SLICES; slice++) {
            floats part = {0};
            for (size_t i = first; i < count && i < first + CHUNK; i++)
                part += (floats)load(a + i * stride, slice) *
                        (b ? (floats)load(b + i * stride, slice) : broadcast(1));
            add_lanes(total, slice, 1, part);
        }
}

INLINE struct soft_spin residual_at(const struct soft_row *row, size_t x, int slice, int n)
{
    const floats beta = (floats)load(row->beta, slice);
    const struct soft_spin field = field_at(row, x, slice, (struct variant){n, true});
    struct soft_spin spin = load_spin(row->spins, x, slice, n);
    const floats along = beta * product(&spin, &field, n);
    const floats square = beta * product(&spin, &spin, n);
    const float admixture = 0.03F / sqrtf(1 + row->quartic);
    FOR_COMPONENTS (c, n)
        spin.component[c] =
            n == 1
                ? spin.component[c] * exp_capped(-2 * along) +
                      admixture * (spin.component[c] *
                                       (2 + 4 * row->quartic * (spin.component[c] * spin.component[c] - 1)) -
                                   beta * field.component[c])
                : ((float)(n - 1) + along) * spin.component[c] - square * field.component[c];
    return spin;
}

INLINE struct soft_spin ring_at(const struct soft_row *row, size_t x, int slice, int n)
{
    const struct soft_spin around[] = {load_spin(row->spins, (x > 0 ? x : row->length) - 1, slice, n),
                                       load_spin(row->spins, x + 1 < row->length ? x + 1 : 0, slice, n),
                                       load_spin(row->beside[0], x, slice, n),
                                       load_spin(row->beside[1], x, slice, n)};
    struct soft_spin ring = {0};
    FOR_COMPONENTS (c, n)
        ring.component[c] = (around[0].component[c] + around[1].component[c]) +
                            (around[2].component[c] + around[3].component[c]);
    return ring;
}

/* The force and the stretch of the spin in `row`, along that in `other`. They read the noise of its length.
 */
INLINE void add_stretching(const struct soft_row *row, const struct soft_row *other, size_t x, int slice,
                           int n, floats sums[SOFT_RESIDUALS])
{
    const floats beta = (floats)load(row->beta, slice);
    const struct soft_spin field = field_at(row, x, slice, (struct variant){n, true});
    const struct soft_spin spin = load_spin(row->spins, x, slice, n);
    const struct soft_spin u = load_spin(other->spins, x, slice, n);
    const floats square = product(&spin, &spin, n);
    const floats stiffness = 2 + 4 * row->quartic * (square - 1);
    const floats spin_u = product(&spin, &u, n);
    sums[SOFT_FORCE] += stiffness * spin_u - beta * product(&field, &u, n);
    sums[SOFT_STRETCH] += spin_u * ((float)(n + 1) - stiffness * square + beta * product(&spin, &field, n));
}

INLINE void add_residuals(const struct soft_row rows[3], bool outermost, size_t x, int slice, int n,
                          floats sums[SOFT_RESIDUALS])
{
    struct soft_spin residual[3];
    struct soft_spin ring[SOFT_RINGS][3];
    UNROLLED
    for (int layer = outermost; layer < 3; layer++) {
        residual[layer] = residual_at(&rows[layer], x, slice, n);
        ring[0][layer] = load_spin(rows[layer].spins, x, slice, n);
        ring[1][layer] = ring_at(&rows[layer], x, slice, n);
    }
    if (outermost && rows[1].quartic > 0) {
        add_stretching(&rows[1], &rows[2], x, slice, n, sums);
        add_stretching(&rows[2], &rows[1], x, slice, n, sums);
    }
    UNROLLED
    for (int r = 0; r < SOFT_RINGS; r++, sums += SOFT_PAIRINGS) {
        if (outermost) {
            sums[0] += product(&residual[1], &ring[r][2], n);
            sums[1] += product(&residual[2], &ring[r][1], n);
            continue;
        }
        sums[0] += product(&residual[1], &ring[r][0], n) + product(&residual[1], &ring[r][2], n);
        sums[1] += product(&residual[0], &ring[r][1], n) + product(&residual[2], &ring[r][1], n);
        sums[2] += product(&residual[0], &ring[r][2], n) + product(&residual[2], &ring[r][0], n);
    }
}

INLINE void residual_components(const struct soft_row rows[3], double (*totals)[SOFT_LANES], int n)
{
    for (size_t first = 0; first < rows->length; first += CHUNK)
        for (int slice = 0; slice < SLICES; slice++) {
            floats sums[SOFT_RESIDUALS] = {0};
            for (size_t x = first; x < rows->length && x < first + CHUNK; x++)
                if (rows->spins)
                    add_residuals(rows, false, x, slice, n, sums);
                else
                    add_residuals(rows, true, x, slice, n, sums);
            for (int k = 0; k < SOFT_RESIDUALS; k++)
                add_lanes(totals[k], slice, 1, sums[k]);
        }
}

static void residual(const struct soft_row rows[3], double (*totals)[SOFT_LANES])
{
    if (rows->components == 1)
        residual_components(rows, totals, 1);
    else if (rows->components == 2)
        residual_components(rows, totals, 2);
    else if (rows->components == 3)
        residual_components(rows, totals, 3);
    else
        residual_components(rows, totals, COMPONENT_LIMIT);
}

const struct soft_kernel KERNEL_NAME(kernel_soft) = {update, sum, residual};
