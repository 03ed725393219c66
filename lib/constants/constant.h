/* The names of the non-universal constants of a lattice model, and of the model itself, as they appear in the
 * table of model-constants(1). Its columns are: model name value err sys flag. */
#ifndef CONSTANTS_CONSTANT_H
#define CONSTANTS_CONSTANT_H

#include "lattice/film.h"

/* The extrapolation lengths of a fixed wall and of an open surface; their sum, which is measured directly and
 * so known better than their errors suggest; and the two bulk constants in the correlation length above Tc,
 * xi = xi0 (tau exp(g_tau tau))^-nu. Then come the length of a special surface, its sum with that of a wall,
 * and its Js. */
enum constant {
    CONSTANT_WALL,
    CONSTANT_OPEN,
    CONSTANT_WALL_AND_OPEN,
    CONSTANT_XI0,
    CONSTANT_G_TAU,
    CONSTANT_SPECIAL,
    CONSTANT_WALL_AND_SPECIAL,
    CONSTANT_SPECIAL_JS,
    CONSTANTS
};

extern const char *const constant_names[CONSTANTS];

/* bulk_name_of() returns the name of the model of `system`, with the bulk settings that are in use, such
 * as "phi4:N=2:quartic=2.15". */
struct bulk_name {
    char text[4 * LABEL_SIZE];
};
struct bulk_name bulk_name_of(const struct system *system);

#endif
