/* What the kernels for N components share: reading spins and their fields from a row, in runs. */
#ifndef SAMPLE_SOFT_SOFT_RUNS_H
#define SAMPLE_SOFT_SOFT_RUNS_H

#include "sample/soft/kernel.h"
#include "sample/vector/floats.h"

enum {
    RUN = 8,
    CHUNK = 256
}; /* sites whose updates overlap; and the most that are summed in single precision */

struct soft_spin {
    floats component[COMPONENT_LIMIT];
};

/* What is fixed at compile time. */
struct variant {
    int n;
    bool weighted;
    enum soft_move move;
    bool with_stress;
};

#define FOR_COMPONENTS(c, n) UNROLLED for (int c = 0; c < (n); c++) /* NOLINT(bugprone-macro-parentheses) */

INLINE struct soft_spin load_spin(const struct word *row, size_t x, int slice, int n)
{
    struct soft_spin spin = {0};
    FOR_COMPONENTS (c, n)
        spin.component[c] = (floats)load(row + x * (size_t)n + c, slice);
    return spin;
}

INLINE void store_spin(struct word *row, size_t x, int slice, int n, const struct soft_spin *spin)
{
    FOR_COMPONENTS (c, n)
        store(row + x * (size_t)n + c, slice, (bits)spin->component[c]);
}

INLINE floats product(const struct soft_spin *a, const struct soft_spin *b, int n)
{
    floats sum = a->component[0] * b->component[0];
    FOR_COMPONENTS (c, n)
        if (c > 0)
            sum += a->component[c] * b->component[c];
    return sum;
}

/* The local field at site `x` of `row`: the sum of its neighbours with their strengths, and the bulk
 * field. */
INLINE struct soft_spin field_at(const struct soft_row *row, size_t x, int slice, struct variant variant)
{
    const size_t n = (size_t)variant.n;
    const size_t left = (x > 0 ? x : row->length) - 1;
    const size_t right = x + 1 < row->length ? x + 1 : 0;
    struct soft_spin field = {0};
    FOR_COMPONENTS (c, variant.n) {
        const size_t at = x * n + (size_t)c;
        floats sum = ((floats)load(row->spins + left * n + c, slice) +
                      (floats)load(row->spins + right * n + c, slice)) +
                     ((floats)load(row->beside[0] + at, slice) + (floats)load(row->beside[1] + at, slice));
        if (variant.weighted)
            sum *= (floats)load(row->along, slice);
        UNROLLED
        for (int k = 0; k < LINK_LIMIT; k++)
            if (variant.weighted)
                sum += (floats)load(row->strength[k], slice) * (floats)load(row->link[k] + at, slice);
            else if (k < 2)
                sum += (floats)load(row->link[k] + at, slice);
        field.component[c] = variant.weighted && c == 0 ? sum + (floats)load(row->field, slice) : sum;
    }
    return field;
}

INLINE void look_ahead(const struct soft_row *row, size_t x, int slice, int n)
{
    for (int k = slice; k < 2; k += SLICES)
        FOR_COMPONENTS (c, n)
            __builtin_prefetch(row->ahead[k] + x * (size_t)n + c, 0, 2);
}

/* An update is a long chain of dependent operations, and a processor overlaps only a few of those. So each
 * step is a short loop over a run of sites: first, first + 2, ..., which are no neighbours of each other. */
struct soft_run {
    size_t first, count;
    int slice, n;
    floats field[COMPONENT_LIMIT][RUN];
    floats along[RUN], square[RUN], field_square[RUN]; /* s.f, s^2 and f^2 */
};

INLINE void keep(floats kept[COMPONENT_LIMIT][RUN], size_t i, const struct soft_spin *spin, int n)
{
    FOR_COMPONENTS (c, n)
        kept[c][i] = spin->component[c];
}

INLINE struct soft_spin recall(floats kept[COMPONENT_LIMIT][RUN], size_t i, int n)
{
    struct soft_spin spin = {0};
    FOR_COMPONENTS (c, n)
        spin.component[c] = kept[c][i];
    return spin;
}

INLINE struct soft_spin spin_of(const struct soft_row *row, const struct soft_run *run, size_t i)
{
    return load_spin(row->spins, run->first + 2 * i, run->slice, run->n);
}

/* Fills in the fields of `run`, and the products s.f, s^2 and f^2 of each spin s and its field f. */
INLINE void read_fields(const struct soft_row *row, struct soft_run *run, struct variant variant)
{
    const int n = variant.n;
    for (size_t i = 0; i < run->count; i++) {
        look_ahead(row, run->first + 2 * i, run->slice, n);
        const struct soft_spin spin = spin_of(row, run, i);
        const struct soft_spin field = field_at(row, run->first + 2 * i, run->slice, variant);
        keep(run->field, i, &field, n);
        run->along[i] = product(&spin, &field, n);
        run->square[i] = product(&spin, &spin, n);
        run->field_square[i] = product(&field, &field, n);
    }
}

/* The end of the stretch that begins at `start`, in a row of `length` sites. A stretch is two runs. In a row
 * of odd length the last site neighbours the first, and is a stretch alone. */
INLINE size_t stretch_end(size_t start, size_t length)
{
    const size_t even = length - length % 2;
    return start == even ? length : start + 2 * RUN < even ? start + 2 * RUN : even;
}

#endif
