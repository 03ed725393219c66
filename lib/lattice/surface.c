#include "lattice/surface.h"

#include <math.h>

/* The crossover length is one spacing at this distance from the special transition, in ln Js. A surface with
 * Js = 1 lies about so far from it, and its extrapolation length is of that size. */
static const double UNIT_DISTANCE = 0.3;

/* With a longer crossover length, in spacings, a surface is taken to be a special one that is slightly off.
 */
static const double BEYOND_REACH = 60;

double surface_special_Js(const struct system *system)
{
    return system->model->special_Js > 0 && system_dimension(system) == 3 && system_has_usual_bulk(system)
               ? system->model->special_Js
               : (double)NAN;
}

double surface_crossover(const struct system *system)
{
    const double special = surface_special_Js(system);
    if (isnan(special))
        return special;
    const double distance =
        hypot(log(fmax(system->setting[SETTING_JS], 0.01) / special), system->model->special_error / special);
    return pow(UNIT_DISTANCE / distance, 1 / system->model->universality->y_Js);
}

double surface_scaled_Js(const struct system *system, double thickness)
{
    const double crossover = surface_crossover(system);
    return isnan(crossover) ? 0 : pow(thickness / crossover, system->model->universality->y_Js);
}

/* The edge of a strip has no transition of its own. Where the special Js is unknown, the boundary's name is
 * believed. */
enum surface surface_of(const struct system *system)
{
    const double Js = system->setting[SETTING_JS];
    const double special = surface_special_Js(system);
    if (system_dimension(system) == 2)
        return SURFACE_ORDINARY;
    if (isnan(special))
        return system->bc->special ? SURFACE_SPECIAL : Js <= 1 ? SURFACE_ORDINARY : SURFACE_UNKNOWN;
    return surface_crossover(system) > BEYOND_REACH ? SURFACE_SPECIAL
           : Js < special                           ? SURFACE_ORDINARY
                                                    : SURFACE_ORDERED;
}

const struct boundary *surface_limit(const struct system *system)
{
    const struct boundary *bc = system->bc;
    const enum surface surface = surface_of(system);
    if (!bc->upper_Js || surface == SURFACE_UNKNOWN)
        return bc;
    /* The upper surface faces a wall, an open surface without Js, or its like. */
    static const char *const limits[][3] = {[SURFACE_ORDINARY] = {"+o", "free", "free"},
                                            [SURFACE_SPECIAL] = {"+s", "os", "ss"},
                                            [SURFACE_ORDERED] = {"++", "+o", "++"}};
    return boundary_label(limits[surface][bc->lower ? 0 : bc->lower_Js ? 2 : 1]);
}
