#include "fit/best/best.h"

#include "base/memory.h"
#include "fit/best/priors.h"

#include <stdlib.h>
#include <string.h>

enum { FINE_INTERVALS = 48, COARSE_INTERVALS = 20, COARSEST_INTERVALS = 6 };

/* In u: room for x to grow with the parameters. */
static const double MARGIN = 0.6;

/* Steps of ln |theta|: the last of a search, and their sum from which on the parameters are sought again. */
enum { MOST_STEPS = 30 };
static const double SETTLED = 3e-3, MOVED = 0.25;

static const double POOR_FIT = 2; /* in chi^2 per degree of freedom */

struct window {
    const struct best *best;
    const struct request *request;
    const double *parameters;
};

/* A film must keep some thickness, and a finite x. */
static double place_of(const struct best *best, const struct datum *datum, double size,
                       const double *parameters, struct term term)
{
    const double thickness = size + parameters[BEST_MODELS + datum->model * MODEL_PARAMETERS + MODEL_LS];
    return thickness > 0.5 ? asinh(term.x / best->knee) : (double)NAN;
}

static double film_place(const struct best *best, const struct datum *datum, double size,
                         const double *parameters)
{
    return place_of(best, datum, size, parameters, best_film_term(best, datum, size, parameters));
}

static double best_direction(const struct best *best)
{
    return best->shape.sign != 0 ? best->shape.sign : 1;
}

static bool terms_of(const void *context, size_t index, const double *parameters, struct design *design)
{
    const struct best *best = context;
    const struct datum *datum = &best->data.items[index];
    const size_t orders = best_orders(best);
    for (int film = 0; film < (datum->size2 > 0 ? 2 : 1); film++) {
        const double size = film ? datum->size2 : datum->size;
        const double sign = film ? -1 : 1;
        const struct term term = best_film_term(best, datum, size, parameters);
        const double u = place_of(best, datum, size, parameters, term);
        if (!isfinite(u))
            return false;
        design_add(design, FUNCTION_THETA, u, sign * best_direction(best) * term.factor);
        if (best->wall_slope)
            design_add_known(design, sign * term.factor * wall_slope_value(best->wall_slope, term.x) *
                                         best_wall_exponent(best) *
                                         log1p(parameters[BEST_MODELS + MODEL_LS] / size));

        /* The corrections keep their weights from the start. Otherwise small ones would argue for whatever
         * parameters shrink their prior. */
        const struct term start = best_film_term(best, datum, size, best->start);
        const double thickness = size + best->start[BEST_MODELS + datum->model * MODEL_PARAMETERS + MODEL_LS];
        design_add(design, FUNCTION_ASPECT, u,
                   sign * start.factor * best_aspect_weight(best, start.x, thickness / datum->side));
        const double unit = sign * start.factor * best_correction_unit(best, start.x);
        for (size_t order = 0; order < orders; order++)
            design_add(design, FUNCTION_CORRECTIONS + datum->model * ORDERS + order, u,
                       unit * pow(thickness, -best_power(best, datum->model, order, parameters)));
    }
    return true;
}

/* The splines are finest among the thin films' x, and reach as far as the thick films'. */
static bool lay_splines(struct best *best, const double *parameters, size_t intervals)
{
    double *own = allocate(best->data.count, sizeof *own);
    double low = 0;
    double high = 0;
    double tallest = -HUGE_VAL;
    bool ok = true;
    best->tallest = best->data.items;
    best->thickest = 0;
    for (size_t i = 0; ok && i < best->data.count; i++) {
        const struct datum *datum = &best->data.items[i];
        const double far = film_place(best, datum, fmax(datum->size, datum->size2), parameters);
        own[i] = film_place(best, datum, datum->size, parameters);
        ok = isfinite(own[i]) && isfinite(far);
        low = fmin(low, far);
        high = fmax(high, far);
        const double sure = (fabs(datum->estimate.value) - 3 * datum->estimate.error) /
                            best_own_term(best, datum, parameters).factor;
        best->tallest = sure > tallest ? datum : best->tallest;
        tallest = fmax(tallest, sure);
        best->thickest = fmax(best->thickest, datum->size);
    }
    if (ok) {
        best->fine = basis_around(own, best->data.count, low - MARGIN, high + MARGIN,
                                  intervals ? intervals : FINE_INTERVALS);
        best->coarse = basis_around(own, best->data.count, low - MARGIN, high + MARGIN, COARSE_INTERVALS);
        best->coarsest = basis_around(own, best->data.count, low - MARGIN, high + MARGIN, COARSEST_INTERVALS);
    }
    free(own);
    return ok;
}

/* Lays the priors at these parameters, and finds the shape that is likeliest there. */
static bool adapt(void *owner, const double *parameters, const double *sigmas)
{
    struct best *best = owner;
    struct regression *regression = &best->regression;
    if (parameters)
        best_move_start(best, parameters);
    double moved = 0;
    double step = HUGE_VAL;
    for (int i = 0; i < MOST_STEPS && step > SETTLED; i++) {
        struct solution solution;
        double coefficients[COEFFICIENT_LIMIT];
        step = 0;
        if (regression_solve(regression, sigmas, best->start, &solution)) {
            for (size_t k = 0; k < basis_size(&best->fine); k++)
                coefficients[k] = solution_coefficient(&solution, k);
            step = shape_improve(&best->shape, coefficients);
        }
        solution_free(&solution);
        regression->restraint_count = best->shape.restraint_count;
        moved += step;
    }
    return moved > MOVED;
}

static void begin_shape(struct best *best, const double *parameters)
{
    best->shape = shape_of(&best->data, best->knee);
    best->shape.sign *= !best->shapeless;
    best->regression.logarithmic = best->shape.sign != 0;
    best->regression.adapt = best->regression.logarithmic ? adapt : NULL;
    best->regression.owner = best;
    best->regression.restraints = best->shape.restraints;
    best->regression.restraint_count = 0;
    if (!best->regression.logarithmic)
        return;
    memmove(best->start, parameters, best->regression.parameters * sizeof *parameters);
    shape_begin(&best->shape, &best->fine, best_tallest_point(best));
}

static bool is_in_window(const struct datum *datum, const void *context)
{
    const struct window *window = context;
    const double x = best_own_term(window->best, datum, window->parameters).x;
    return !(x < window->request->low || x > window->request->high);
}

/* Fits the data that these parameters put into the window. */
static bool fit_window(struct best *best, const struct data *data, const struct request *request,
                       const double *parameters, struct report *report)
{
    best->data = data_select(data, is_in_window, &(struct window){best, request, parameters});
    best->regression.observations = best->observations =
        allocate(best->data.count, sizeof *best->observations);
    for (size_t i = 0; i < best->data.count; i++)
        best->observations[i] =
            (struct observation){best->data.items[i].estimate, best->data.items[i].common};
    best->regression.count = best->data.count;
    if (best->data.count == 0)
        return FAIL(report, "there are no points in the window");
    if (!lay_splines(best, parameters, request->intervals))
        return FAIL(report, "the given parameters make a correction factor negative or infinite");
    begin_shape(best, parameters);
    return posterior_find(&best->regression, &best->posterior, report);
}

/* A strip's other three orders leave room enough without eta. */
static const struct basis *basis_of_order(const struct best *best, size_t order)
{
    if (order == ORDER_ETA)
        return system_dimension(best->data.systems) == 2 ? NULL : &best->coarsest;
    return order < best_orders(best) ? &best->coarse : NULL;
}

static bool fit_as(const struct data *data, const struct request *request, bool shapeless, struct best *best,
                   struct report *report)
{
    *best = (struct best){.data = *data,
                          .wall_slope = request->wall_slope,
                          .shapeless = shapeless,
                          .regression = {.functions = FUNCTION_CORRECTIONS + ORDERS * data->models,
                                         .parameters = BEST_MODELS + MODEL_PARAMETERS * data->models,
                                         .wanted = 1,
                                         .terms = terms_of,
                                         .local_prior = best_local_prior,
                                         .context = best}};
    best->regression.basis[FUNCTION_THETA] = &best->fine;
    best->regression.basis[FUNCTION_ASPECT] = &best->coarse;
    for (size_t k = 0; k < ORDERS * data->models; k++)
        best->regression.basis[FUNCTION_CORRECTIONS + k] = basis_of_order(best, k % ORDERS);
    best_set_priors(best, request);
    for (size_t k = 0; k < best->regression.parameters; k++)
        best->start[k] = best->regression.prior[k].mean;
    if (!fit_window(best, data, request, best->start, report))
        return false;
    if (isfinite(request->low) || isfinite(request->high)) { /* the window is in the fitted x */
        double parameters[DIMENSION_LIMIT];
        memcpy(parameters, posterior_parameters(&best->posterior),
               best->regression.parameters * sizeof *parameters);
        best_free(best);
        if (!fit_window(best, data, request, parameters, report))
            return false;
    }
    best->low = HUGE_VAL;
    best->high = -HUGE_VAL;
    for (const struct datum *datum = best->data.items; datum < best->data.items + best->data.count; datum++) {
        best->low = fmin(best->low, best_own_term(best, datum, NULL).x);
        best->high = fmax(best->high, best_own_term(best, datum, NULL).x);
    }
    return true;
}

/* A shape that does not suit the rows is given up, if they clearly fit better without. */
static bool fit_once(const struct data *data, const struct request *request, struct best *best,
                     struct report *report)
{
    if (!fit_as(data, request, false, best, report))
        return false;
    const double chi2 = best->posterior.chi2;
    if (!best->regression.logarithmic || !(chi2 > POOR_FIT * fmax(best->posterior.freedom, 10)))
        return true;
    best_free(best);
    if (fit_as(data, request, true, best, report) && POOR_FIT * best->posterior.chi2 < chi2)
        return true;
    best_free(best);
    return fit_as(data, request, false, best, report);
}

static bool fit_with_constants(const struct data *data, const struct request *request, struct best *best,
                               struct report *report)
{
    if (!fit_once(data, request, best, report))
        return false;
    if (!best_may_conflict(best))
        return true;
    struct knowledge less = {.widening = request->knowledge->widening};
    struct request wider = *request;
    struct best unbiased;
    wider.knowledge = &less;
    const bool refuted = fit_once(data, &wider, &unbiased, &(struct report){0}) &&
                         best_warn_of_conflicts(best, &unbiased, report);
    best_free(&unbiased);
    if (!refuted)
        return true;
    memcpy(less.given, request->knowledge->given, sizeof less.given);
    best_free(best);
    return fit_once(data, &wider, best, report);
}

bool best_fit(const struct data *data, const struct request *request, struct best *best,
              struct report *report)
{
    if (!fit_with_constants(data, request, best, report))
        return false;
    if (best->shape.refuted || best->shapeless)
        report_warning(
            report,
            "the rows %s for %s walls in a wide film, so the fit does without that sign and those tails",
            best->shape.refuted ? "clearly lack the sign that theory gives"
                                : "do not suit the shape that theory gives",
            data->systems->bc->name);
    return true;
}

void best_free(struct best *best)
{
    posterior_free(&best->posterior);
    free(best->data.items);
    free(best->observations);
    best->observations = NULL;
    best->posterior = (struct posterior){0};
    best->data.items = NULL;
}

static struct result unknown_at(const struct best *best, double x)
{
    return functional_result(functional_of_curve(&best->posterior, asinh(x / best->knee)), &best->posterior);
}

static double response_to(const struct best *best, struct result f)
{
    const double error = fmax(result_total_error(f), 1e-100);
    return best->shape.sign * exp(f.value) * shape_relative_error(error) / error;
}

double best_response(const struct best *best, double x)
{
    return best->regression.logarithmic ? response_to(best, unknown_at(best, x)) : 1;
}

struct functional best_functional(const struct best *best, double x)
{
    struct functional functional = {0};
    functional_add_curve(&functional, &best->posterior, asinh(x / best->knee), best_response(best, x));
    return functional;
}

struct result best_curve(const struct best *best, double x)
{
    const struct result f = unknown_at(best, x);
    if (!best->regression.logarithmic)
        return f;
    struct result theta = result_scaled(response_to(best, f), f);
    theta.value = best->shape.sign * exp(f.value);
    return theta;
}

struct peak best_peak(const struct best *best)
{
    struct peak peak =
        posterior_peak(&best->posterior, asinh(best->low / best->knee), asinh(best->high / best->knee));
    const double u = peak.x.value;
    peak.x = result_scaled(best->knee * cosh(u), peak.x);
    peak.x.value = best->knee * sinh(u);
    peak.height = isnan(u) ? peak.height : best_curve(best, peak.x.value);
    return peak;
}

struct result best_parameter(const struct best *best, size_t model, size_t index)
{
    return functional_result(
        functional_of_parameter(&best->posterior, BEST_MODELS + model * MODEL_PARAMETERS + index),
        &best->posterior);
}
