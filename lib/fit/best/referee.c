/* What a referee asks for: how the errors of the best ansatz are correlated, and which corrections it has
 * found. */
#include "fit/best/best.h"

#include "base/memory.h"
#include "fit/best/priors.h"
#include "fit/engine/linear.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

enum { STRIDE = 5 }; /* through the curve's points */

static const double SHOWN_ASPECT = 0.25; /* rho */

struct entry {
    const char *name;
    double x;
    struct functional functional;
};

/* That of the total errors, from those of the sum and the difference, so that it has all their sources. */
static double covariance_of(const struct best *best, const struct functional *a, const struct functional *b)
{
    double covariance = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        struct functional both;
        for (size_t k = 0; k < RESULT_LIMIT; k++)
            both.weight[k] = a->weight[k] + sign * b->weight[k];
        covariance += sign * gsl_pow_2(result_total_error(functional_result(both, &best->posterior))) / 4;
    }
    return covariance;
}

void best_add_covariances(const struct best *best, double x_peak, struct findings *findings)
{
    struct entry *entries = allocate(CURVE_POINTS / STRIDE + 5, sizeof *entries);
    size_t count = 0;
    for (size_t k = MODEL_LS; k <= MODEL_G_TAU && best->data.models == 1; k++)
        entries[count++] = (struct entry){known_names[k], (double)NAN,
                                          functional_of_parameter(&best->posterior, BEST_MODELS + k)};
    if (best->low <= 0 && best->high >= 0)
        entries[count++] = (struct entry){"theta0", 0, best_functional(best, 0)};
    if (!isnan(x_peak))
        entries[count++] = (struct entry){"theta_peak", x_peak, best_functional(best, x_peak)};
    for (size_t i = 0; i < CURVE_POINTS; i += STRIDE)
        entries[count++] = (struct entry){"theta", findings->x[i], best_functional(best, findings->x[i])};
    findings->covariances =
        allocate(findings->covariance_count = count * count, sizeof *findings->covariances);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++) {
            const double value = covariance_of(best, &entries[i].functional, &entries[j].functional);
            findings->covariances[i * count + j] =
                (struct covariance){{entries[i].name, entries[j].name}, {entries[i].x, entries[j].x}, value};
            findings->covariances[j * count + i] =
                (struct covariance){{entries[j].name, entries[i].name}, {entries[j].x, entries[i].x}, value};
        }
    free(entries);
}

/* The largest correction also holds a theta + b x theta'. */
static struct result correction_at(const struct best *best, const struct linear *linear, size_t function,
                                   double x, double factor, size_t along)
{
    struct sparse row = {0};
    double mean = linear_add_function(linear, function, asinh(x / best->knee), factor, &row);
    const double shapes[] = {best_curve(best, x).value,
                             (best_curve(best, 1.001 * x).value - best_curve(best, 0.999 * x).value) / 0.002};
    for (size_t k = along; along > 0 && k < along + COUNT_OF(shapes); k++) {
        mean += posterior_parameters(&best->posterior)[k] * shapes[k - along];
        sparse_add(&row, linear->solution.unknowns + k, best->regression.prior[k].width * shapes[k - along]);
    }
    sparse_end_row(&row);
    double *covariances = allocate(linear->size, sizeof *covariances);
    linear_covariances(linear, &row, 0, covariances);
    const struct result result = {mean, sqrt(fmax(0, sparse_row_times(&row, 0, covariances)))};
    free(covariances);
    sparse_free(&row);
    return result;
}

void best_add_corrections(const struct best *best, struct findings *findings)
{
    struct linear linear;
    const bool ok = linear_create(&best->posterior, &linear, &(struct report){0});
    findings->corrections = allocate(best->data.models * CURVE_POINTS, sizeof *findings->corrections);
    for (size_t model = 0; ok && model < best->data.models; model++)
        for (size_t i = 0; i < CURVE_POINTS; i += STRIDE) {
            const double x = findings->x[i];
            struct correction *row = &findings->corrections[findings->correction_count++];
            *row = (struct correction){best->data.systems[model].model->name, x};
            for (size_t order = 0; order < 2; order++)
                row->part[order] =
                    correction_at(best, &linear, FUNCTION_CORRECTIONS + model * ORDERS + order, x,
                                  best_correction_unit(best, x),
                                  order == best_largest_order(best, model)
                                      ? BEST_MODELS + model * MODEL_PARAMETERS + MODEL_AMPLITUDE
                                      : 0);
            row->part[2] = correction_at(best, &linear, FUNCTION_ASPECT, x,
                                         best_aspect_weight(best, x, SHOWN_ASPECT), 0);
        }
    linear_free(&linear);
}
