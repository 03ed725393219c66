#include "lattice/surface.h"

#include <math.h>

/* The crossover length is one spacing at this distance from the special transition, in ln Js. A surface with
 * Js = 1 lies about so far from it, and its extrapolation length is of that size. */
static const double UNIT_DISTANCE = 0.3;

/* In spacings. Up to the first crossover length, what is left of the crossover is a correction to scaling.
 * From the second on, the surface is a special one that is slightly off. */
static const double SHORT_CROSSOVER = 3, LONG_CROSSOVER = 60;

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

/* Where the special Js is unknown, the boundary's name is believed. */
enum surface surface_of(const struct system *system)
{
    const double Js = system->setting[SETTING_JS];
    const double crossover = surface_crossover(system);
    if (isnan(crossover))
        return system->bc->special ? SURFACE_SPECIAL : Js <= 1 ? SURFACE_ORDINARY : SURFACE_UNDECIDED;
    if (crossover > SHORT_CROSSOVER)
        return crossover > LONG_CROSSOVER ? SURFACE_SPECIAL : SURFACE_UNDECIDED;
    return Js < surface_special_Js(system) ? SURFACE_ORDINARY : SURFACE_ORDERED;
}

bool surface_check(const struct system *system, struct report *report)
{
    return surface_of(system) != SURFACE_UNDECIDED ||
           FAIL(
               report,
               "with Js = %g a surface %s act as an open one, a special one or a wall, so its films share no "
               "curve; choose a Js from the ranges in casimir(7), or sample L, 2L and 4L for theta-invert "
               "--ladder, as Make does with H=0 and no BUDGET",
               system->setting[SETTING_JS],
               isnan(surface_special_Js(system)) ? "is not known to" : "does not yet");
}

const struct boundary *surface_limit(const struct system *system)
{
    const struct boundary *bc = system->bc;
    const enum surface surface = surface_of(system);
    if (!bc->upper_Js || surface == SURFACE_UNDECIDED)
        return bc;
    /* The upper surface faces a wall, an open surface without Js, or its like. */
    static const char *const limits[][3] = {[SURFACE_ORDINARY] = {"+o", "free", "free"},
                                            [SURFACE_SPECIAL] = {"+s", "os", "ss"},
                                            [SURFACE_ORDERED] = {"++", "+o", "++"}};
    return boundary_label(limits[surface][bc->lower ? 0 : bc->lower_Js ? 2 : 1]);
}
