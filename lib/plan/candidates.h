/* The candidate runs among which the planner chooses: pairs of films of many thicknesses and widths, at one,
 * some or all of the temperatures that have been sampled so far. */
#ifndef PLAN_CANDIDATES_H
#define PLAN_CANDIDATES_H

#include "base/number.h"
#include "plan/cost.h"

enum { CANDIDATE_TEMPERATURES = 40 };

struct candidate {
    size_t first, count; /* its range in `rows` of struct candidates, all of one pair */
    struct price price;
    double sweeps; /* that the planner has given it so far */
};

struct candidates {
    struct records rows; /* one for each pair and temperature, without a value */
    double *variances;   /* [row]: see cost_variance() */
    struct candidate *items;
    size_t count;
};

/* Returns the candidates for the model and the walls of `system`, priced by `pricing`. The sorted `forces` so
 * far give the temperatures and the expected noise. Runs that do not fit the time limit of a job are left
 * out, so there may be none. Release the result with candidates_free(). */
struct candidates candidates_create(const struct records *forces, const struct system *system,
                                    const struct pricing *pricing);
void candidates_free(struct candidates *candidates);

/* A plan gives y in multiples of Y_STEP. The two functions round `y`, or the y of `row`, to those. */
static const double Y_STEP = 1e-3;
double candidate_round(double y);
double candidate_y(const struct record *row);

/* Whether a film of `L` layers of `system` is near enough to Tc at `y` to be worth sampling. */
bool candidate_is_near_tc(const struct system *system, int L, double y);

/* The least thickness from `L` on that has a whole width at each of the aspect ratios `rhos`, in which 0
 * stands for any width. It is 0 if there is none among the thicknesses that are planned. */
int candidate_thickness(int L, const struct list *rhos);

/* The Lx of a film of `L` layers that is `aspect` times as wide as thick, or wider if the `measure` needs it.
 * It is 16 times that if `system` is a strip. A fixed aspect ratio overrules this, and gives 0 if it does not
 * suit `L`. */
int candidate_width(const struct system *system, int L, int aspect, enum measure measure);

/* Raises the Lx of `film` to a whole number of periods of its stripes, and of those of a film twice as thick.
 * Returns false if its thickness gives the stripes no whole width, or does not suit a fixed aspect ratio. */
bool candidate_suits(struct film *film);

#endif
