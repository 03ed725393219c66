#include "collapse/best/setup.h"

#include "base/memory.h"
#include "collapse/best/curve.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"

#include <gsl/gsl_math.h>

enum { FINE_INTERVALS = 48, COARSE_INTERVALS = 18 };

static const double MARGIN = 0.5; /* in u: room for x to grow with the parameters */

/* Puts the known constants of `model` into `own`, the priors of its MODEL_ parameters. A measured constant
 * replaces a prior that is wider, and one from the user replaces any. */
static void apply_known(struct best *best, size_t model, const struct known_constants *known_constants,
                        struct prior *own)
{
    _Static_assert((int)KNOWN_LS == MODEL_LS && (int)KNOWN_G_TAU == MODEL_G_TAU &&
                       (int)KNOWN_XI0 == MODEL_X_SCALE,
                   "in order");
    const struct constants constants = scaling_constants(&best->data.systems[model]);
    for (enum known k = 0; k < KNOWNS; k++) {
        const struct known_value known = known_constant(known_constants, &best->data.systems[model], k);
        const double mean = k == KNOWN_XI0 ? log(constants.xi0 / known.value) / constants.nu : known.value;
        const double width = known.error / (k == KNOWN_XI0 ? known.value * constants.nu : 1);
        if (!known.given && !(known.error > 0 && width < own[k].width && best->boundary.bc))
            continue;
        own[k] = (struct prior){mean, width, known.given ? 0 : best_priors.constant_bias * own[k].width,
                                HYPER_BIAS};
        best->known[model][k] = known;
        if (!known.given)
            best->regression.hyper[HYPER_BIAS] = (struct prior){0, best_priors.log_constant_bias};
    }
}

/* The prior of a correction whose natural size is `size`. Through HYPER_SIZE, the data may revise the sizes
 * of all such corrections at once. */
static struct prior of_series(double size)
{
    const double least = best_priors.least_size;
    return (struct prior){0, size * least, size * sqrt(1 - least * least), HYPER_SIZE};
}

static void set_model(struct best *best, size_t model, const struct request *request)
{
    const struct system *system = &best->data.systems[model];
    const double widening = request->known_constants->widening;
    const double xi0_error = system_dimension(system) == 2 || !isnan(system->override.xi0)
                                 ? best_priors.given_xi0 * (best->data.models > 1)
                                 : system->model->xi0_error;
    const double thermal =
        fmax(fabs(cos(system->setting[SETTING_RAY] * M_PI / 180)), best_priors.least_thermal_part);
    struct prior *own = best->regression.parameter + best_parameter_index(model, 0);
    const struct boundary_priors boundary = best->boundary.bc ? boundary_priors_of(system) : best->boundary;
    best->own[model] = boundary;
    own[MODEL_LS] = (struct prior){boundary.shift, boundary.shift_error};
    own[MODEL_G_TAU] = (struct prior){0, best_priors.g_tau * thermal};
    own[MODEL_X_SCALE] = (struct prior){0, xi0_error / scaling_constants(system).nu};
    apply_known(best, model, request->known_constants, own);
    for (size_t k = 0; k < MODEL_AMPLITUDE; k++)
        own[k].width *= widening;
    if (request->given[LS] && !request->free[LS])
        own[MODEL_LS] = (struct prior){request->value[LS]};
    if (request->given[G_TAU] && !request->free[G_TAU])
        own[MODEL_G_TAU] = (struct prior){request->value[G_TAU]};

    const double means[BEST_MODELS] = {[BEST_OMEGA] = best->regression.parameter[BEST_OMEGA].mean};
    for (int order = 0; order < RESCALING_ORDERS; order++) {
        const double power = best_power(best, model, (enum order)order, means);
        const double size = widening * best_priors.rescaling * pow(boundary.length, power);
        struct prior prior = of_series(size);
        /* The order omega has a coupling of its own, so small lattice terms do not make it small. What an
         * improved model has left of it is in its function c. */
        if (order == ORDER_PHI)
            prior = best->improved[model] ? (struct prior){0}
                                          : (struct prior){0, size, prior.scaled_width, prior.hyper};
        own[MODEL_AMPLITUDE + order] = own[MODEL_STRETCH + order] = prior;
    }
    for (size_t order = 0; order < best->order_count; order++)
        best->regression.function[best_function_index(best, model, order)] =
            (struct function){&best->coarse, of_series(widening)};
}

static void choose_orders(struct best *best)
{
    const struct system *system = best->data.systems;
    for (enum order order = 0; order < ORDERS; order++)
        if (order <= ORDER_ETA ||
            (order == ORDER_TUNING ? surface_of(system) == SURFACE_SPECIAL : system_has_scaled_wall(system)))
            best->orders[best->order_count++] = order;
}

/* Sets y_h1, the prior of omega, and which models count as improved. The disorder of a neutral random wall
 * dies away as l^(2 y_h1 - 2), which is slower than any other correction. */
static void set_exponents(struct best *best)
{
    const struct system *system = best->data.systems;
    best->wall_exponent = log2(scaling_field_scales(system, 2).surface);
    const double disorder = pattern_is_neutral(system) ? 2 - 2 * best->wall_exponent : (double)NAN;
    const double omega = fmin(scaling_constants(system).omega, disorder);
    best->regression.parameter[BEST_OMEGA] =
        isnan(omega) ? (struct prior){best_priors.unknown_omega, best_priors.unknown_omega_error}
                     : (struct prior){omega};
    for (size_t model = 0; model < best->data.models; model++)
        best->improved[model] = system_is_improved(&best->data.systems[model]) && !pattern_is_neutral(system);
}

/* The typical film, whose thickness is the geometric mean over the data of one model. An improved model is
 * preferred, since its constants are known best. */
static struct datum typical_film(const struct best *best)
{
    size_t model = 0;
    for (size_t m = best->data.models; m-- > 0;)
        model = best->improved[m] ? m : model;
    double sum = 0;
    double count = 0;
    for (const struct datum *datum = best->data.items; datum < best->data.items + best->data.count; datum++) {
        sum += datum->model == model ? log(datum->size) : 0;
        count += datum->model == model;
    }
    const struct system *system = &best->data.systems[model];
    const struct constants constants = scaling_constants(system);
    const double size = count > 0 ? exp(sum / count) : best->data.items->size;
    return (struct datum){.size = size,
                          .t = pow(size / constants.xi0, 1 / constants.nu),
                          .dimension = system_dimension(system),
                          .nu = constants.nu,
                          .model = model};
}

/* Sets the two spline bases, which reach as far as the thick films' x for the parameters `means`. Returns the
 * x, and roughly the |theta| as the factor, of the datum that is largest after three errors are subtracted.
 * The x is NAN if a film has no thickness. */
static struct curve_term lay_splines(struct best *best, const double *means, size_t intervals)
{
    struct curve_term largest = {0};
    double surest = -HUGE_VAL;
    double low = curve_u(best, 0);
    double high = low;
    for (const struct datum *datum = best->data.items; datum < best->data.items + best->data.count; datum++) {
        const struct curve_term own = best_film_term(best, datum, datum->size, means);
        const double far =
            curve_u(best, best_film_term(best, datum, fmax(datum->size, datum->size2), means).x);
        if (!isfinite(own.x * far))
            return (struct curve_term){(double)NAN};
        low = fmin(low, far);
        high = fmax(high, far);
        const double factor =
            own.factor * (datum->size2 > 0 ? 1 - pow(datum->size / datum->size2, datum->dimension) : 1);
        const double sure =
            (fabs(datum->estimate.value) - 3 * hypot(datum->estimate.error, datum->systematic)) / factor;
        if (sure > surest)
            largest = (struct curve_term){
                own.x,
                fmax(gsl_hypot3(datum->estimate.value, datum->estimate.error, datum->systematic), 1e-12) /
                    factor};
        surest = fmax(surest, sure);
    }
    best->fine = curve_basis(best, low - MARGIN, high + MARGIN, intervals ? intervals : FINE_INTERVALS);
    best->coarse = curve_basis(best, low - MARGIN, high + MARGIN, COARSE_INTERVALS);
    return largest;
}

bool best_set_up(struct best *best, const struct request *request, struct report *report)
{
    const double widening = request->known_constants->widening;
    struct regression *regression = &best->regression;
    best->observations = allocate(best->data.count, sizeof *best->observations);
    for (size_t i = 0; i < best->data.count; i++)
        best->observations[i] =
            (struct observation){best->data.items[i].estimate, best->data.items[i].systematic};
    choose_orders(best);
    *regression = (struct regression){.observations = best->observations,
                                      .count = best->data.count,
                                      .resolution = best_priors.resolution,
                                      .parameters = best_parameter_index(best->data.models, 0),
                                      .functions = best_function_index(best, best->data.models, 0),
                                      .hypers = BEST_HYPERS,
                                      .omitted = of_series(widening),
                                      .predict = best_predict,
                                      .place = best_place,
                                      .context = best};
    regression->hyper[HYPER_SIZE] =
        (struct prior){-gsl_pow_2(best_priors.log_size) / 2, best_priors.log_size};
    regression->function[FUNCTION_WIDTH] = regression->function[FUNCTION_WIDTH_MASS] =
        (struct function){&best->coarse, {0, widening * best_priors.width}};
    set_exponents(best);
    best->reference = typical_film(best);
    for (size_t model = 0; model < best->data.models; model++)
        set_model(best, model, request);

    double means[SCALAR_LIMIT];
    for (size_t k = 0; k < SCALAR_LIMIT; k++)
        means[k] = regression->parameter[k].mean;
    best->nominal = best_film_term(best, &best->reference, best->reference.size, means);
    const struct curve_term largest = lay_splines(best, means, request->intervals);
    if (isnan(largest.x))
        return FAIL(report, "the given parameters make a correction factor negative or infinite");
    curve_set_priors(best, largest);
    return true;
}
