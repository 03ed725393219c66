#include "sample/exact/slice.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

struct bond_matrix {
    double plain[STATE_LIMIT][STATE_LIMIT], measured[STATE_LIMIT][STATE_LIMIT];
};

struct slice slice_create(const struct problem *problem, int sites)
{
    return (struct slice){problem, sites, (size_t)lround(pow(problem->film->system.model->states, sites))};
}

void slice_spins(const struct slice *slice, size_t state, int spins[SLICE_SITE_LIMIT])
{
    const struct model *model = slice->problem->film->system.model;
    for (int i = 0; i < slice->sites; i++, state /= (size_t)model->states)
        spins[i] = model->values[state % (size_t)model->states];
}

struct terms sum_terms(const struct problem *problem, struct layer_sum sum, int total)
{
    struct observable observable = {MEASURE_ENERGY, problem->film, problem->film->system.setting,
                                    problem->lambda};
    double energy = 0;
    double values[STRESS_VALUES] = {0};
    measure_add(&observable, &sum, total, &energy, 1);
    observable.measure = problem->measure;
    measure_add(&observable, &sum, total, values, 1);
    return (struct terms){-problem->beta * energy, values[problem->value]};
}

struct layer_sum inner_link(enum bond bond)
{
    return (struct layer_sum){SUM_LINK, 1, {2, bond}};
}

struct weights weights_create(const struct slice *slice)
{
    const struct weights weights = {allocate(slice->states, sizeof(double)),
                                    allocate(slice->states, sizeof(double))};
    weights_reset(slice, weights);
    return weights;
}

void weights_reset(const struct slice *slice, struct weights weights)
{
    for (size_t n = 0; n < slice->states; n++) {
        weights.plain[n] = 1;
        weights.measured[n] = 0;
    }
}

void weights_free(struct weights weights)
{
    free(weights.plain);
    free(weights.measured);
}

struct weights weights_inside(const struct slice *slice, terms_function *terms, int which, double share)
{
    const struct weights weights = weights_create(slice);
    double largest = -HUGE_VAL;
    for (size_t n = 0; n < slice->states; n++) {
        int spins[SLICE_SITE_LIMIT];
        slice_spins(slice, n, spins);
        struct terms sum = terms(slice->problem, which, spins);
        for (int i = 0; i < slice->sites; i++) {
            const struct terms field = sum_terms(slice->problem, (struct layer_sum){SUM_SPINS, 1}, spins[i]);
            sum.exponent +=
                field.exponent - slice->problem->film->system.setting[SETTING_D] * spins[i] * spins[i];
            sum.measured += field.measured;
        }
        weights.plain[n] = sum.exponent;
        weights.measured[n] = sum.measured;
        largest = fmax(largest, sum.exponent);
    }
    for (size_t n = 0; n < slice->states; n++) {
        weights.plain[n] = exp(share * (weights.plain[n] - largest));
        weights.measured[n] *= share * weights.plain[n];
    }
    return weights;
}

void weights_multiply(const struct slice *slice, struct weights weights, struct weights factor)
{
    for (size_t n = 0; weights.measured && n < slice->states; n++)
        weights.measured[n] = weights.measured[n] * factor.plain[n] + weights.plain[n] * factor.measured[n];
    for (size_t n = 0; n < slice->states; n++)
        weights.plain[n] *= factor.plain[n];
}

/* Inlined with `q` as a constant, the small loops unroll. */
static inline __attribute__((always_inline)) void
transfer_site(const struct bond_matrix *bond, size_t q, size_t states, size_t stride, struct weights weights)
{
    for (size_t block = 0; block < states; block += q * stride)
        for (size_t n = block; n < block + stride; n++) {
            double plain[STATE_LIMIT];
            double measured[STATE_LIMIT];
#pragma GCC unroll 3
            for (size_t to = 0; to < q; to++) {
                plain[to] = measured[to] = 0;
#pragma GCC unroll 3
                for (size_t k = 0; k < q; k++) {
                    const size_t from = n + k * stride;
                    plain[to] += bond->plain[to][k] * weights.plain[from];
                    if (weights.measured)
                        measured[to] += bond->plain[to][k] * weights.measured[from] +
                                        bond->measured[to][k] * weights.plain[from];
                }
            }
#pragma GCC unroll 3
            for (size_t to = 0; to < q; to++) {
                weights.plain[n + to * stride] = plain[to];
                if (weights.measured)
                    weights.measured[n + to * stride] = measured[to];
            }
        }
}

static struct bond_matrix matrix_of(const struct slice *slice, struct layer_sum bonds)
{
    const struct model *model = slice->problem->film->system.model;
    const int largest = model_largest_spin(model);
    struct bond_matrix matrix;
    for (int i = 0; i < model->states; i++)
        for (int j = 0; j < model->states; j++) {
            const struct terms terms = sum_terms(slice->problem, bonds, model->values[i] * model->values[j]);
            matrix.plain[i][j] =
                exp(terms.exponent - fabs(sum_terms(slice->problem, bonds, largest * largest).exponent));
            matrix.measured[i][j] = matrix.plain[i][j] * terms.measured;
        }
    return matrix;
}

void weights_transfer(const struct slice *slice, struct weights weights, struct layer_sum bonds)
{
    const struct film *film = slice->problem->film;
    const struct model *model = film->system.model;
    struct bond_matrix matrix = matrix_of(slice, bonds);
    size_t stride = 1;
    for (int z = 1; z <= slice->sites; z++, stride *= (size_t)model->states) {
        if (bonds.kind == SUM_ALONG && film_layer_bond(film, z) != bonds.link.bond)
            matrix = matrix_of(slice, bonds = measure_along(film, z));
        if (model->states == 2)
            transfer_site(&matrix, 2, slice->states, stride, weights);
        else if (model->states == 3)
            transfer_site(&matrix, 3, slice->states, stride, weights);
        else
            transfer_site(&matrix, (size_t)model->states, slice->states, stride, weights);
    }
}
