/* Where a particle was, and when, in memory that does not grow with the run: a count for each narrow cell of
 * the measured value, and each of 128 to 256 equal segments of time.
 *
 * The first frames choose the cells. They are equal near those frames, and grow in proportion far from them,
 * so that a glitch costs no resolution. If the instrument rounds its values, the cells' edges lie halfway
 * between its steps, and then no bin that is made of cells holds a step more than its width. */
#ifndef TRAJECTORY_OCCUPANCY_H
#define TRAJECTORY_OCCUPANCY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SEGMENT_LIMIT = 256, OCCUPANCY_CELLS = 49152 };

/* Start from {0}, but for `logarithmic`. */
struct occupancy {
    bool logarithmic; /* the value is an intensity, whose cells must grow in proportion to `floor` above it */
    double floor;
    uint64_t frames, segment_length;
    double least, most;
    double origin, step;  /* of the equal cells */
    double *first_frames; /* until there are cells */
    uint32_t **cells;     /* [cell][segment]; NULL for a cell that is empty */
};

void occupancy_add(struct occupancy *occupancy, double value);

/* Call it after the last frame, of which there is at least one. */
void occupancy_finish(struct occupancy *occupancy);
void occupancy_free(struct occupancy *occupancy);

/* The lower edge of a cell, from 0 to OCCUPANCY_CELLS. */
double occupancy_edge(const struct occupancy *occupancy, size_t cell);

#endif
