#include "fit/best/best.h"

#include "base/memory.h"
#include "fit/best/priors.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>
#include <string.h>

enum { FINE_INTERVALS = 48, COARSE_INTERVALS = 20 };

/* In u: room for x to grow with the parameters. */
static const double MARGIN = 0.6;

static const double CONFLICT = 2.5; /* in total errors */

struct window {
    const struct best *best;
    const struct request *request;
    const double *parameters;
};

/* A film must keep some thickness, and a finite x. */
static double film_place(const struct best *best, const struct datum *datum, double size,
                         const double *parameters)
{
    const double thickness = size + parameters[BEST_MODELS + datum->model * MODEL_PARAMETERS + MODEL_LS];
    return thickness > 0.5 ? asinh(best_film_term(best, datum, size, parameters).x / best->knee)
                           : (double)NAN;
}

static bool terms_of(const void *context, size_t index, const double *parameters, struct design *design)
{
    const struct best *best = context;
    const struct datum *datum = &best->data.items[index];
    for (int film = 0; film < (datum->size2 > 0 ? 2 : 1); film++) {
        const double size = film ? datum->size2 : datum->size;
        const double sign = film ? -1 : 1;
        const double u = film_place(best, datum, size, parameters);
        if (!isfinite(u))
            return false;
        design_add(design, FUNCTION_THETA, u, sign * best_film_term(best, datum, size, parameters).factor);

        /* The corrections keep their weights from the start. Otherwise small ones would argue for whatever
         * parameters shrink their prior. */
        const struct term start = best_film_term(best, datum, size, best->start);
        const double thickness = size + best->start[BEST_MODELS + datum->model * MODEL_PARAMETERS + MODEL_LS];
        design_add(design, FUNCTION_ASPECT, u,
                   sign * start.factor * best_aspect_weight(best, start.x, thickness / datum->side));
        for (size_t order = 0; order < ORDERS; order++)
            design_add(design, FUNCTION_CORRECTIONS + datum->model * ORDERS + order, u,
                       sign * start.factor *
                           pow(thickness, -best_power(best, datum->model, order, parameters)));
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
    }
    if (ok) {
        best->fine = basis_around(own, best->data.count, low - MARGIN, high + MARGIN,
                                  intervals ? intervals : FINE_INTERVALS);
        best->coarse = basis_around(own, best->data.count, low - MARGIN, high + MARGIN, COARSE_INTERVALS);
    }
    free(own);
    return ok;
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
    return posterior_find(&best->regression, &best->posterior, report);
}

static bool fit_once(const struct data *data, const struct request *request, struct best *best,
                     struct report *report)
{
    *best = (struct best){.data = *data,
                          .regression = {.functions = FUNCTION_CORRECTIONS + ORDERS * data->models,
                                         .parameters = BEST_MODELS + MODEL_PARAMETERS * data->models,
                                         .wanted = 1,
                                         .terms = terms_of,
                                         .local_prior = best_local_prior,
                                         .context = best}};
    for (size_t f = 0; f < best->regression.functions; f++)
        best->regression.basis[f] = f == FUNCTION_THETA ? &best->fine : &best->coarse;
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

static size_t parameter_of(size_t index)
{
    return BEST_MODELS + index / KNOWNS * MODEL_PARAMETERS + index % KNOWNS;
}

/* A cheap sign that the forces may contradict a known constant. In a Gaussian fit, the shift from a prior's
 * mean has the variance by which the data have narrowed the prior. A user's prior may be too narrow to show
 * that. */
static bool may_conflict(const struct best *best)
{
    bool may = false;
    for (size_t i = 0; i < best->data.models * KNOWNS; i++) {
        const struct known_value known = best->known[i / KNOWNS][i % KNOWNS];
        const struct prior prior = best->regression.prior[parameter_of(i)];
        const struct result fitted = best_parameter(best, i / KNOWNS, i % KNOWNS);
        const double narrowing =
            fmax(gsl_pow_2(prior.width) - gsl_pow_2(result_total_error(fitted)), gsl_pow_2(prior.width / 5));
        may |= known.given || (known.error > 0 && fabs(fitted.value - prior.mean) > 2 * sqrt(narrowing));
    }
    return may;
}

/* Warns of each known constant that a fit without them contradicts. Returns whether a measured one is among
 * those. Forces cannot tell xi0. */
static bool warn_of_conflicts(const struct best *best, const struct best *unbiased,
                              const struct report *report)
{
    bool measured = false;
    for (size_t i = 0; i < best->data.models * KNOWNS; i++) {
        const struct known_value known = best->known[i / KNOWNS][i % KNOWNS];
        const struct prior prior = best->regression.prior[parameter_of(i)];
        const struct result fitted = best_parameter(unbiased, i / KNOWNS, i % KNOWNS);
        const double distance =
            fabs(fitted.value - prior.mean) / hypot(prior.width, result_total_error(fitted));
        if (!(known.error > 0 && prior.width > 0 && distance > CONFLICT) || i % KNOWNS == KNOWN_XI0)
            continue;
        report_warning(report, "the forces disagree by %.1f errors with the %s %s = %.4g +- %.2g%s", distance,
                       known.given ? "prior" : "measured", known_names[i % KNOWNS], known.value, known.error,
                       known.given ? "" : ", so the fit does without the measured constants");
        measured |= !known.given;
    }
    return measured;
}

bool best_fit(const struct data *data, const struct request *request, struct best *best,
              struct report *report)
{
    if (!fit_once(data, request, best, report))
        return false;
    if (!may_conflict(best))
        return true;
    struct knowledge less = {.widening = request->knowledge->widening};
    struct request wider = *request;
    struct best unbiased;
    wider.knowledge = &less;
    const bool refuted =
        fit_once(data, &wider, &unbiased, &(struct report){0}) && warn_of_conflicts(best, &unbiased, report);
    best_free(&unbiased);
    if (!refuted)
        return true;
    memcpy(less.given, request->knowledge->given, sizeof less.given);
    best_free(best);
    return fit_once(data, &wider, best, report);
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

struct functional best_functional(const struct best *best, double x)
{
    return functional_of_curve(&best->posterior, asinh(x / best->knee));
}

struct result best_curve(const struct best *best, double x)
{
    return functional_result(best_functional(best, x), &best->posterior);
}

struct peak best_peak(const struct best *best)
{
    struct peak peak =
        posterior_peak(&best->posterior, asinh(best->low / best->knee), asinh(best->high / best->knee));
    const double u = peak.x.value;
    peak.x = result_scaled(best->knee * cosh(u), peak.x);
    peak.x.value = best->knee * sinh(u);
    return peak;
}

struct result best_parameter(const struct best *best, size_t model, size_t index)
{
    return functional_result(
        functional_of_parameter(&best->posterior, BEST_MODELS + model * MODEL_PARAMETERS + index),
        &best->posterior);
}
