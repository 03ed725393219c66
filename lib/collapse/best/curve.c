#include "collapse/best/curve.h"

#include "lattice/scaling.h"
#include "numerics/calculus.h"

#include <gsl/gsl_math.h>

static const double ROUNDING = 2;      /* the range of x over which the two tails join */
static const double LARGEST_TAU = 0.4; /* the largest |tau| at which the frame follows g_tau */
static const double STEP = 0.05;       /* in ln x, for numerical derivatives */

/* Below this x the milder bound on the steepness holds. It lies well beyond the film's own transition, which
 * mean field puts at -pi^2. */
static const double COLD_X = -15;

/* The tail at positive x on a ray. Its mass lies between those above and below Tc, or somewhat under that
 * above Tc. */
static const struct tail TAIL_ON_RAY = {3, 1.3, 0.7};

double curve_u(const struct best *best, double x)
{
    return asinh((x - best->boundary.centre) / best->boundary.x_scale);
}

double curve_x(const struct best *best, double u)
{
    return best->boundary.centre + best->boundary.x_scale * sinh(u);
}

struct curve_term curve_frame(const struct best *best, const double *parameters)
{
    const struct curve_term now = best_film_term(best, &best->reference, best->reference.size, parameters);
    return (struct curve_term){now.x, best->nominal.factor / now.factor};
}

/* About |x|^nu = l/xi on the side of Tc that `hot` selects. It goes smoothly to 0 on the other side. */
static double depth(const struct best *best, double x, bool hot)
{
    return pow((hypot(x, ROUNDING) + (hot ? x : -x)) / 2, best->reference.nu);
}

/* The ln |theta| of the asymptotic forms alone, joined across Tc. */
static double tails_at(const struct best *best, const double *parameters, double x)
{
    double sum = parameters[BEST_LEVEL];
    for (int hot = 0; hot < 2; hot++) {
        const double v = depth(best, x, hot);
        sum += parameters[BEST_TAIL_POWER + hot] * log1p(v) - parameters[BEST_TAIL_MASS + hot] * v;
    }
    return fmax(sum, -200);
}

/* A generous bound on |theta| at `x`. A force that dies away does so at least as fast as v^d exp(-v), with v
 * = l/xi, or the width over xi if that is less. The envelope decays at half that rate. */
static double envelope(const struct best *best, double x)
{
    const double half =
        fmin(pow(fabs(x), best->reference.nu) / 2 / fmax(1, best->data.systems->setting[SETTING_RHO]), 40);
    return x < 0 && best->may_have_plateau ? best->height
                                           : best->height * (1 + half + half * half / 2) * exp(-half);
}

/* The singular part of theta at x = 0, which no spline can follow: an odd term, sign(x) |x|^singular_power,
 * and an even one, x^2 ln |x|. How they die away is not known, so each comes with several ranges in x. On a
 * ray, the odd term is that which is linear in the field. */
static double singular_part(const struct best *best, const double *parameters, double x)
{
    const double odd = copysign(pow(fabs(x), best->singular_power), x);
    double sum = 0;
    for (int k = 0; k < SINGULAR_REACHES; k++) {
        const double window = 1 / (1 + gsl_pow_2(ldexp(x, 2 * k) / best_priors.singular_reach));
        const double *factors = parameters + BEST_SINGULAR + 2 * k;
        sum += window * (factors[0] * odd * window + factors[1] * x * x * log1p(1e-12 - window) / 2);
    }
    return sum;
}

struct curve_value curve_at(const struct best *best, const struct values *values, struct curve_term frame,
                            double x)
{
    const size_t g_tau = best_parameter_index(best->reference.model, MODEL_G_TAU);
    const double tau = LARGEST_TAU * tanh(x / frame.x / LARGEST_TAU);
    const double seen = x / frame.x * best->nominal.x *
                        exp((best->regression.parameter[g_tau].mean - values->parameters[g_tau]) * tau);
    const double u = curve_u(best, seen);
    const double singular = singular_part(best, values->parameters, seen);
    if (best->boundary.sign == 0) {
        const double size = frame.factor * envelope(best, seen);
        return (struct curve_value){size * values_curve(values, u) + frame.factor * singular, u, size};
    }
    const double smooth = exp(tails_at(best, values->parameters, x) + values_curve(values, u));
    const double bounded = smooth + best_priors.singular * seen * seen + 1e-100; /* so that it is never 0 */
    const double theta = best->boundary.sign * frame.factor * smooth * exp(singular / bounded);
    return (struct curve_value){theta, u, theta * (1 - singular * smooth / gsl_pow_2(bounded))};
}

double curve_unit(const struct best *best, const struct values *values, struct curve_term frame, double x)
{
    if (best->boundary.sign == 0)
        return frame.factor * envelope(best, x / frame.x * best->nominal.x);
    const double step = STEP * hypot(x, best->boundary.x_scale);
    const double left = curve_at(best, values, frame, x - step).theta;
    const double right = curve_at(best, values, frame, x + step).theta;
    return hypot((left + right) / 2, (right - left) / (4 * STEP));
}

double curve_steepness(const struct best *best, size_t index, const struct values *values,
                       struct design *design)
{
    const double *ends[] = {best->coarse.breaks, best->coarse.breaks + best->coarse.intervals};
    const double x =
        curve_x(best, *ends[0] + (*ends[1] - *ends[0]) * ((double)index + 0.5) / STEEPNESS_POINTS);
    const struct curve_term frame = curve_frame(best, values->parameters);
    const struct curve_value inner = curve_at(best, values, frame, x * exp(-STEP));
    const struct curve_value outer = curve_at(best, values, frame, x * exp(STEP));
    const double per_slope =
        1 / (2 * STEP * best->reference.dimension * best->reference.nu * best_priors.steepness_error);
    const double most =
        best->boundary.sign > 0 || x < COLD_X ? best_priors.mild_steepest : best_priors.steepest;
    const double excess = per_slope * log(outer.theta / inner.theta) - most / best_priors.steepness_error;
    const double rate = per_slope / (1 + exp(-excess));
    if (design) {
        design_add(design, FUNCTION_THETA, outer.u, rate * outer.by_spline / outer.theta);
        design_add(design, FUNCTION_THETA, inner.u, -rate * inner.by_spline / inner.theta);
    }
    return fmax(excess, 0) + log1p(exp(-fabs(excess))); /* a rounded hinge */
}

double curve_place(const struct best *best, double u)
{
    return atan(sinh(best->reference.nu * u)) / best->reference.nu;
}

struct knot {
    const struct best *best;
    double place;
};

/* How far `u` lies beyond the knot that is sought. Adding a little of u to curve_place() keeps the outer
 * pieces from growing very long. */
static double beyond_knot(double u, void *context)
{
    const struct knot *knot = context;
    return curve_place(knot->best, u) + 0.1 * u - knot->place;
}

struct basis curve_basis(const struct best *best, double low, double high, size_t intervals)
{
    struct basis basis = {intervals, {low}};
    struct knot knot = {best};
    const double first = beyond_knot(low, &knot);
    const double step = (beyond_knot(high, &knot) - first) / (double)intervals;
    for (size_t k = 1; k < intervals; k++) {
        knot.place = first + step * (double)k;
        basis.breaks[k] = find_root((gsl_function){beyond_knot, &knot}, low, high);
    }
    basis.breaks[intervals] = high;
    return basis;
}

static void set_tails(struct best *best, struct curve_term largest)
{
    const struct system *system = best->data.systems;
    struct prior *prior = best->regression.parameter;
    const struct curve_kind kind = curve_kind_of(system);
    double means[BEST_MODELS] = {0};
    for (int hot = 0; hot < 2; hot++) {
        const struct tail tail =
            hot && setting_in_use(system, SETTING_RAY) ? TAIL_ON_RAY : tail_of(&kind, !hot);
        const double error = !isnan(system->override.xi0) ? best_priors.given_mass
                             : hot                        ? best_priors.hot_mass
                                                          : best_priors.cold_mass;
        means[BEST_TAIL_POWER + hot] = tail.plateau != 0 ? fmax(tail.power, 0) : tail.power;
        means[BEST_TAIL_MASS + hot] = tail.mass;
        prior[BEST_TAIL_POWER + hot] = (struct prior){means[BEST_TAIL_POWER + hot], best_priors.tail_power};
        prior[BEST_TAIL_MASS + hot] =
            (struct prior){tail.mass, hypot(error * tail.mass, tail.mass - tail.least_mass)};
    }
    prior[BEST_LEVEL] = (struct prior){
        log(largest.factor) - fmax(tails_at(best, means, largest.x), -best_priors.level), best_priors.level};
}

void curve_set_priors(struct best *best, struct curve_term largest)
{
    const struct system *system = best->data.systems;
    struct regression *regression = &best->regression;
    best->height = largest.factor;
    best->may_have_plateau = !best->boundary.bc || system_has_interface(system) ||
                             setting_in_use(system, SETTING_PATTERN) || !system->model->universality ||
                             model_has_goldstone_modes(system->model);
    best->singular_power = setting_in_use(system, SETTING_RAY)
                               ? scaling_gap_exponent(system)
                               : best->reference.dimension * best->reference.nu;
    for (size_t k = BEST_SINGULAR; k < BEST_OMEGA; k++)
        regression->parameter[k] = (struct prior){0, best_priors.singular};
    regression->function[FUNCTION_THETA] =
        (struct function){&best->fine, {0, best->boundary.sign != 0 ? best_priors.stray : 1}};
    regression->hyper[HYPER_LOG_LENGTH] =
        (struct prior){best_priors.log_length, best_priors.log_length_error};
    regression->hyper[HYPER_CENTRE] =
        (struct prior){best->boundary.centre, best_priors.centre_error * best->boundary.x_scale};
    regression->hyper[HYPER_X_SCALE] = (struct prior){0, best_priors.x_scale_error};
    regression->constraints = best->boundary.sign != 0 ? STEEPNESS_POINTS : 0;
    if (best->boundary.sign != 0)
        set_tails(best, largest);
}
