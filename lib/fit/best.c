#include "fit/best.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FINE_INTERVALS = 48, COARSE_INTERVALS = 20 };

/* In u: room for x to grow with the parameters. */
static const double MARGIN = 0.6;

struct window {
    const struct best *best;
    const struct request *request;
    const double *parameters;
};

/* One film: its x, and its factor l^-d in the units of the datum. */
static struct term film_term(const struct best *best, const struct datum *datum, double size,
                             const double *parameters, double *thickness)
{
    const double *own = parameters + BEST_MODELS + datum->model * MODEL_PARAMETERS;
    *thickness = size + own[MODEL_LS];
    const double ratio = *thickness / datum->size;
    const double leading = pow(*thickness, -best_largest_power(best, datum->model, parameters));
    const double stretch =
        exp(own[MODEL_G_TAU] * datum->tau + own[MODEL_X_SCALE] + own[MODEL_STRETCH] * leading);
    return (struct term){datum->t * pow(ratio, 1 / datum->nu) * stretch,
                         pow(ratio, -datum->dimension) * exp(own[MODEL_AMPLITUDE] * leading)};
}

struct term best_own_term(const struct best *best, const struct datum *datum, const double *parameters)
{
    double thickness = 0;
    return film_term(best, datum, datum->size,
                     parameters ? parameters : posterior_parameters(&best->posterior), &thickness);
}

static size_t shares_of(const void *context, const struct datum *datum, const double *parameters,
                        struct share shares[SHARE_LIMIT])
{
    const struct best *best = context;
    size_t count = 0;
    for (int film = 0; film < (datum->size2 > 0 ? 2 : 1); film++) {
        const double size = film ? datum->size2 : datum->size;
        const double sign = film ? -1 : 1;
        double thickness = 0;
        const struct term term = film_term(best, datum, size, parameters, &thickness);
        const double u = asinh(term.x / best->knee);
        if (!(thickness > 0.5) || !isfinite(u))
            return 0;
        shares[count++] = (struct share){FUNCTION_THETA, u, sign * term.factor};

        /* The corrections keep their weights from the start. Otherwise small ones would argue for whatever
         * parameters shrink their prior. */
        const struct term start = film_term(best, datum, size, best->start, &thickness);
        const double factor = sign * start.factor;
        shares[count++] = (struct share){FUNCTION_ASPECT, u,
                                         factor * best_aspect_weight(best, start.x, thickness / datum->side)};
        for (size_t order = 0; order < ORDERS; order++)
            shares[count++] =
                (struct share){FUNCTION_CORRECTIONS + datum->model * ORDERS + order, u,
                               factor * pow(thickness, -best_power(best, datum->model, order, parameters))};
    }
    return count;
}

/* The splines are finest among the thin films' x, and reach as far as the thick films'. */
static bool lay_splines(struct best *best, const double *parameters, size_t intervals)
{
    double *own = allocate(best->data.count, sizeof *own);
    double low = 0;
    double high = 0;
    double tallest = -HUGE_VAL;
    size_t count = 1;
    best->tallest = best->data.items;
    for (size_t i = 0; count > 0 && i < best->data.count; i++) {
        const struct datum *datum = &best->data.items[i];
        struct share shares[SHARE_LIMIT];
        count = shares_of(best, datum, parameters, shares);
        for (size_t k = 0; k < count; k++) {
            own[i] = shares[0].u;
            low = fmin(low, shares[k].u);
            high = fmax(high, shares[k].u);
        }
        const double sure = (fabs(datum->estimate.value) - 3 * datum->estimate.error) /
                            best_own_term(best, datum, parameters).factor;
        best->tallest = sure > tallest ? datum : best->tallest;
        tallest = fmax(tallest, sure);
    }
    best->fine = basis_around(own, best->data.count, low - MARGIN, high + MARGIN,
                              intervals ? intervals : FINE_INTERVALS);
    best->coarse = basis_around(own, best->data.count, low - MARGIN, high + MARGIN, COARSE_INTERVALS);
    free(own);
    return count > 0;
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
    best->regression.data = best->data.items;
    best->regression.count = best->data.count;
    if (best->data.count == 0)
        return FAIL(report, "there are no points in the window");
    if (!lay_splines(best, parameters, request->intervals))
        return FAIL(report, "the given parameters make a correction factor negative or infinite");
    return posterior_find(&best->regression, &best->posterior, report);
}

bool best_fit(const struct data *data, const struct request *request, struct best *best,
              struct report *report)
{
    *best = (struct best){.data = *data,
                          .regression = {.functions = FUNCTION_CORRECTIONS + ORDERS * data->models,
                                         .parameters = BEST_MODELS + MODEL_PARAMETERS * data->models,
                                         .wanted = 1,
                                         .shares = shares_of,
                                         .belief = best_belief,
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

void best_free(struct best *best)
{
    posterior_free(&best->posterior);
    free(best->data.items);
    best->posterior = (struct posterior){0};
    best->data.items = NULL;
}

struct reading best_curve(const struct best *best, double x)
{
    return posterior_curve(&best->posterior, asinh(x / best->knee));
}

struct peak best_peak(const struct best *best)
{
    struct peak peak =
        posterior_peak(&best->posterior, asinh(best->low / best->knee), asinh(best->high / best->knee));
    const double u = peak.x.value;
    peak.x = reading_scaled(best->knee * cosh(u), peak.x);
    peak.x.value = best->knee * sinh(u);
    return peak;
}

struct reading best_parameter(const struct best *best, size_t model, size_t index)
{
    return posterior_parameter(&best->posterior, BEST_MODELS + model * MODEL_PARAMETERS + index);
}
