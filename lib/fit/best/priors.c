#include "fit/best/priors.h"

#include "lattice/scaling.h"

#include <gsl/gsl_math.h>
#include <string.h>

/* A correction of order p goes as the power p of a lattice spacing over the film's own correlation length.
 * That is xi, but no more than about a third of the thickness. */
static const double THICKNESS_OVER_LENGTH = 3;

/* Their factors, in units of the largest theta. The leading one is 1 for its parts along theta and x theta',
 * and somewhat less for the rest; an improved model keeps a fiftieth. The others are Taylor coefficients: the
 * lattice alone gives theta/(2 l^2) between walls, and 2 theta/l^2 in a periodic strip. In an unimproved
 * model the square of the leading correction is larger than that, and stands in for it. Those of a scaled
 * wall are about theta over their power of l. */
static const double UNIMPROVED_SIZE[ORDERS] = {0.6, 2.0 / 3, 2.0 / 9, 1.0 / 9, 0.4, 0.2};
static const double IMPROVED_SIZE[ORDERS] = {0.02, 1.0 / 3, 2.0 / 9, 1.0 / 9, 0.4, 0.2};

static const double USUAL_WALL_SHIFT = 1.5; /* Ls, between a fixed and a weak wall */

/* An interface or an ordered film that is wider than the lattice changes theta by about rho^(d-1), times 1 or
 * times theta. */
static const double ASPECT_SIZE = 2;

static const struct prior STIFFNESS = {0.7, 0.7, 0.3}; /* the logarithm of the correlation length in u */
static const struct prior G_TAU_PRIOR = {0, 1, 0.3};
static const double OMEGA_OF_ANY_CLASS[2] = {0.8, 0.2}; /* in three dimensions, and its spread */
static const double LARGEST_TAU = 0.4;                  /* up to which the prior follows g_tau */
static const double LEAST_THERMAL_PART = 0.2; /* of the distance along a ray, to which g_tau applies */
static const double XI0_ERROR_IF_GIVEN = 1e-3;

static const struct system *first_system(const struct best *best)
{
    return best->data.systems;
}

static int wall_count(const struct boundary *bc)
{
    return (bc->lower != 0) + (bc->upper != 0);
}

static bool holds_interfaces(const struct system *system)
{
    return system_has_interface(system) || setting_in_use(system, SETTING_PATTERN);
}

bool best_is_soft_when_cold(const struct system *system)
{
    return holds_interfaces(system) || wall_count(system->bc) == 0 || !system->model->universality ||
           model_has_goldstone_modes(system->model);
}

/* Each surface adds an extrapolation length of about half a spacing, and a fixed wall as much again. A
 * periodic film has none. */
static struct prior shift_prior(const struct boundary *bc)
{
    if (bc->label)
        return (struct prior){1, 1.5, 0.3};
    return bc->periodic ? (struct prior){0} : (struct prior){1 + 0.5 * wall_count(bc), 1, 0.3};
}

static struct prior unless_given(struct prior prior, const struct request *request, size_t index)
{
    if (request->given[index] && !request->free[index])
        return (struct prior){request->value[index], 0, 0};
    return prior;
}

/* A measured constant replaces a prior that is wider, and the user's replaces any. */
static void apply_knowledge(struct best *best, size_t model, const struct knowledge *knowledge,
                            struct prior *own)
{
    _Static_assert((int)KNOWN_LS == MODEL_LS && (int)KNOWN_G_TAU == MODEL_G_TAU &&
                       (int)KNOWN_XI0 == MODEL_X_SCALE,
                   "in order");
    const struct constants constants = scaling_constants(&best->data.systems[model]);
    for (enum known k = 0; k < KNOWNS; k++) {
        const struct known_value known = knowledge_of(knowledge, &best->data.systems[model], k);
        const double mean = k == KNOWN_XI0 ? log(constants.xi0 / known.value) / constants.nu : known.value;
        const double width = known.error / (k == KNOWN_XI0 ? known.value * constants.nu : 1);
        if (known.given || (known.error > 0 && width < own[k].width)) {
            own[k] = (struct prior){mean, width, fmin(width, 0.3)};
            best->known[model][k] = known;
        }
    }
}

void best_set_priors(struct best *best, const struct request *request)
{
    const struct system *system = first_system(best);
    const struct universality *universality = system->model->universality;
    const int dimension = system_dimension(system);
    struct prior *prior = best->regression.prior;
    /* Lower bounds from mean field and from the exact strips. Mean field also moves a film's own transition
     * to x = -gap^2, so that is the scale of the curve's features. */
    best->gap = wall_count(system->bc)                      ? 3
                : system->bc->periodic || system->bc->label ? 0.4 * dimension
                                                            : 1.5;
    best->knee = 2 * best->gap;
    best->widening = request->knowledge->widening;
    prior[BEST_STIFFNESS] = STIFFNESS;
    prior[BEST_OMEGA] =
        dimension == 2 ? (struct prior){1}
        : universality ? (struct prior){universality->omega}
                       : (struct prior){OMEGA_OF_ANY_CLASS[0], OMEGA_OF_ANY_CLASS[1], OMEGA_OF_ANY_CLASS[1]};
    for (size_t m = 0; m < best->data.models; m++) {
        system = &best->data.systems[m];
        const double xi0_error = dimension == 2 || !isnan(system->override.xi0)
                                     ? XI0_ERROR_IF_GIVEN * (best->data.models > 1)
                                     : system->model->xi0_error;
        const double x_error = xi0_error / scaling_constants(system).nu;
        struct prior *own = prior + BEST_MODELS + m * MODEL_PARAMETERS;
        own[MODEL_LS] = shift_prior(system->bc);
        own[MODEL_G_TAU] = G_TAU_PRIOR;
        own[MODEL_G_TAU].width *=
            fmax(fabs(cos(system->setting[SETTING_RAY] * M_PI / 180)), LEAST_THERMAL_PART);
        own[MODEL_X_SCALE] = (struct prior){0, x_error, x_error};
        apply_knowledge(best, m, request->knowledge, own);
        own[MODEL_LS] = unless_given(own[MODEL_LS], request, LS);
        own[MODEL_G_TAU] = unless_given(own[MODEL_G_TAU], request, G_TAU);
        const double size = system_is_improved(system) ? IMPROVED_SIZE[1] * pow(THICKNESS_OVER_LENGTH, 2)
                                                       : pow(THICKNESS_OVER_LENGTH, prior[BEST_OMEGA].mean);
        own[MODEL_AMPLITUDE] = own[MODEL_STRETCH] =
            (struct prior){0, size, system_is_improved(system) ? 2 : 0.5};
        for (size_t k = 0; k < MODEL_PARAMETERS; k++)
            own[k].width *= best->widening;
    }
}

/* The prior is laid over the data, not over the axes: it moves with the tallest datum's film as the
 * parameters move that. Otherwise it would favour the parameters that make the curve small, narrow and even.
 * A logarithm's guess moves with the thickest film instead, which has the steep tails and moves least.
 * Returns where x lay at the start, and the largest theta: now if it `grows`, else at the start. */
static struct term frame_of(const struct best *best, double x, const double *parameters, bool grows)
{
    struct datum datum = *best->tallest;
    const struct system *system = &best->data.systems[datum.model];
    const size_t g_tau = BEST_MODELS + datum.model * MODEL_PARAMETERS + MODEL_G_TAU;
    const double *start = best->start;
    const double kept = datum.size2 > 0 ? 1 - pow(datum.size / datum.size2, datum.dimension) : 1;
    const double height = fmax(hypot(datum.estimate.value, datum.estimate.error), 1e-12) /
                          (kept * best_own_term(best, &datum, start).factor);
    datum.size = best->regression.logarithmic ? best->thickest : datum.size;
    datum.t = pow(datum.size / scaling_constants(system).xi0, 1 / datum.nu);
    datum.tau = 0;
    const struct term now = best_own_term(best, &datum, parameters); /* its x is per unit of tau */
    const double field = x / now.x;                                  /* tau exp(g_tau tau) */
    const double bounded = LARGEST_TAU * tanh(field / LARGEST_TAU);
    const struct term then = best_own_term(best, &datum, start);
    return (struct term){field * exp((start[g_tau] - parameters[g_tau]) * bounded) * then.x,
                         grows ? height * then.factor / now.factor : height};
}

/* A force that dies away does so at least as fast as u^d exp(-u), with u = l/xi. This allows half that rate.
 */
static double envelope(double thickness_in_xi)
{
    const double half = fmin(thickness_in_xi / 2, 40);
    return (1 + half + half * half / 2) * exp(-half);
}

struct term best_tallest_point(const struct best *best)
{
    return (struct term){best_own_term(best, best->tallest, best->start).x,
                         frame_of(best, 0, best->start, false).factor};
}

/* Its guess is the one that gives the same forces at these parameters. */
static struct local_prior logarithm_prior(const struct best *best, size_t index, struct term frame)
{
    const struct shape *shape = &best->shape;
    const double u = basis_centre(&best->fine, index);
    struct local_prior prior = shape_prior(shape, u);
    prior.guess = shape->guess[index] + shape_value(shape, asinh(frame.x / best->knee)) -
                  shape_value(shape, u) + log(frame.factor / best_tallest_point(best).factor);
    return prior;
}

void best_move_start(struct best *best, const double *parameters)
{
    double guess[COEFFICIENT_LIMIT];
    for (size_t i = 0; i < basis_size(&best->fine); i++)
        guess[i] = best_local_prior(best, FUNCTION_THETA, i, parameters).guess;
    shape_set(&best->shape, guess);
    memcpy(best->start, parameters, best->regression.parameters * sizeof *parameters);
}

double best_correction_unit(const struct best *best, double x)
{
    return best->regression.logarithmic ? shape_size(&best->shape, asinh(x / best->knee)) : 1;
}

struct local_prior best_local_prior(const void *context, size_t function, size_t index,
                                    const double *parameters)
{
    const struct best *best = context;
    const struct system *system = first_system(best);
    const bool logarithmic = best->regression.logarithmic;
    if (!best->regression.basis[function])
        return (struct local_prior){0};
    const double u = basis_centre(best->regression.basis[function], index);
    const struct term frame = frame_of(best, best->knee * sinh(u), parameters, function == FUNCTION_THETA);
    const double x = frame.x;
    const double thickness_in_xi = pow(fabs(x), best->tallest->nu);
    const bool may_stay = u < 0 && (system->bc->label || holds_interfaces(system) ||
                                    !system->model->universality || model_has_goldstone_modes(system->model));
    struct local_prior prior =
        logarithmic && function == FUNCTION_THETA
            ? logarithm_prior(best, index, frame)
            : (struct local_prior){.size = logarithmic && function != FUNCTION_ASPECT ? 1 : frame.factor};
    const double pace = exp(-parameters[BEST_STIFFNESS]);
    /* A logarithm that follows its tails closely does not make the corrections any smoother. */
    prior.place = !logarithmic                 ? asinh(x / best->knee) * pace
                  : function == FUNCTION_THETA ? shape_place(&best->shape, asinh(x / best->knee)) * pace
                                               : asinh(x / best->knee) * hypot(pace, exp(-STIFFNESS.mean));
    prior.size *= function == FUNCTION_THETA ? 1 : best->widening;
    if (function == FUNCTION_ASPECT) {
        if (logarithmic && setting_in_use(system, SETTING_RAY)) /* its peak is far above the rest */
            prior.size = best->widening * ASPECT_SIZE * fmax(1, best_correction_unit(best, x));
        else
            prior.size *= ASPECT_SIZE * fmax(1, 1 / fmax(fabs(best->tallest->estimate.value), 1e-12));
        return prior;
    }
    prior.size *= logarithmic || may_stay ? 1 : envelope(thickness_in_xi);
    if (function >= FUNCTION_CORRECTIONS) {
        const size_t order = (function - FUNCTION_CORRECTIONS) % ORDERS;
        const size_t model = (function - FUNCTION_CORRECTIONS) / ORDERS;
        prior.size *=
            (system_is_improved(&best->data.systems[model]) ? IMPROVED_SIZE : UNIMPROVED_SIZE)[order] *
            pow(hypot(THICKNESS_OVER_LENGTH, thickness_in_xi), best_power(best, model, order, parameters));
        if (order == ORDER_WALL_SHIFT && best->wall_slope) /* what the known part leaves */
            prior.size = fmin(prior.size, best->widening * best_wall_exponent(best) * USUAL_WALL_SHIFT *
                                              wall_slope_error(best->wall_slope, x));
    }
    return prior;
}

/* Between like walls, a ray on the poor side comes near the film's own critical point, at which condensation
 * ends. That lies at about -104 degrees and x = 45. This is the factor by which the lateral mass falls there.
 */
static double mass_on_ray(const struct system *system, double x)
{
    const double angle = system->setting[SETTING_RAY];
    return angle > -75 ? 1 : 1 - fmin(0.97, (-75 - angle) / 30) * exp(-gsl_pow_2(log(fmax(x, 1e-9) / 40)));
}

/* The finite width shows only where correlations along the film reach across it. */
double best_aspect_weight(const struct best *best, double x, double rho)
{
    const struct system *system = first_system(best);
    const double mass = x < 0 && best_is_soft_when_cold(system)
                            ? best->gap * exp(x / (best->gap * best->gap))
                            : hypot(best->gap, pow(fabs(x), best->tallest->nu));
    const double widths = mass * mass_on_ray(system, x) / rho; /* in correlation lengths */
    return pow(rho, best->tallest->dimension - 1) * (1 + widths) * exp(-widths);
}
