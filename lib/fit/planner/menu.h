/* The jobs among which the planner chooses: thinner, thicker, narrower and wider pairs than those so far, at
 * one, some or all of their temperatures. */
#ifndef FIT_PLANNER_MENU_H
#define FIT_PLANNER_MENU_H

#include "fit/planner/cost.h"

enum { TEMPERATURE_LIMIT = 40 };

struct offer {
    size_t first, count; /* its rows, which are of one pair */
    struct price price;
    double sweeps; /* that have been chosen */
};

struct menu {
    struct records rows; /* without values */
    double *variances;   /* [row]: see cost_variance() */
    struct offer *offers;
    size_t count;
};

/* The forces are sorted. The offers are of the model of `system`. */
struct menu menu_create(const struct records *forces, const struct system *system, double speed);
void menu_free(struct menu *menu);

/* A row's y, as it would be typed. */
double menu_y(const struct record *row);

#endif
