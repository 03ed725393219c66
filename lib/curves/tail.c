#include "curves/tail.h"

#include "base/memory.h"

#include <gsl/gsl_math.h>
#include <string.h>

static const double ZETA_3 = 1.2020569031595943;

/* xi above Tc over xi as far below, in the Ising class. */
static const double XI_RATIO = 1.896;

/* An interface feels each wall from half the thickness, and its capillary waves slow that decay by the factor
 * 1 + omega/2. This is the wetting parameter omega (Parry and Evans 1990). */
static const double CAPILLARY = 0.8;

static int goldstone_modes(const struct curve_kind *kind)
{
    static const char *const classes[] = {"xy", "heisenberg", "o4"};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (!strcmp(kind->universality, classes[i]))
            return (int)i + 1;
    return 0;
}

/* From the exact curves of the Ising class. Open surfaces are dual to like walls. */
static struct tail strip_tail(const struct boundary *bc, bool cold)
{
    if (bc->periodic || !bc->lower != !bc->upper)
        return (struct tail){1.5, bc->lower ? 2 : 1, bc->lower ? 2 : 1};
    if (cold && boundary_has_interface(bc)) /* the interface wanders */
        return (struct tail){-1};
    return cold == (bc->lower_Js && bc->upper_Js) ? (struct tail){2, 1, 1} : (struct tail){0.5, 2, 2};
}

struct tail tail_of(const struct curve_kind *kind, bool cold)
{
    const struct boundary unknown = {.label = true};
    const struct boundary *bc = &unknown;
    boundary_find(kind->bc, &bc, &(struct report){0});
    if (kind->dimension == 2)
        return strip_tail(bc, cold);
    const bool is_open = bc->upper_Js;
    if (!cold) /* an open surface keeps the symmetry, and so couples only to pairs of excitations */
        return (struct tail){bc->periodic || is_open ? 2 : 3, is_open ? 2 : 1, is_open ? 2 : 1};
    if (goldstone_modes(kind)) {
        const double like = -goldstone_modes(kind) * ZETA_3 / (8 * M_PI);
        const double plateau = bc->periodic ? 8 * like : is_open && bc->lower ? -0.75 * like : like;
        return (struct tail){boundary_has_interface(bc) ? 1 : -1, .plateau = plateau};
    }
    /* An antiperiodic interface keeps its distance from its image, as a wall does. */
    if (bc->periodic || is_open || bc->upper > 0)
        return (struct tail){bc->periodic && !bc->antiperiodic ? 2 : 3, XI_RATIO, XI_RATIO};
    return (struct tail){3, XI_RATIO / (2 + CAPILLARY), XI_RATIO / (2 + 2 * CAPILLARY)};
}
