#include "collapse/best/model.h"

#include "collapse/best/curve.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"

#include <gsl/gsl_math.h>

size_t best_parameter_index(size_t model, size_t parameter)
{
    return BEST_MODELS + model * MODEL_PARAMETERS + parameter;
}

size_t best_function_index(const struct best *best, size_t model, size_t order)
{
    return FUNCTION_ORDERS + model * best->order_count + order;
}

/* The power of term number `n` of the series, counted from 1. That is omega and then 2, 3, ... in an improved
 * model. In any other it is n omega, and those multiples stand in for the whole powers too. */
static double series_power(const struct best *best, size_t model, double n, const double *parameters)
{
    const double omega = parameters[BEST_OMEGA];
    return n == 1 ? fmin(omega, 2) : n * (best->improved[model] ? 1 : fmin(omega, 1));
}

double best_power(const struct best *best, size_t model, enum order order, const double *parameters)
{
    /* The wall's scaling field also depends on tau, which gives the similar power 1/nu. */
    if (order == ORDER_WALL_FIELD)
        return fmin(2 * best->wall_exponent, 1 / best->reference.nu);
    return order == ORDER_WALL_SHIFT ? 1 : series_power(best, model, (double)order + 1, parameters);
}

struct curve_term best_film_term(const struct best *best, const struct datum *datum, double size,
                                 const double *parameters)
{
    const double *own = parameters + best_parameter_index(datum->model, 0);
    const double l = size + own[MODEL_LS] > 0.5 ? size + own[MODEL_LS] : (double)NAN;
    const double log_ratio = log(l / datum->size);
    double log_x = log_ratio / datum->nu + own[MODEL_G_TAU] * datum->tau + own[MODEL_X_SCALE];
    double log_factor = -datum->dimension * log_ratio;
    for (int order = 0; order < RESCALING_ORDERS; order++) {
        const double decay = pow(l, -best_power(best, datum->model, (enum order)order, parameters));
        log_x += own[MODEL_STRETCH + order] * decay;
        log_factor += own[MODEL_AMPLITUDE + order] * decay;
    }
    return (struct curve_term){datum->t * exp(log_x), exp(log_factor)};
}

struct curve_term best_own_term(const struct best *best, const struct datum *datum)
{
    return best_film_term(best, datum, datum->size, best->posterior.mean);
}

static double expansion_parameter(const struct best *best, size_t model, double x, double l)
{
    return hypot(best->own[model].length, best->own[model].length_per_xi * pow(fabs(x), best->reference.nu)) /
           l;
}

double best_order_weight(const struct best *best, size_t model, enum order order, const double *parameters,
                         double x, double l, double unit)
{
    const struct system *system = &best->data.systems[model];
    if (order == ORDER_TUNING)
        return unit * best->boundary.tuning * surface_scaled_Js(system, l);
    const double weight =
        unit * pow(expansion_parameter(best, model, x, l), best_power(best, model, order, parameters));
    /* If the wall slope is known, best_predict() includes this order, and only the slope's error remains. */
    if (order == ORDER_WALL_SHIFT && best->wall_slope)
        return fmin(best_priors.wall_shift * weight, best->wall_exponent * best_priors.wall_thickness *
                                                         wall_slope_error(best->wall_slope, x) / l);
    if (order == ORDER_PHI)
        return weight * hypot(best->improved[model] ? best_priors.improvement : 1,
                              surface_of(system) == SURFACE_SPECIAL ? best_priors.detuning * x : 0);
    return weight * (order == ORDER_WALL_SHIFT   ? best_priors.wall_shift
                     : order == ORDER_WALL_FIELD ? best_priors.wall_field
                                                 : 1);
}

/* The width shows only where correlations along the film reach across it. `mass` is l over their correlation
 * length. The second weight is the change of the first with that mass and with the power of rho. */
void best_width_weights(const struct best *best, double x, double rho, double unit, double weights[2])
{
    const double at_tc = best->boundary.mass;
    const double mass = x < 0 && best->boundary.soft_when_cold
                            ? at_tc * exp(x / (at_tc * at_tc))
                            : hypot(at_tc, pow(fabs(x), best->reference.nu));
    const double widths = mass * priors_mass_on_ray(best->data.systems, x) / rho; /* W/xi along the film */
    weights[0] = hypot(1, unit) * pow(rho, best->reference.dimension - 1) * (1 + widths) * exp(-widths);
    weights[1] = weights[0] * (rho + best_priors.width_mass * widths * widths / (1 + widths));
}

/* Adds to `design` the corrections of the film of `datum` whose L - 1/2 is `size`. `scale` is its
 * best_film_term(), with the sign that the film has in the datum, and `u` the splines' variable there. */
static void add_corrections(const struct best *best, const struct datum *datum, double size,
                            struct curve_term scale, double u, const struct values *values,
                            struct design *design)
{
    const double *parameters = values->parameters;
    const double l = size + parameters[best_parameter_index(datum->model, MODEL_LS)];
    const double unit = curve_unit(best, values, curve_frame(best, parameters), scale.x);
    const double rho = best->data.systems->setting[SETTING_RHO];
    const double own_rho = l / (datum->side * (rho > 0 ? (size + 0.5) / (datum->size + 0.5) : 1));
    double width[2];
    double in_theta[2] = {0};
    best_width_weights(best, scale.x, own_rho, unit, width);
    if (rho > 0)
        best_width_weights(best, scale.x, rho, unit, in_theta);
    design_add(design, FUNCTION_WIDTH, u, scale.factor * (width[0] - in_theta[0]));
    design_add(design, FUNCTION_WIDTH_MASS, u, scale.factor * (width[1] - in_theta[1]));
    design_omit(design, SERIES_WIDTH,
                scale.factor * (width[0] - in_theta[0]) *
                    hypot(best_priors.width_omitted * (rho == 0), gsl_pow_2((own_rho - rho) / fmax(1, rho))));
    for (size_t k = 0; k < best->order_count; k++)
        design_add(design, best_function_index(best, datum->model, k), u,
                   scale.factor *
                       best_order_weight(best, datum->model, best->orders[k], parameters, scale.x, l, unit));
    design_omit(design, SERIES_THICKNESS,
                scale.factor * unit *
                    pow(expansion_parameter(best, datum->model, scale.x, l),
                        series_power(best, datum->model, ORDER_ETA + 2.0, parameters)));
}

double best_predict(const void *context, size_t row, const struct values *values, struct design *design)
{
    const struct best *best = context;
    if (row >= best->regression.count)
        return curve_steepness(best, row - best->regression.count, values, design);
    const struct datum *datum = &best->data.items[row];
    const struct curve_term frame = curve_frame(best, values->parameters);
    double sum = 0;
    for (int film = 0; film < (datum->size2 > 0 ? 2 : 1); film++) {
        const double size = film ? datum->size2 : datum->size;
        struct curve_term scale = best_film_term(best, datum, size, values->parameters);
        if (!isfinite(scale.x * scale.factor * frame.x))
            return (double)NAN;
        scale.factor *= film ? -1 : 1;
        const struct curve_value curve = curve_at(best, values, frame, scale.x);
        sum += scale.factor * curve.theta;
        if (best->wall_slope)
            sum += scale.factor * wall_slope_value(best->wall_slope, scale.x) * best->wall_exponent *
                   log1p(values->parameters[best_parameter_index(0, MODEL_LS)] / size);
        if (design) {
            design_add(design, FUNCTION_THETA, curve.u, scale.factor * curve.by_spline);
            add_corrections(best, datum, size, scale, curve.u, values, design);
        }
    }
    return sum;
}

/* Only the spline of ln |theta| may have a much longer correlation length than the prior expects. Rows that
 * are 0, or a ln |theta| that follows its tails closely, do not show that the other functions are smooth. */
double best_place(const void *context, size_t function, double u, const double *hypers)
{
    const struct best *best = context;
    const double x_scale = best->boundary.x_scale * exp(hypers[HYPER_X_SCALE]);
    const double own_u = asinh((curve_x(best, u) - hypers[HYPER_CENTRE]) / x_scale);
    const double pace = exp(hypers[HYPER_X_SCALE] / 2 - hypers[HYPER_LOG_LENGTH]);
    return function == FUNCTION_THETA && best->boundary.sign != 0
               ? curve_place(best, own_u) * pace
               : own_u * hypot(pace, exp(-best_priors.log_length));
}
