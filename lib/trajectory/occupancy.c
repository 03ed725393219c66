#include "trajectory/occupancy.h"

#include "base/memory.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* On each side of the origin the cells are laid out like floating-point numbers: two octaves' worth of equal
 * ones, and then octaves of twice the width each. */
enum { OCTAVE = 2048, EQUAL = 2 * OCTAVE, SIDE = OCCUPANCY_CELLS / 2, FIRST_FRAMES = 1 << 16 };

/* The least number of equal cells within the middle 80% of the first frames. */
static const double RESOLUTION = 300;
static const double INTENSITY_RESOLUTION = 16384;

/* The cell that holds a value so many steps from the origin. */
static size_t cell_at(double steps)
{
    if (steps < EQUAL)
        return (size_t)steps;
    int octave = 0;
    const double mantissa = frexp(fmin(steps, 1e18) / EQUAL, &octave);
    const size_t cell = (size_t)octave * OCTAVE + (size_t)(mantissa * EQUAL);
    return cell < SIDE ? cell : SIDE - 1;
}

static double steps_to(size_t cell)
{
    return cell < EQUAL ? (double)cell : ldexp((double)(OCTAVE + cell % OCTAVE), (int)(cell / OCTAVE) - 1);
}

double occupancy_edge(const struct occupancy *occupancy, size_t cell)
{
    const double edge =
        occupancy->origin + occupancy->step * (cell >= SIDE ? steps_to(cell - SIDE) : -steps_to(SIDE - cell));
    return cell == 0                 ? fmin(edge, occupancy->least)
           : cell == OCCUPANCY_CELLS ? fmax(edge, occupancy->most)
                                     : edge;
}

static void merge_segments(struct occupancy *occupancy)
{
    for (size_t cell = 0; cell < OCCUPANCY_CELLS; cell++) {
        uint32_t *counts = occupancy->cells[cell];
        for (size_t s = 0; counts && s < SEGMENT_LIMIT; s++)
            counts[s] = s < SEGMENT_LIMIT / 2 ? counts[2 * s] + counts[2 * s + 1] : 0;
    }
    occupancy->segment_length *= 2;
}

static void count_frame(struct occupancy *occupancy, uint64_t frame, double value)
{
    if (frame == SEGMENT_LIMIT * occupancy->segment_length)
        merge_segments(occupancy);
    const double steps = (value - occupancy->origin) / occupancy->step;
    uint32_t **counts = &occupancy->cells[steps >= 0 ? SIDE + cell_at(steps) : SIDE - 1 - cell_at(-steps)];
    if (!*counts)
        *counts = allocate(SEGMENT_LIMIT, sizeof **counts);
    (*counts)[frame / occupancy->segment_length]++;
}

/* The step to which sorted values were rounded, or 0. The steps may have been rounded again for printing. */
static double rounding_step(const double *sorted, size_t count)
{
    double smallest = HUGE_VAL;
    for (size_t i = 1; i < count; i++)
        if (sorted[i] > sorted[i - 1])
            smallest = fmin(smallest, sorted[i] - sorted[i - 1]);
    double length = 0;
    size_t single_steps = 0;
    size_t distinct = 1;
    for (size_t i = 1; i < count; i++) {
        const double gap = sorted[i] - sorted[i - 1];
        distinct += gap > 0;
        single_steps += gap > 0 && gap < 1.5 * smallest;
        length += gap < 1.5 * smallest ? gap : 0;
    }
    return 4 * single_steps > distinct && distinct > 4 ? length / (double)single_steps : 0;
}

static void choose_cells(struct occupancy *occupancy)
{
    const size_t count = (size_t)occupancy->frames;
    double *sorted = allocate(count, sizeof *sorted);
    memcpy(sorted, occupancy->first_frames, count * sizeof *sorted);
    gsl_sort(sorted, 1, count);
    const double median = sorted[count / 2];
    const double spread = fmax(sorted[count * 9 / 10] - sorted[count / 10], 1e-6 * fmax(fabs(median), 1));
    const double fine =
        occupancy->logarithmic ? (median - occupancy->floor) / INTENSITY_RESOLUTION : spread / RESOLUTION;
    const double rounding = rounding_step(sorted + count / 10, count - count / 10 * 2);
    const double centre = occupancy->logarithmic ? occupancy->floor : median;
    occupancy->step = pow(10, floor(log10(fine)));
    if (rounding > 0)
        occupancy->step = rounding * fmax(1, round(occupancy->step / rounding));
    const double round_number = 1000 * occupancy->step * round(centre / (1000 * occupancy->step));
    occupancy->origin =
        rounding > 0 ? median + rounding * (round((round_number - median) / rounding) - 0.5) : round_number;
    free(sorted);

    occupancy->cells = allocate(OCCUPANCY_CELLS, sizeof *occupancy->cells);
    occupancy->segment_length = 1;
    for (size_t i = 0; i < count; i++)
        count_frame(occupancy, i, occupancy->first_frames[i]);
    free(occupancy->first_frames);
    occupancy->first_frames = NULL;
}

void occupancy_add(struct occupancy *occupancy, double value)
{
    const uint64_t frame = occupancy->frames++;
    occupancy->least = frame == 0 || value < occupancy->least ? value : occupancy->least;
    occupancy->most = frame == 0 || value > occupancy->most ? value : occupancy->most;
    if (occupancy->cells) {
        count_frame(occupancy, frame, value);
        return;
    }
    occupancy->first_frames = grow(occupancy->first_frames, (size_t)frame, sizeof value);
    occupancy->first_frames[frame] = value;
    if (occupancy->frames == FIRST_FRAMES)
        choose_cells(occupancy);
}

void occupancy_finish(struct occupancy *occupancy)
{
    if (!occupancy->cells)
        choose_cells(occupancy);
}

void occupancy_free(struct occupancy *occupancy)
{
    for (size_t cell = 0; occupancy->cells && cell < OCCUPANCY_CELLS; cell++)
        free(occupancy->cells[cell]);
    free(occupancy->cells);
    free(occupancy->first_frames);
}
