#include "fit/best/model.h"

#include "lattice/scaling.h"

struct term best_film_term(const struct best *best, const struct datum *datum, double size,
                           const double *parameters)
{
    parameters = parameters ? parameters : posterior_parameters(&best->posterior);
    const double *own = parameters + BEST_MODELS + datum->model * MODEL_PARAMETERS;
    const double thickness = size + own[MODEL_LS];
    const double ratio = thickness / datum->size;
    const double leading =
        pow(thickness, -best_power(best, datum->model, best_largest_order(best, datum->model), parameters));
    const double stretch =
        exp(own[MODEL_G_TAU] * datum->tau + own[MODEL_X_SCALE] + own[MODEL_STRETCH] * leading);
    return (struct term){datum->t * pow(ratio, 1 / datum->nu) * stretch,
                         pow(ratio, -datum->dimension) * exp(own[MODEL_AMPLITUDE] * leading)};
}

struct term best_own_term(const struct best *best, const struct datum *datum, const double *parameters)
{
    return best_film_term(best, datum, datum->size, parameters);
}

double best_wall_exponent(const struct best *best)
{
    return log2(scaling_field_scales(best->data.systems, 2).surface);
}

size_t best_orders(const struct best *best)
{
    return system_has_scaled_wall(best->data.systems) ? ORDERS : ORDER_WALL_SHIFT;
}

double best_power(const struct best *best, size_t model, size_t order, const double *parameters)
{
    if (order == ORDER_WALL_FIELD) /* the thermal field's part in that of the wall has about the same power */
        return fmin(2 * best_wall_exponent(best), 1 / best->tallest->nu);
    if (order == ORDER_WALL_SHIFT)
        return 1;
    const bool of_omega = order == 0 || (order == 1 && !system_is_improved(&best->data.systems[model]));
    return ((double)order + 1) * (of_omega ? parameters[BEST_OMEGA] : 1);
}

size_t best_largest_order(const struct best *best, size_t model)
{
    return system_is_improved(&best->data.systems[model]);
}
