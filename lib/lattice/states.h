/* The states of one call: every combination of a temperature with a value of each setting. */
#ifndef LATTICE_STATES_H
#define LATTICE_STATES_H

#include "base/number.h"
#include "lattice/film.h"

/* Each list has at least one value. The temperature changes fastest; on a ray it is straightened (scaling.h).
 */
struct states {
    struct list betas;
    struct list setting[SETTING_COUNT];
};

/* A double, since it is asked before anyone knows that there are few enough. */
double states_count(const struct states *states);

/* Puts the settings of one state into `system`, and returns its beta. */
double states_get(const struct states *states, size_t index, struct system *system);

/* Whether any state uses the setting. */
bool states_use(const struct states *states, const struct system *system, enum setting setting);

void states_free(struct states *states);

#endif
