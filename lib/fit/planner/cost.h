/* What a job of mc-sample would cost, and how noisy its forces would be, from the runs so far. */
#ifndef FIT_PLANNER_COST_H
#define FIT_PLANNER_COST_H

#include "record/record.h"

struct price {
    double per_sweep;    /* CPU seconds */
    double warmup;       /* CPU seconds */
    double least_sweeps; /* for an error that can be trusted */
    double copies;       /* lanes at each temperature, over all its nodes */
};

/* For the films L and 2L at so many temperatures. `speed` is in seconds per update of one spin. */
struct price cost_price(const struct system *system, int L, size_t temperatures, double speed);

/* That of a recent processor. */
double cost_usual_speed(const struct system *system);

/* The variance of g after one sweep of one lane, at this y. It follows the rows that are nearest in y and L,
 * of which one at least must know its sweeps. It does not look at their values. */
double cost_variance(const struct records *forces, const struct system *system, int L, double y);

#endif
