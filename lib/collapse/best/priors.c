#include "collapse/best/priors.h"

#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"
#include "record/curve.h"

#include <gsl/gsl_math.h>
#include <string.h>

const struct best_priors best_priors = {
    /* A correction of order p goes as the power p of a lattice spacing over the film's own correlation
     * length. That is xi, but no more than about a third of the thickness. The lattice alone gives theta/(2
     * l^2) between walls and 2 theta/l^2 in a periodic strip, against Q^2 = 3/l^2. */
    .length_at_tc = 1.75,
    .length_per_xi = 0.58,
    /* The rows tell how large the orders that they resolve are, and the others are taken to be alike. But
     * small corrections over most of the curve do not make them small at every x. */
    .log_size = 0.7,
    .least_size = 0.6,
    /* A true correction is largely a multiple of theta and of x theta', which a smooth random function rarely
     * is. */
    .rescaling = 1.3,
    /* The coupling that removes the leading correction is known to a few per cent of its range. */
    .improvement = 0.03,
    /* Each order of a scaled wall is about as large as theta times its power of 1/l. */
    .wall_shift = 0.7,
    .wall_field = 0.45,
    .wall_thickness = 1.5,
    /* The special Js moves with the temperature, which the films feel as tau l^y_Js. That is x over nearly
     * l^omega. In mean field it does not move at all. */
    .detuning = 0.2,
    /* The omega of the O(N) classes in three dimensions. */
    .unknown_omega = 0.8,
    .unknown_omega_error = 0.2,

    /* An interface or an ordered film whose correlations span the lattice changes theta by about (l/W)^(d-1),
     * times 1 or times theta. The `mass` of struct boundary_priors is only a bound, so the two films of a
     * pair may differ by more than it says, and their terms need not cancel. */
    .width = 1.6,
    .width_mass = 0.4,
    .width_omitted = 0.05,

    /* g_tau is a Taylor coefficient of order 1. On a ray it acts only on the thermal part of the distance
     * from the critical point. */
    .g_tau = 1,
    .least_thermal_part = 0.2,
    .given_xi0 = 1e-3,
    /* A measured constant may have an overlooked bias. That is most likely far below its error, but the
     * prior's tail is heavy, so forces that contradict the constant win. */
    .constant_bias = 0.01,
    .log_constant_bias = 1.1,

    /* Mean field, and the exact strips, have features about one unit of asinh((x - centre)/x_scale) wide.
     * They tell only roughly where those lie. */
    .log_length = 0.7,
    .log_length_error = 0.7,
    .centre_error = 0.4,
    .x_scale_error = 0.4,
    /* Near Tc the curve may be some times larger or smaller than its tails suggest. */
    .stray = 1.5,
    .level = 3,
    .tail_power = 1,
    /* The errors of the tails' masses are generous, since the lattice changes a mass where xi is short, and
     * the tails must not dictate the scale of x. The last holds if the user has given xi0. */
    .hot_mass = 0.1,
    .cold_mass = 0.2,
    .given_mass = 0.3,
    /* Theta contains the bulk free energy, A |x|^(d nu), with another A on each side of Tc. In the Ising
     * class these are 0.10 and 0.19, of which a smooth function follows all but about 0.05. Three terms share
     * that remainder. They fade at |x| = singular_reach, and at a quarter and a sixteenth of it. */
    .singular = 0.03,
    .singular_reach = 3,
    /* The force falls with the distance, so theta rises more slowly than |x|^(d nu). No difference of two
     * films sees a force that rises at just that rate. Only an attraction near a transition of the film comes
     * close to it, so a repulsion, and any force far below Tc, is held well away. */
    .steepest = 0.97,
    .mild_steepest = 0.5,
    .steepness_error = 0.01,
    .resolution = 2e-5,
};

/* Signs follow from reflection positivity for like surfaces, and from every known case for unlike ones. An
 * antiperiodic film repels at Tc, but well below it its interface attracts its own image. The repulsion of os
 * dips to about zero at that film's own transition. An open surface adds half a spacing to Ls, a fixed wall a
 * whole one, and a special surface little. The masses are lower bounds from mean field and from the exact
 * strips, and the last row allows for a film that is critical at Tc. A film without walls has a transition of
 * its own below Tc, at x = -pi^2 in mean field if it is free, and the sharp features lie between that and Tc.
 * A special surface brings that transition nearer. It also mirrors the film, which then has the features of
 * one twice as thick. The tunings are the slopes that films of 6 and 12 layers show at Tc, rounded up. */
static const struct boundary_priors boundaries[] = {
    /* bc, sign, Ls and its error, mass, centre, x_scale, soft when cold, tuning */
    /* clang-format off */
    {"++",           -1, 2,   1,   3,    0,   6,   false},
    {"+-",            1, 2,   1,   3,    0,   6,   true},
    {"+o",            1, 1.5, 1,   3,    0,   6,   false},
    {"free",         -1, 1,   1,   1.5, -3,   3,   true},
    {"+s",           -1, 1,   1,   2,    0,   2,   false, 1},
    {"os",            0, 0.5, 1,   1.2, -1.5, 2,   true,  1.5},
    {"ss",           -1, 0,   1,   0.6, -0.5, 1,   true,  3},
    {"periodic",     -1, 0,   0,   1.2, -1,   1.5, true},
    {"antiperiodic",  0, 0,   0,   2.5, -4,   3,   true},
    {NULL,            0, 1,   1.5, 0,    0,   1.5, true,  3},
    /* clang-format on */
};

/* The factor on the periodic `mass` in a strip, whose lightest state has the mass pi/4. */
static const double STRIP_PERIODIC = 2.0 / 3;

static struct boundary_priors row_of(const char *bc)
{
    const struct boundary_priors *row = boundaries;
    while (row->bc && strcmp(row->bc, bc) != 0)
        row++;
    struct boundary_priors found = *row;
    found.length = best_priors.length_at_tc;
    found.length_per_xi = best_priors.length_per_xi;
    return found;
}

/* A surface with another Js reaches its limit only where both l and xi exceed the crossover length. One that
 * is ordered is itself the wall, which leaves the film a layer less. */
static void allow_for_Js(const struct system *system, struct boundary_priors *row)
{
    const enum surface surface = surface_of(system);
    const double crossover = surface_crossover(system);
    if (!setting_in_use(system, SETTING_JS) || surface == SURFACE_SPECIAL || isnan(crossover))
        return;
    const int surfaces = system->bc->lower_Js + system->bc->upper_Js;
    row->shift -= surface == SURFACE_ORDERED ? surfaces : 0;
    row->shift_error = hypot(row->shift_error, surfaces * crossover);
    row->length = hypot(row->length, surfaces * crossover);
    row->length_per_xi = hypot(row->length_per_xi, surfaces * crossover);
}

struct boundary_priors boundary_priors_unknown(void)
{
    return row_of("");
}

struct boundary_priors boundary_priors_of(const struct system *system)
{
    const bool neutral = pattern_is_neutral(system);
    const bool strip = system_dimension(system) == 2;
    const bool known_class = system->model->universality != NULL;
    const double rho = system->setting[SETTING_RHO];
    struct boundary_priors row = row_of(curve_kind_of(system).bc);
    allow_for_Js(system, &row);
    struct system plain = *system;
    plain.setting[SETTING_PATTERN] *= !neutral;
    row.soft_when_cold |= system_has_interface(&plain) || setting_in_use(&plain, SETTING_PATTERN) ||
                          !known_class || model_has_goldstone_modes(system->model);
    row.mass *= !known_class ? 0 : strip && system->bc->periodic ? STRIP_PERIODIC : 1;
    row.centre *= known_class && !strip && !setting_in_use(system, SETTING_RAY);
    row.x_scale = known_class ? row.x_scale : boundary_priors_unknown().x_scale;
    /* A film that is narrower than thick has the corrections and the features of its width. */
    row.length *= fmax(1, rho);
    row.x_scale *= pow(fmax(1, rho), 1 / scaling_constants(system).nu);
    /* Weak or striped walls may attract or repel, and so may a narrow film, and unlike walls in a field.
     * Without a field, a strip has large corrections of every order, which are no fraction of theta. */
    if (!known_class || rho > 0 || system_has_wall_settings(&plain) ||
        (setting_in_use(system, SETTING_RAY) ? row.sign > 0 : strip))
        row.sign = 0;
    return row;
}

/* Between like walls, a ray on the poor side comes near the film's own critical point, at which condensation
 * ends. That lies at about -104 degrees and x = 45. */
double priors_mass_on_ray(const struct system *system, double x)
{
    const double angle = system->setting[SETTING_RAY];
    return angle > -75 ? 1 : 1 - fmin(0.97, (-75 - angle) / 30) * exp(-gsl_pow_2(log(fmax(x, 1e-9) / 40)));
}
