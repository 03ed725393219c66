/* The histogram of a recording, with the blocks that carry the correlation between its frames. */
#ifndef TRAJECTORY_HISTOGRAM_H
#define TRAJECTORY_HISTOGRAM_H

#include "stats/estimate.h"
#include "trajectory/trajectory.h"

/* A run must hold this many independent samples to measure its own error: two in each block. */
enum { LEAST_SAMPLES = 2 * BLOCKS };

struct bin {
    double from, to; /* nm */
    struct estimate count;
};

struct histogram {
    struct bin *bins; /* in rising order, and without gaps; the caller frees them */
    size_t count;
    double tau;     /* the integrated autocorrelation time of the distance, in frames; 1/2 for none */
    double drift;   /* nm, from the first frame to the last, if the run is flagged for it */
    unsigned flags; /* FLAG_SHORT and FLAG_DRIFT */
};

/* `width` is that of the bins in nm, or 0 to let the frames choose it. Empty stretches become one bin. */
bool histogram_create(const struct occupancy *occupancy, const struct evanescent_wave *wave, double width,
                      struct histogram *histogram, struct report *report);

#endif
