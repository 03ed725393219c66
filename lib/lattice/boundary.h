/* The boundary conditions, which say what lies beyond the two surfaces of a film: walls of fixed spins,
 * nothing, or the film's own image. */
#ifndef LATTICE_BOUNDARY_H
#define LATTICE_BOUNDARY_H

#include "base/report.h"

#define BOUNDARY_NAMES "++|+-|+o|free|+s|os|ss|periodic|antiperiodic"

struct boundary {
    const char *name;
    int lower, upper; /* the fixed spins of layers 0 and L + 1; 0 where there is no wall */
    bool periodic;
    bool antiperiodic; /* it is periodic too, but the bonds from layer L to layer 1 are negative */
    /* Which open surfaces take the setting Js for their own bonds, and whether that is by default the Js of
     * the special transition (surface.h). */
    bool lower_Js, upper_Js, special;
    bool label; /* only the name is known, from another program's table; the other fields are 0 */
    /* In the box of one or two spheres (sphere.h): their number, and the spin of the upper one. The name then
     * gives the spins of the two bodies, and `lower` and `upper` describe the box. */
    int spheres, upper_sphere;
};

/* Sets `*boundary` to the built-in boundary condition called `name`, in any letter case. Fails, listing the
 * known ones, if there is none. */
bool boundary_find(const char *name, const struct boundary **boundary, struct report *report);

/* Like boundary_find(), but for a table, which may come from another program: an unknown `name` gives a
 * boundary with `label` set. Equal names give the same pointer, which is never freed. This is not
 * thread-safe. */
const struct boundary *boundary_label(const char *name);

/* The box in which so many `spheres` take the place of walls of `boundary`, from the upper one down; or NULL
 * if there is no such box. */
const struct boundary *boundary_with_spheres(const struct boundary *boundary, int spheres);

/* Whether `boundary` forces an interface into the film: it is antiperiodic, or has walls of opposite spins.
 */
bool boundary_has_interface(const struct boundary *boundary);

#endif
