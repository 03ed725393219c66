#include "constants/special.h"

#include "base/memory.h"
#include "numerics/prior_fit.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_poly.h>
#include <stdlib.h>

/* The parameters. With c = ln(Js/the special one) and s = c l^y_Js, ln m has a polynomial in s, the four
 * corrections of profiles.c, the first two of those for s itself, and two terms that are analytic in c. */
enum {
    SPECIAL_JS,
    LENGTH,
    FIELD_EXPONENT,
    JS_EXPONENT,
    POLYNOMIAL,
    CORRECTIONS = POLYNOMIAL + 4,
    OF_SLOPE = CORRECTIONS + 4,
    ANALYTIC = OF_SLOPE + 2,
    PARAMETERS = ANALYTIC + 2
};

enum { LEAST_SIZES = 4, PASSES = 3 };

/* The widths of the priors: of what is unknown, of the higher corrections, and of any other coefficient. */
static const double UNKNOWN = 10, HIGHER = 0.5, USUAL = 2;

struct special_data {
    const struct records *surfaces;
    const struct universality *universality;
};

static double distance_of(const struct record *row, const double *p)
{
    return log(row->system.setting[SETTING_JS] / fabs(p[SPECIAL_JS]));
}

static double thickness_of(const struct record *row, const double *p)
{
    return fmax(row->L + p[LENGTH], 1);
}

static void predict(void *context, const double *p, double *predictions)
{
    const struct special_data *data = context;
    for (size_t i = 0; i < data->surfaces->count; i++) {
        const struct record *row = &data->surfaces->items[i];
        const double c = distance_of(row, p);
        const double l = thickness_of(row, p);
        const double leading = pow(2 / l, data->universality->omega);
        const double square = gsl_pow_2(2 / l);
        const double s = c * pow(l, p[JS_EXPONENT]) *
                         (1 + p[OF_SLOPE] * leading + p[OF_SLOPE + 1] * square + p[ANALYTIC + 1] * c);
        predictions[i] = gsl_poly_eval(p + POLYNOMIAL, 4, s) - (2 - p[FIELD_EXPONENT]) * log(l) +
                         p[ANALYTIC] * c + p[CORRECTIONS] * leading +
                         square * gsl_poly_eval(p + CORRECTIONS + 1, 3, 2 / l);
    }
}

/* Fits the films that are thicker than `thinnest`, and writes the first two parameters to `results`. Each
 * pass gives the rows the error of the polynomial, by their distance from the Js that the one before has
 * found. */
static void fit_above(int thinnest, struct special_data data, const struct gaussian priors[PARAMETERS],
                      struct result results[2])
{
    const struct records *surfaces = data.surfaces;
    struct fitted_row *rows = allocate(surfaces->count, sizeof *rows);
    double found[] = {priors[SPECIAL_JS].mean, priors[LENGTH].mean};
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t i = 0; i < surfaces->count; i++) {
            const struct record *row = &surfaces->items[i];
            const double s =
                distance_of(row, found) * pow(thickness_of(row, found), priors[JS_EXPONENT].mean);
            rows[i] = (struct fitted_row){estimate_scale(1 / row->estimate.value, &row->estimate),
                                          hypot(1e-6, HIGHER * gsl_pow_4(s)), row->L <= thinnest};
            rows[i].estimate.value = log(row->estimate.value);
        }
        struct prior_fit fit = {priors, PARAMETERS, rows, surfaces->count, predict, &data};
        prior_fit_solve(&fit);
        for (size_t k = 0; k < COUNT_OF(found); k++)
            results[k] =
                (struct result){found[k] = fit.values[k], sqrt(gsl_matrix_get(fit.statistical, k, k)),
                                sqrt(fmax(0, gsl_matrix_get(fit.systematic, k, k)))};
        prior_fit_free(&fit);
    }
    free(rows);
}

static size_t count_sizes(const struct records *surfaces, int *thinnest)
{
    size_t count = 0;
    for (int L = THICKNESS_LIMIT + 1, next = L; next > 0; L = next) {
        next = 0;
        for (size_t i = 0; i < surfaces->count; i++)
            next = surfaces->items[i].L < L ? GSL_MAX(next, surfaces->items[i].L) : next;
        count += next > 0;
        *thinnest = L;
    }
    return count;
}

void special_locate(const struct records *surfaces, const struct universality *universality, double leading,
                    struct result constants[CONSTANTS], const struct report *report)
{
    double low = HUGE_VAL;
    double high = 0;
    unsigned flags = 0;
    for (const struct record *row = surfaces->items; row < surfaces->items + surfaces->count; row++) {
        low = fmin(low, row->system.setting[SETTING_JS]);
        high = fmax(high, row->system.setting[SETTING_JS]);
        flags |= row->estimate.flags;
    }
    int thinnest = 0;
    if (count_sizes(surfaces, &thinnest) < LEAST_SIZES || low == high) {
        report_warning(report, "the special transition needs %d thicknesses, each at several Js",
                       LEAST_SIZES);
        return;
    }
    struct gaussian priors[PARAMETERS] = {
        [SPECIAL_JS] = {(low + high) / 2, UNKNOWN * (high - low)},
        [LENGTH] = {1, UNKNOWN},
        [FIELD_EXPONENT] = {universality->y_h1_special, universality->y_h1_special_error},
        [JS_EXPONENT] = {universality->y_Js, universality->y_Js_error},
        [POLYNOMIAL] = {0, UNKNOWN},
        {1, USUAL},
        {0, USUAL},
        {0, USUAL},
        [CORRECTIONS] = {0, leading},
        {0, HIGHER},
        {0, HIGHER},
        {0, HIGHER},
        [OF_SLOPE] = {0, leading},
        {0, USUAL},
        [ANALYTIC] = {0, USUAL},
        {0, USUAL}};
    struct result whole[2];
    struct result trimmed[2];
    fit_above(0, (struct special_data){surfaces, universality}, priors, whole);
    fit_above(thinnest, (struct special_data){surfaces, universality}, priors, trimmed);
    if (!(whole[SPECIAL_JS].value > low && whole[SPECIAL_JS].value < high)) {
        report_warning(report, "the special transition does not seem to lie between Js = %g and %g", low,
                       high);
        return;
    }
    for (size_t k = 0; k < COUNT_OF(whole); k++) {
        whole[k].systematic = hypot(whole[k].systematic, trimmed[k].value - whole[k].value);
        whole[k].flags = flags;
    }
    constants[CONSTANT_SPECIAL_JS] = whole[SPECIAL_JS];
    constants[CONSTANT_WALL_AND_SPECIAL] = whole[LENGTH];
    const struct result wall = constants[CONSTANT_WALL];
    if (wall.error > 0)
        constants[CONSTANT_SPECIAL] =
            (struct result){whole[LENGTH].value - wall.value, hypot(whole[LENGTH].error, wall.error),
                            hypot(whole[LENGTH].systematic, wall.systematic), flags | wall.flags};
}
