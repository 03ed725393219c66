#include "fit/power/power_fit.h"

#include "base/memory.h"
#include "base/number.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

enum { FINE_INTERVALS = 60, COARSE_INTERVALS = 14, ROUNDS = 3, STEPS = 12, HALVINGS = 6 };

/* The regression's functions: f, a constant for each of power_fit's, and h. */
enum { FUNCTION_F, FUNCTION_CONSTANTS, FUNCTION_H = FUNCTION_CONSTANTS + POWER_CONSTANTS };

/* Its parameters are logarithms. The last two are the prior's correlation length, and the x beyond which that
 * length grows with x. */
enum { LOG_OMEGA, LOG_CORRECTION, STIFFNESS, KNEE, PARAMETERS };

_Static_assert((int)FUNCTION_H < (int)FUNCTION_LIMIT, "too many functions");
_Static_assert(POWER_CONSTANTS + PARAMETERS <= RESULT_LIMIT - COEFFICIENT_LIMIT, "too many results");

/* omega is near 1, and the correction about 10% at the smallest size, give or take a factor 2. */
static const struct prior OMEGA_PRIOR = {0, 0.4, 0.4};
static const struct prior CORRECTION_PRIOR = {-2.3, 0.7, 0.7};

/* The Taylor coefficients are of order 1 in the reduced temperature. As t may have any origin, its unit is
 * |tc| only while that lies within these multiples of the data's reach from tc. */
static const double LEAST_UNIT = 2, MOST_UNIT = 30;
static const double TAYLOR_WIDTH = 1;

static const double DIFFERENCE_STEP = 1e-6; /* of a prior's width */

static double stretch_at(const struct power_fit *fit, const double *at, size_t first, double t)
{
    const double reduced = (t - at[TC]) / fit->unit;
    return reduced * (at[first] + reduced * at[first + 1]);
}

static double decay_of(const struct power_fit *fit, const struct datum *datum, double omega)
{
    return pow(datum->size / fit->smallest, -omega);
}

static double middle_decay(const struct power_fit *fit, double omega)
{
    return pow(fit->middle / fit->smallest, -omega);
}

/* Those of f and of h. The parts of h along f count from the middle size too, or they would be used to make f
 * small and smooth, as its prior likes it. */
static void curve_terms(const struct power_fit *fit, const struct datum *datum, const double *at,
                        const double *parameters, struct term terms[2])
{
    const double size = datum->size / fit->middle;
    const double decay = decay_of(fit, datum, fit->omega) - middle_decay(fit, fit->omega);
    const double u = (datum->t - at[TC]) * pow(size, at[INV_NU]) *
                     exp(stretch_at(fit, at, FIELD, datum->t) + at[ALONG_X] * decay);
    const double factor = pow(size, at[ZETA]) * exp(stretch_at(fit, at, AMPLITUDE, datum->t));
    terms[0] = (struct term){u, factor * exp(at[ALONG_F] * decay)};
    terms[1] = (struct term){u, factor * decay_of(fit, datum, exp(parameters[LOG_OMEGA]))};
}

static bool terms_of(const void *context, size_t index, const double *parameters, struct design *design)
{
    const struct power_fit *fit = context;
    const double omega = exp(parameters[LOG_OMEGA]);
    const double decay = decay_of(fit, &fit->data[index], omega) - middle_decay(fit, omega);
    struct term terms[2];
    curve_terms(fit, &fit->data[index], fit->at, parameters, terms);
    if (!(isfinite(terms[0].x) && terms[0].factor > 0 && isfinite(terms[0].factor)))
        return false;
    design_add(design, FUNCTION_F, terms[0].x, terms[0].factor);
    design_add(design, FUNCTION_H, terms[1].x, terms[1].factor);
    for (size_t k = 0; k < POWER_CONSTANTS; k++)
        design_add(design, FUNCTION_CONSTANTS + k, 0,
                   fit->slope[index][k] * (k == ALONG_F || k == ALONG_X ? decay : 1));
    return true;
}

static double prior_width(const struct power_fit *fit, size_t k, const double *parameters)
{
    return fit->width[k] * (k == ALONG_F || k == ALONG_X ? exp(parameters[LOG_CORRECTION]) : 1);
}

static struct local_prior local_prior_of(const void *context, size_t function, size_t index,
                                         const double *parameters)
{
    const struct power_fit *fit = context;
    const struct basis *basis = fit->regression.basis[function];
    const double place = asinh((basis ? basis_centre(basis, index) : 0) * exp(-parameters[KNEE])) *
                         exp(-parameters[STIFFNESS]);
    if (function == FUNCTION_F)
        return (struct local_prior){place, fit->height};
    if (function == FUNCTION_H)
        return (struct local_prior){place / 2,
                                    fit->corrected ? fit->height * exp(parameters[LOG_CORRECTION]) : 0};
    return (struct local_prior){0, prior_width(fit, function - FUNCTION_CONSTANTS, parameters)};
}

static int by_u(const void *a, const void *b)
{
    return number_compare(((const struct term *)a)->x, ((const struct term *)b)->x);
}

/* The splines are finest where the data crowd, and where f changes most: in a wide range of t that is a small
 * part. Returns the typical distance from x = 0 of those places. */
static double lay_splines(struct power_fit *fit, const double *parameters, size_t intervals)
{
    const size_t count = fit->count;
    struct term *points = allocate(count + 1, sizeof *points); /* with f in place of the factor */
    double *places = allocate(3 * count, sizeof *places);
    fit->height = 1e-100;
    for (size_t i = 0; i < count; i++) {
        curve_terms(fit, &fit->data[i], fit->at, parameters, &points[i]);
        points[i].factor = fit->data[i].estimate.value / points[i].factor;
        fit->height = fmax(fit->height, fabs(points[i].factor));
    }
    qsort(points, count, sizeof *points, by_u);
    double variation = 0;
    for (size_t i = 1; i < count; i++)
        variation += fabs(points[i].factor - points[i - 1].factor);
    size_t placed = 0;
    double due = 0;
    for (size_t i = 0; i < count; i++) {
        due += 1 + (i > 0 && variation > 0
                        ? 2 * (double)count * fabs(points[i].factor - points[i - 1].factor) / variation
                        : 0);
        for (const size_t first = placed; (double)placed + 1 <= due && placed < 3 * count; placed++)
            places[placed] = points[i].x - (i > 0) * (points[i].x - points[i - (i > 0)].x) *
                                               (double)(placed - first) / (due - (double)first);
    }
    const double margin = (points[count - 1].x - points[0].x) / 10;
    const double low = points[0].x - margin;
    const double high = points[count - 1].x + margin;
    fit->fine = basis_around(places, placed, low, high, intervals ? intervals : FINE_INTERVALS);
    fit->coarse = basis_around(places, placed, low, high, COARSE_INTERVALS);
    const double typical = gsl_stats_absdev_m(places, 1, placed, 0);
    free(points);
    free(places);
    return typical;
}

static void forget_slopes(struct power_fit *fit)
{
    memset(fit->slope, 0, fit->count * sizeof *fit->slope);
    for (size_t i = 0; i < fit->count; i++)
        fit->shifted[i] = (struct observation){fit->data[i].estimate};
}

/* The unknowns count from the centres of their priors, so the data get back what the way from there has
 * taken. */
static void linearise(struct power_fit *fit, const struct solution *solution, const double *parameters)
{
    const struct basis_view views[2] = {basis_open(&fit->fine), basis_open(&fit->coarse)};
    double *coefficients = allocate(solution->unknowns, sizeof *coefficients);
    for (size_t k = 0; k < solution->unknowns; k++)
        coefficients[k] = solution->size[k] * solution->mean[k];
    for (size_t i = 0; i < fit->count * POWER_CONSTANTS; i++) {
        const struct datum *datum = &fit->data[i / POWER_CONSTANTS];
        const size_t k = i % POWER_CONSTANTS;
        double slope = 0;
        for (int side = -1; side <= 1 && fit->width[k] > 0; side += 2) {
            double at[POWER_CONSTANTS];
            struct term terms[2];
            memcpy(at, fit->at, sizeof at);
            at[k] += side * DIFFERENCE_STEP * fit->width[k];
            curve_terms(fit, datum, at, parameters, terms);
            for (int f = 0; f < 2; f++)
                slope += side * terms[f].factor *
                         basis_sum(views[f], terms[f].x,
                                   coefficients + solution->first[f ? FUNCTION_H : FUNCTION_F]) /
                         (2 * DIFFERENCE_STEP * fit->width[k]);
        }
        const double decay = decay_of(fit, datum, fit->omega) - middle_decay(fit, fit->omega);
        fit->slope[i / POWER_CONSTANTS][k] = k != ALONG_F && k != ALONG_X ? slope
                                             : fabs(decay) > 1e-6         ? slope / decay
                                                                          : 0;
        fit->shifted[i / POWER_CONSTANTS].estimate.value += slope * (fit->at[k] - fit->origin[k]);
    }
    free(coefficients);
    basis_close(views[0]);
    basis_close(views[1]);
}

/* The misfit of the model itself at `at`, around which it is then linearised. */
static double visit(struct power_fit *fit, const double *sigmas, const double *parameters)
{
    struct solution solution;
    forget_slopes(fit);
    const bool ok = regression_solve(&fit->regression, sigmas, parameters, &solution);
    double misfit = ok ? solution.misfit : HUGE_VAL;
    for (size_t k = 0; k < POWER_CONSTANTS; k++)
        misfit +=
            fit->width[k] > 0 ? pow((fit->at[k] - fit->origin[k]) / prior_width(fit, k, parameters), 2) : 0;
    if (ok)
        linearise(fit, &solution, parameters);
    solution_free(&solution);
    return misfit;
}

/* Gauss and Newton's steps, each halved until it fits better. */
static void descend(struct power_fit *fit, const double *sigmas, const double *parameters)
{
    double misfit = visit(fit, sigmas, parameters);
    for (int step = 0; step < STEPS && isfinite(misfit); step++) {
        double from[POWER_CONSTANTS];
        double change[POWER_CONSTANTS] = {0};
        struct solution solution;
        const bool ok = regression_solve(&fit->regression, sigmas, parameters, &solution);
        for (size_t k = 0; ok && k < POWER_CONSTANTS; k++) {
            const size_t unknown = solution.first[FUNCTION_CONSTANTS + k];
            change[k] = solution.size[unknown] * solution.mean[unknown] - (fit->at[k] - fit->origin[k]);
        }
        solution_free(&solution);
        memcpy(from, fit->at, sizeof from);
        const double before = misfit;
        for (int halving = 0; halving <= HALVINGS && !(halving > 0 && misfit < before); halving++) {
            for (size_t k = 0; k < POWER_CONSTANTS; k++)
                fit->at[k] = from[k] + (halving < HALVINGS ? ldexp(change[k], -halving) : 0);
            misfit = visit(fit, sigmas, parameters);
        }
        if (before - misfit < 0.01)
            return;
    }
}

static struct prior logarithmic(struct prior prior, const struct request *request, size_t index)
{
    return request->given[index] ? (struct prior){log(fmax(request->value[index], 1e-300)), 0, 0} : prior;
}

static void set_priors(struct power_fit *fit, const struct request *request, const struct collapse *start)
{
    double scale[PARAMETER_LIMIT];
    request->ansatz->form->scales(fit->data, fit->count, scale);
    for (size_t k = 0; k <= ZETA; k++) {
        fit->at[k] = fit->origin[k] = start->best.parameters[k];
        fit->width[k] = start->free[k] ? scale[k] : 0;
    }
    for (size_t k = ZETA + 1; fit->corrected && k < POWER_CONSTANTS; k++)
        fit->width[k] = k < FIELD ? 1 : TAYLOR_WIDTH;
    fit->width[ALONG_X] *= fabs(fit->at[INV_NU]); /* an error in L moves x by 1/nu times as much */
    double reach = 1e-300;
    for (size_t i = 0; i < fit->count; i++)
        reach = fmax(reach, fabs(fit->data[i].t - fit->at[TC]));
    fit->unit = fmin(fmax(fabs(fit->at[TC]), LEAST_UNIT * reach), MOST_UNIT * reach);
    struct prior *prior = fit->regression.prior;
    prior[LOG_OMEGA] = fit->corrected ? logarithmic(OMEGA_PRIOR, request, OMEGA) : (struct prior){0};
    prior[LOG_CORRECTION] =
        fit->corrected ? logarithmic(CORRECTION_PRIOR, request, CORRECTION) : (struct prior){0};
    prior[STIFFNESS] = (struct prior){1, 1, 0.5};
    prior[KNEE] = (struct prior){log(lay_splines(fit, (const double[PARAMETERS]){0}, request->intervals) / 2),
                                 1.5, 0.5};
}

bool power_fit(const struct datum *data, size_t count, const struct request *request,
               const struct collapse *start, struct power_fit *fit, struct report *report)
{
    *fit =
        (struct power_fit){data, count, .smallest = data->size, .slope = allocate(count, sizeof *fit->slope),
                           .shifted = allocate(count, sizeof *fit->shifted)};
    for (size_t i = 0; i < count; i++)
        fit->middle += log(data[i].size) / (double)count;
    fit->middle = exp(fit->middle);
    fit->corrected = data[count - 1].size > fit->smallest &&
                     !(request->given[CORRECTION] && request->value[CORRECTION] == 0);
    fit->regression = (struct regression){fit->shifted,
                                          count,
                                          FUNCTION_H + 1,
                                          PARAMETERS,
                                          {[FUNCTION_F] = &fit->fine, [FUNCTION_H] = &fit->coarse},
                                          .wanted = FUNCTION_H,
                                          .terms = terms_of,
                                          .local_prior = local_prior_of,
                                          .context = fit};
    set_priors(fit, request, start);
    double parameters[PARAMETERS];
    for (size_t k = 0; k < PARAMETERS; k++)
        parameters[k] = fit->regression.prior[k].mean;
    double *sigmas = allocate(count, sizeof *sigmas);
    for (size_t i = 0; i < count; i++)
        sigmas[i] = hypot(data[i].estimate.error,
                          1e-4 * fit->height * pow(data[i].size / fit->middle, fit->at[ZETA]));
    bool ok = true;
    for (int round = 0; ok && round < ROUNDS; round++) {
        fit->omega = exp(parameters[LOG_OMEGA]);
        lay_splines(fit, parameters, request->intervals);
        descend(fit, sigmas, parameters);
        posterior_free(&fit->posterior);
        ok = posterior_find(&fit->regression, &fit->posterior, report);
        memcpy(parameters, posterior_parameters(&fit->posterior), sizeof parameters);
        memcpy(sigmas, fit->posterior.sigmas, count * sizeof *sigmas);
    }
    free(sigmas);
    return ok;
}

void power_fit_free(struct power_fit *fit)
{
    posterior_free(&fit->posterior);
    free(fit->slope);
    free(fit->shifted);
}

static size_t result_of(const struct power_fit *fit, size_t constant)
{
    return basis_size(&fit->fine) + constant;
}

static double mean_of(const struct power_fit *fit, size_t constant)
{
    return fit->origin[constant] + fit->posterior.mean[result_of(fit, constant)];
}

struct result power_fit_parameter(const struct power_fit *fit, size_t index)
{
    if (index <= ZETA) {
        struct functional functional = {0};
        functional.weight[result_of(fit, index)] = 1;
        struct result result = functional_result(functional, &fit->posterior);
        result.value += fit->origin[index];
        return result;
    }
    const struct result logarithm = functional_result(
        functional_of_parameter(&fit->posterior, index == OMEGA ? LOG_OMEGA : LOG_CORRECTION),
        &fit->posterior);
    struct result result = result_scaled(fit->corrected ? exp(logarithm.value) : 0, logarithm);
    result.value = fit->corrected ? exp(logarithm.value) : 0;
    return result;
}

/* Counting L from the middle scales both axes, by factors that have errors. */
struct result power_fit_curve(const struct power_fit *fit, double x)
{
    const struct posterior *posterior = &fit->posterior;
    const double decay = middle_decay(fit, fit->omega);
    const double u = x * pow(fit->middle, -mean_of(fit, INV_NU)) * exp(-decay * mean_of(fit, ALONG_X));
    const double factor = pow(fit->middle, -mean_of(fit, ZETA)) * exp(-decay * mean_of(fit, ALONG_F));
    struct functional functional = {0};
    struct functional slope = {0}; /* u df/du */
    functional_add_curve(&functional, posterior, u, factor);
    functional_add_curve(&slope, posterior, u * 1.001, factor / 0.002);
    functional_add_curve(&slope, posterior, u * 0.999, -factor / 0.002);
    const double value = functional_value(&functional, posterior, posterior->mean);
    functional.weight[result_of(fit, INV_NU)] =
        -functional_value(&slope, posterior, posterior->mean) * log(fit->middle);
    functional.weight[result_of(fit, ZETA)] = -value * log(fit->middle);
    functional.weight[result_of(fit, ALONG_X)] =
        -functional_value(&slope, posterior, posterior->mean) * decay;
    functional.weight[result_of(fit, ALONG_F)] = -value * decay;
    struct result result = functional_result(functional, posterior);
    result.value = value;
    return result;
}

struct term power_fit_term(const struct power_fit *fit, const struct datum *datum)
{
    double at[POWER_CONSTANTS];
    for (size_t k = 0; k < POWER_CONSTANTS; k++)
        at[k] = mean_of(fit, k);
    return (struct term){(datum->t - at[TC]) * pow(datum->size, at[INV_NU]) *
                             exp(stretch_at(fit, at, FIELD, datum->t)),
                         pow(datum->size, at[ZETA])};
}

double power_fit_residual(const struct power_fit *fit, size_t index)
{
    return fit->shifted[index].estimate.value - fit->posterior.fitted[index];
}

double power_fit_analytic_size(const struct power_fit *fit)
{
    double largest = 0;
    for (size_t i = 0; i < fit->count; i++)
        largest = fmax(largest, fmax(fabs(stretch_at(fit, fit->at, FIELD, fit->data[i].t)),
                                     fabs(stretch_at(fit, fit->at, AMPLITUDE, fit->data[i].t))));
    return largest;
}
