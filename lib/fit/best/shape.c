#include "fit/best/shape.h"

#include "lattice/scaling.h"

#include <gsl/gsl_math.h>
#include <string.h>

/* How far f strays from the tails' form, and how far the level and each power may be off. */
static const double STRAY = 1.5, LEVEL_ERROR = 3, POWER_ERROR = 1;

/* Relative errors of the masses: above Tc, below, and with a xi0 that is the user's. They are generous, since
 * the lattice changes a mass where xi is short, and the tails must not dictate the scale of x. */
static const double HOT_MASS_ERROR = 0.1, COLD_MASS_ERROR = 0.2, GIVEN_MASS_ERROR = 0.3;

/* Theta holds the bulk free energy, A |x|^(d nu), with another A on each side. Near Tc that is x |x| and
 * x^2 ln |x|, with factors of at most about this size, which no smooth function follows. */
static const double SINGULAR_SIZE = 0.05, SINGULAR_REACH = 3;

/* The mass on a ray lies between those above and below Tc, or somewhat under the first. */
static const struct tail TAIL_ON_RAY = {3, 1.3, 0.7};

static const double ROUNDING = 2; /* in x: over which the two tails join */

/* A row of the wrong sign counts from so many errors on, and from this part of the largest row. */
static const double CLEARLY = 5, NOTABLY = 1e-3;

/* The force falls with the distance if ln |theta| rises by less than d nu per unit of ln |x|. A guess that
 * comes nearer to that than the margin is held there, with the error below. */
static const double SLOPE_MARGIN = 0.05, SLOPE_ERROR = 0.01;

/* No difference of two films sees a constant force, which rises at just that rate. So a plateau is held to
 * this part of it, from an x well beyond the film's own transition, which mean field puts at -pi^2. */
static const double PLATEAU_SLOPE = 0.5, PLATEAU_X = -15;

static const double LONGEST_STEP = 0.7; /* of f */
static const double COUNTING = 1e-2;    /* the part of its peak above which theta counts */
static const double LARGEST_ERROR = 1.5;

static bool has_sign(const struct data *data, double sign)
{
    double largest = 0;
    double wrongest = 0;
    for (const struct datum *datum = data->items; datum < data->items + data->count; datum++) {
        largest = fmax(largest, fabs(datum->estimate.value));
        if (!datum->estimate.flags)
            wrongest = fmax(wrongest, -sign * datum->estimate.value -
                                          CLEARLY * hypot(datum->estimate.error, datum->common));
    }
    return wrongest <= NOTABLY * largest;
}

struct shape shape_of(const struct data *data, double knee)
{
    const struct system *system = data->systems;
    const struct boundary *bc = system->bc;
    const struct curve_kind kind = curve_kind_of(system);
    struct shape shape = {
        .falls = bc->lower == bc->upper, .nu = kind.nu, .dimension = kind.dimension, .knee = knee};
    const bool on_ray = setting_in_use(system, SETTING_RAY);
    /* Without a field, a strip has large corrections of every order, which are no fraction of theta. */
    if (bc->label || !system->model->universality || system_has_wall_settings(system) ||
        (on_ray ? !shape.falls : kind.dimension == 2))
        return shape;
    shape.refuted = !has_sign(data, shape.falls ? -1 : 1);
    shape.sign = shape.refuted ? 0 : shape.falls ? -1 : 1;
    for (int hot = 0; hot < 2; hot++) {
        struct tail *tail = &shape.tails[hot];
        *tail = tail_of(&kind, !hot);
        tail->power = tail->mass == 0 && tail->power < 0 && tail->plateau != 0 ? 0 : tail->power;
        const double error = !isnan(system->override.xi0) ? GIVEN_MASS_ERROR
                             : hot                        ? HOT_MASS_ERROR
                                                          : COLD_MASS_ERROR;
        *tail = on_ray && hot ? TAIL_ON_RAY : *tail;
        shape.mass_errors[hot] = hypot(error * tail->mass, tail->mass - tail->least_mass);
    }
    shape.hot_pace =
        bc->lower ? 1 : 0.5; /* without a wall, the sharp features are those of the film's own transition */
    return shape;
}

/* l/xi on one side of Tc, which goes smoothly to 0 on the other. */
static double depth(const struct shape *shape, double u, bool hot)
{
    const double x = (hot ? 1 : -1) * shape->knee * sinh(u);
    return pow((hypot(x, ROUNDING) + x) / 2, shape->nu);
}

static double tails_at(const struct shape *shape, double u)
{
    double sum = 0;
    for (int hot = 0; hot < 2; hot++) {
        const double v = depth(shape, u, hot);
        sum += shape->tails[hot].power * log1p(v) - shape->tails[hot].mass * v;
    }
    return fmax(sum, -200);
}

static double grid_step(const struct shape *shape)
{
    return (shape->basis->breaks[shape->basis->intervals] - shape->basis->breaks[0]) / SHAPE_GRID;
}

static double look_up(const struct shape *shape, const double table[SHAPE_GRID + 1], double u)
{
    const double place = fmin(fmax((u - shape->basis->breaks[0]) / grid_step(shape), 0), SHAPE_GRID - 1e-9);
    const double *left = table + (size_t)place;
    return *left + (left[1] - *left) * (place - floor(place));
}

double shape_value(const struct shape *shape, double u)
{
    return look_up(shape, shape->values, u);
}

double shape_size(const struct shape *shape, double u)
{
    return exp(look_up(shape, shape->sizes, u));
}

static void restrain(struct shape *shape, struct basis_view view)
{
    shape->restraint_count = 0;
    for (const double *u = shape->basis->breaks;
         shape->falls && u < shape->basis->breaks + shape->basis->intervals; u++) {
        if (u[0] * u[1] <= 0)
            continue;
        const double way = log(sinh(u[1]) / sinh(u[0]));
        const bool on_plateau = shape->tails[0].plateau != 0 && shape->knee * sinh(u[1]) < PLATEAU_X;
        const double most =
            (shape->dimension * shape->nu - SLOPE_MARGIN) * (on_plateau ? PLATEAU_SLOPE : 1) * way;
        if ((basis_sum(view, u[1], shape->guess) - basis_sum(view, u[0], shape->guess)) / most > 1)
            shape->restraints[shape->restraint_count++] =
                (struct restraint){u[0], u[1], most, SLOPE_ERROR * fabs(way)};
    }
}

/* A correction that shifts or stretches the curve is as large as its slope. */
static void tabulate(struct shape *shape)
{
    const struct basis_view view = basis_open(shape->basis);
    for (size_t i = 0; i <= SHAPE_GRID; i++)
        shape->values[i] =
            basis_sum(view, shape->basis->breaks[0] + grid_step(shape) * (double)i, shape->guess);
    for (size_t i = 0; i <= SHAPE_GRID; i++) {
        const size_t left = i > 0 ? i - 1 : i;
        const size_t right = i < SHAPE_GRID ? i + 1 : i;
        const double slope =
            (shape->values[right] - shape->values[left]) / (grid_step(shape) * (double)(right - left));
        shape->sizes[i] = shape->values[i] + log(hypot(1, slope / 2));
    }
    restrain(shape, view);
    basis_close(view);
}

void shape_begin(struct shape *shape, const struct basis *basis, struct term point)
{
    shape->basis = basis;
    shape->level = log(point.factor) - fmax(tails_at(shape, asinh(point.x / shape->knee)), -LEVEL_ERROR);
    for (size_t i = 0; i < basis_size(basis); i++)
        shape->guess[i] = shape->level + tails_at(shape, basis_centre(basis, i));
    tabulate(shape);
}

void shape_set(struct shape *shape, const double *guess)
{
    memcpy(shape->guess, guess, basis_size(shape->basis) * sizeof *guess);
    tabulate(shape);
}

double shape_improve(struct shape *shape, const double *coefficients)
{
    const size_t count = basis_size(shape->basis);
    double highest = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        highest = fmax(highest, shape->guess[i]);
    double longest = 0;
    for (size_t i = 0; i < count; i++) {
        const double step = LONGEST_STEP * tanh((coefficients[i] - shape->guess[i]) / LONGEST_STEP);
        longest = fmax(longest, fabs(step) * fmin(1, exp(shape->guess[i] - highest) / COUNTING));
        shape->guess[i] += step;
    }
    tabulate(shape);
    return longest;
}

/* In a tail, f differs from its form by a series in xi/l. */
double shape_place(const struct shape *shape, double u)
{
    const double hot = (hypot(u, 0.5) + u - 0.5) / 2;
    return atan(sinh(shape->nu * (u - (1 - shape->hot_pace) * hot))) / shape->nu;
}

struct local_prior shape_prior(const struct shape *shape, double u)
{
    const double x = shape->knee * sinh(u);
    const double window = 1 / (1 + gsl_pow_2(x / SINGULAR_REACH));
    const double singular = SINGULAR_SIZE * window * x / (exp(shape_value(shape, 0)) + SINGULAR_SIZE * x * x);
    struct local_prior prior = {
        .size = STRAY,
        .mean = shape->level + tails_at(shape, u),
        .trend = {LEVEL_ERROR, singular * fabs(x) * window, singular * x * log1p(1e-12 - window) / 2}};
    for (int hot = 0; hot < 2; hot++) {
        prior.trend[3 + hot] = POWER_ERROR * log1p(depth(shape, u, hot));
        prior.trend[5 + hot] = shape->mass_errors[hot] * fmin(depth(shape, u, hot), 200);
    }
    return prior;
}

/* The rms distance of a log-normal number from its median. */
double shape_relative_error(double error)
{
    const double variance = gsl_pow_2(fmin(error, LARGEST_ERROR));
    return sqrt(expm1(2 * variance) - 2 * expm1(variance / 2));
}
