#include "lattice/settings.h"

#include "base/number.h"
#include "base/text.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"

#include <math.h>
#include <stdio.h>

static const char *lacks_vacancies(const struct system *system)
{
    return system->model->has_D ? NULL : "the model has no spin 0";
}

static double usual_D(const struct system *system)
{
    return system->model->D;
}

static const char *lacks_components(const struct system *system)
{
    return system->model->spin == SPIN_SOFT ? NULL : "only phi4 has it";
}

static double usual_N(const struct system *system)
{
    return system->model->spin == SPIN_SOFT ? (double)NAN : 0;
}

static double usual_quartic(const struct system *system)
{
    return system->model->quartic;
}

static const char *lacks_field(const struct system *system)
{
    return system->bc->antiperiodic ? "a field has no direction in a film that joins up to down" : NULL;
}

static const char *lacks_lower_wall(const struct system *system)
{
    return system->bc->lower ? NULL : "there is no lower wall";
}

static const char *lacks_upper_wall(const struct system *system)
{
    return system->bc->upper ? NULL : "there is no upper wall";
}

static double usually_0(const struct system *system)
{
    (void)system;
    return 0;
}

static double usually_1(const struct system *system)
{
    (void)system;
    return 1;
}

/* A fixed wall has an infinite scaled field, and the empty box of spheres an infinite gap. */
static double usually_infinite(const struct system *system)
{
    (void)system;
    return HUGE_VAL;
}

static const char *lacks_exponent(const struct system *system, const char *name, double scale)
{
    char text[160];
    snprintf(text, sizeof text, "the exponent %s of the %.40s class is not known here in d = %d", name,
             model_class(system->model), system_dimension(system));
    return isnan(scale) ? text_intern(text) : NULL;
}

static const char *lacks_scaled_lower_wall(const struct system *system)
{
    return system->bc->lower ? lacks_exponent(system, "y_h1", scaling_field_scales(system, 1).surface)
                             : lacks_lower_wall(system);
}

static const char *lacks_scaled_upper_wall(const struct system *system)
{
    return system->bc->upper ? lacks_exponent(system, "y_h1", scaling_field_scales(system, 1).surface)
                             : lacks_upper_wall(system);
}

static const char *lacks_rays(const struct system *system)
{
    return lacks_field(system) ? lacks_field(system)
                               : lacks_exponent(system, "y_h", scaling_field_scales(system, 1).bulk);
}

static const char *lacks_spheres(const struct system *system)
{
    if (system->model->spin != SPIN_DISCRETE)
        return "spheres are for ising and blume-capel spins";
    return boundary_with_spheres(system->bc, 1) ? NULL : "the two bodies must be ++ or +-";
}

static const char *lacks_two_spheres(const struct system *system)
{
    return system->setting[SETTING_SPHERE] > 0 ? "there is a sphere above a wall already"
                                               : lacks_spheres(system);
}

static const char *lacks_gap(const struct system *system)
{
    return system->bc->spheres > 0 ? NULL : "there is no sphere";
}

static const char *lacks_open_surface(const struct system *system)
{
    return system->bc->upper_Js ? NULL : "only +o, free, +s, os and ss have an open surface";
}

static const char *lacks_film(const struct system *system)
{
    return system->bc->spheres > 0 ? "spheres have a box of their own" : NULL;
}

const struct setting_row setting_rows[SETTING_COUNT] = {
    [SETTING_D] = {"D", "--D", "D", "the cost of a non-zero spin in blume-capel (default 0.655)", REACH_BULK,
                   -50, 50, lacks_vacancies, usual_D},
    [SETTING_N] = {"N", "--N", "1|2|3|4", "the components of phi4", REACH_BULK, 1, COMPONENT_LIMIT,
                   lacks_components, usual_N},
    [SETTING_QUARTIC] = {"quartic", "--quartic", "Q", "its coupling (default: the improved one)", REACH_BULK,
                         0.01, 1000, lacks_components, usual_quartic},
    [SETTING_H] = {"h", "--h", "LIST", "the bulk field, in units of the coupling (default 0)", REACH_STATE,
                   -100, 100, lacks_field, usually_0},
    [SETTING_H1] = {"h1", "--h1", "LIST", "the strength of the lower wall (default 1)", REACH_STATE, 0, 100,
                    lacks_lower_wall, usually_1},
    [SETTING_HL] = {"hL", "--hL", "LIST", "and the upper one (default 1)", REACH_STATE, 0, 100,
                    lacks_upper_wall, usually_1},
    [SETTING_PATTERN] = {"pattern", "--pattern", "PATTERN",
                         "of the lower wall: stripes:WIDTH, stripes:FACTORL or random:PROBABILITY (default "
                         "none); stripes may be a list",
                         REACH_STATE, -1, PATTERN_LIMIT, lacks_lower_wall, usually_0, pattern_parse,
                         pattern_format},
    [SETTING_H1_SCALED] = {"h1_scaled", "--h1-scaled", "LIST",
                           "or give each film the h1 that makes h1 (L - 1/2)^y_h1 this, of either sign",
                           REACH_STATE, -100, 100, lacks_scaled_lower_wall, usually_infinite},
    [SETTING_HL_SCALED] = {"hL_scaled", "--hL-scaled", "LIST", "the same for the upper wall", REACH_STATE,
                           -100, 100, lacks_scaled_upper_wall, usually_infinite},
    [SETTING_RAY] =
        {"ray", "--ray", "LIST",
         "leave the critical point at this angle in degrees, from tau towards h; y is then the distance",
         REACH_STATE, -179, 179, lacks_rays, usually_0},
    [SETTING_SPHERE] = {"sphere", "--sphere", "R",
                        "a sphere of this radius takes the place of the upper wall", REACH_SHAPE, 0.5, 1000,
                        lacks_spheres, usually_0},
    [SETTING_SPHERES] = {"spheres", "--spheres", "R", "or two take the place of both walls", REACH_SHAPE, 0.5,
                         1000, lacks_two_spheres, usually_0},
    [SETTING_GAP] = {"gap", "--gap", "LIST", "the free layers between those two bodies", REACH_SHAPE, 0,
                     THICKNESS_LIMIT, lacks_gap, usually_infinite},
    [SETTING_JS] = {"Js", "--Js", "LIST",
                    "the strength of the bonds within an open surface (default 1; for s, the special one)",
                    REACH_STATE, 0, 100, lacks_open_surface, usually_1},
    [SETTING_RHO] = {"rho", "--rho", "LIST",
                     "in place of --Lx: make each film L/rho wide, which gives a curve for each rho",
                     REACH_SHAPE, 1e-3, 100, lacks_film, usually_0},
};

/* Why `setting` does not apply to `system`, or NULL if it does. Every setting is allowed for a model or
 * boundary that is only a name in a table. */
static const char *lack_of(const struct system *system, enum setting setting)
{
    return system->model->spin == SPIN_UNKNOWN || system->bc->label ? NULL
                                                                    : setting_rows[setting].lack(system);
}

static bool is_of_special_surface(const struct system *system, enum setting setting)
{
    return setting == SETTING_JS && system->bc->special && system->model->spin != SPIN_UNKNOWN;
}

bool setting_in_use(const struct system *system, enum setting setting)
{
    const struct setting_row *row = &setting_rows[setting];
    return (row->reach == REACH_BULK && !row->lack(system)) || is_of_special_surface(system, setting) ||
           system->setting[setting] != row->usual(system);
}

bool setting_assign(struct system *system, enum setting setting, double value, struct report *report)
{
    const struct setting_row *row = &setting_rows[setting];
    const double usual = row->usual(system);
    if (isnan(value) && isnan(usual))
        return FAIL(report, "the %s model needs it", system->model->name);
    if (is_of_special_surface(system, setting)) {
        if (system_dimension(system) == 2)
            return FAIL(report, "the edge of a strip has no special transition, so %s needs d = 3",
                        system->bc->name);
        value = isnan(value) ? surface_special_Js(system) : value;
        if (isnan(value))
            return FAIL(report,
                        "%s needs it, since no special transition is built in for this model; the fit will "
                        "take the value that you give to be the special one",
                        system->bc->name);
    }
    value = isnan(value) ? usual : number_round(value);
    if (value != usual && lack_of(system, setting))
        return FAIL(report, "it does not apply to %s %s: %s", system->model->name, system->bc->name,
                    lack_of(system, setting));
    if (value != usual && (value < row->least || value > row->most))
        return FAIL(report, "%.12g is outside the limits, %.12g to %.12g", value, row->least, row->most);
    if ((setting == SETTING_N || setting == SETTING_GAP) && value != floor(value))
        return FAIL(report, "%.12g is not a whole number", value);
    system->setting[setting] = value;
    if (setting == SETTING_N)
        system->model = model_with_components(system->model, (int)value);
    if ((setting == SETTING_SPHERE || setting == SETTING_SPHERES) && value > 0) {
        const struct boundary *box = boundary_with_spheres(system->bc, setting == SETTING_SPHERE ? 1 : 2);
        if (!box)
            return FAIL(report, "the two bodies must be ++ or +-");
        system->bc = box;
    }
    return true;
}

struct setting_text setting_format(enum setting setting, double value)
{
    struct setting_text text;
    if (setting_rows[setting].format)
        return setting_rows[setting].format(value);
    snprintf(text.text, sizeof text.text, isinf(value) ? "nan" : "%.12g", value);
    return text;
}
