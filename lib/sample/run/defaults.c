#include "sample/run/defaults.h"

#include "lattice/pattern.h"

/* The crossover layer pins an interface, and lets go of it only very near lambda = 0 and 1. Continuous spins
 * have the smoothest integrand, and the fewest lanes to spare. */
const char *default_nodes(const struct system *system, enum measure measure)
{
    if (measure != MEASURE_DH)
        return measure == MEASURE_ENERGY ? "0,1" : "0";
    if (boundary_has_interface(system->bc))
        return "gauss:16";
    return system->model->spin == SPIN_DISCRETE ? "gauss:8" : "gauss:6";
}

/* The films of a pair are most alike next to a surface that they share, so their noise cancels best there. */
int cheapest_layer(const struct system *system, const struct states *states, int L)
{
    const bool scaled_below = states_use(states, system, SETTING_H1_SCALED) ||
                              pattern_stripe_ratio(system) > 0 || pattern_is_neutral(system);
    if (system->bc->periodic)
        return L / 2;
    if (scaled_below && !states_use(states, system, SETTING_HL_SCALED))
        return L - 1;
    return states_use(states, system, SETTING_H1) ||
                   (system->bc->lower_Js && states_use(states, system, SETTING_JS))
               ? 2
               : system_lowest_k0(system);
}
