#include "trajectory/histogram.h"

#include "base/memory.h"
#include "stats/series.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdlib.h>

enum { LEAST_FRAMES = SEGMENT_LIMIT / 2, MOST_BINS = 400, TREND_PARTS = 16 };

static const double FAR_TAIL = 0.001; /* of the frames, on each side: these may be glitches */
static const double NEAR_SIDE = 0.1;  /* the share of the frames that shows a drift of the zero best */
static const double DRIFT_CHANCE = 0.002;

/* A cell of the occupancy, in nm. */
struct cell {
    double from, to;
    const uint32_t *counts; /* or NULL */
    double before, count;   /* frames */
};

struct survey {
    struct cell *cells; /* in rising order, from the first that is filled to the last */
    size_t count;
    double frames, segment_length;
    size_t segments;
};

static double distance_of(const struct occupancy *occupancy, const struct evanescent_wave *wave, double value)
{
    if (!occupancy->logarithmic)
        return value;
    const double light = fmax(value - wave->background, (occupancy->least - wave->background) / 2);
    return wave->penetration * log((wave->at_contact - wave->background) / light);
}

static struct survey survey_of(const struct occupancy *occupancy, const struct evanescent_wave *wave)
{
    struct survey survey = {allocate_scratch(OCCUPANCY_CELLS, sizeof *survey.cells), 0,
                            (double)occupancy->frames, (double)occupancy->segment_length,
                            (size_t)((occupancy->frames - 1) / occupancy->segment_length + 1)};
    double before = 0;
    for (size_t i = 0; before < survey.frames; i++) {
        const size_t k = occupancy->logarithmic ? OCCUPANCY_CELLS - 1 - i : i;
        const double ends[2] = {distance_of(occupancy, wave, occupancy_edge(occupancy, k)),
                                distance_of(occupancy, wave, occupancy_edge(occupancy, k + 1))};
        struct cell cell = {fmin(ends[0], ends[1]), fmax(ends[0], ends[1]), occupancy->cells[k], before};
        for (size_t s = 0; cell.counts && s < survey.segments; s++)
            cell.count += cell.counts[s];
        before += cell.count;
        if (before > 0)
            survey.cells[survey.count++] = cell;
    }
    return survey;
}

static double quantile(const struct survey *survey, double share)
{
    const struct cell *cell = survey->cells;
    while (cell->before + cell->count < share * survey->frames)
        cell++;
    return cell->from + (cell->to - cell->from) * (share * survey->frames - cell->before) / cell->count;
}

/* Freedman and Diaconis' rule, with twice the shortest stretch that holds a quarter of the frames for their
 * interquartile range: that also resolves a narrow well beside a wide one. The result is a round number. */
static double choose_width(const struct survey *survey)
{
    double shortest = HUGE_VAL;
    for (int start = 1; start < 75; start++)
        shortest = fmin(shortest, quantile(survey, start / 100.0 + 0.25) - quantile(survey, start / 100.0));
    const double width = fmax(4 * shortest / cbrt(survey->frames),
                              (quantile(survey, 1 - FAR_TAIL) - quantile(survey, FAR_TAIL)) / MOST_BINS);
    const double decade = pow(10, floor(log10(width)));
    return decade * (width < 2 * decade ? 1 : width < 5 * decade ? 2 : 5);
}

static double frames_in(const struct survey *survey, size_t segment)
{
    return fmin(survey->segment_length, survey->frames - (double)segment * survey->segment_length);
}

/* Blocks differ in length by up to a segment, so each deviates from its own share of the count. */
static void add_cell(const struct survey *survey, const struct cell *cell, struct estimate *count)
{
    count->value += cell->count;
    for (size_t s = 0; cell->counts && s < survey->segments; s++)
        count->deviation[s * BLOCKS / survey->segments] +=
            BLOCKS * (cell->counts[s] - cell->count * frames_in(survey, s) / survey->frames);
}

static void append(struct histogram *histogram, struct bin bin)
{
    if (histogram->count > 0 && bin.count.value == 0 &&
        histogram->bins[histogram->count - 1].count.value == 0) {
        histogram->bins[histogram->count - 1].to = bin.to;
        return;
    }
    histogram->bins = grow(histogram->bins, histogram->count, sizeof bin);
    histogram->bins[histogram->count++] = bin;
}

/* A cell goes to the bin in which its centre lies. The first and the last bin reach out to their full width,
 * and an empty one lies beyond each, since it tells a fit where the particle did not go. */
static void fill_bins(const struct survey *survey, double width, struct histogram *histogram)
{
    const struct cell *const end = survey->cells + survey->count;
    for (const struct cell *cell = survey->cells; cell < end;) {
        const double number = floor((cell->from + cell->to) / 2 / width + 1e-6);
        struct bin bin = {cell->from};
        if (cell == survey->cells) {
            bin.from = fmin(bin.from, number * width);
            append(histogram, (struct bin){bin.from - width, bin.from});
        }
        for (; cell < end && floor((cell->from + cell->to) / 2 / width + 1e-6) <= number; cell++)
            add_cell(survey, cell, &bin.count);
        bin.to = cell < end ? cell[-1].to : fmax(cell[-1].to, (number + 1) * width);
        append(histogram, bin);
        if (cell == end)
            append(histogram, (struct bin){bin.to, bin.to + width});
    }
}

/* The mean in each segment of the distance, where that is confined to a range. */
static struct series series_within(const struct survey *survey, double least, double most, double *means)
{
    for (size_t s = 0; s < survey->segments; s++)
        means[s] = 0;
    for (const struct cell *cell = survey->cells; cell < survey->cells + survey->count; cell++)
        for (size_t s = 0; cell->counts && s < survey->segments; s++)
            means[s] += cell->counts[s] * fmin(fmax((cell->from + cell->to) / 2, least), most) /
                        survey->segment_length;
    struct series series = {1, survey->segments,
                            frames_in(survey, survey->segments - 1) / survey->segment_length,
                            .residual = means};
    series_center(&series);
    return series;
}

/* The change over the whole run along a straight line through its parts, or 0 if chance explains that. */
static double trend_of(const struct series *series)
{
    const struct estimate parts = series_estimate(series, TREND_PARTS);
    double time[TREND_PARTS];
    for (int i = 0; i < TREND_PARTS; i++)
        time[i] = (double)i / TREND_PARTS;
    double line[2];
    double covariance[3];
    double squares = 0;
    gsl_fit_linear(time, 1, parts.deviation, BLOCKS / TREND_PARTS, TREND_PARTS, &line[0], &line[1],
                   &covariance[0], &covariance[1], &covariance[2], &squares);
    const double chance = 2 * gsl_cdf_tdist_Q(fabs(line[1]) / sqrt(covariance[2] + 1e-300), TREND_PARTS - 2);
    return chance < DRIFT_CHANCE ? line[1] * sqrt((TREND_PARTS - 1.0) / (BLOCKS - 1)) : 0;
}

static double variance_within(const struct survey *survey, double least, double most, double mean)
{
    double squares = 0;
    for (const struct cell *cell = survey->cells; cell < survey->cells + survey->count; cell++)
        squares += cell->count * pow(fmin(fmax((cell->from + cell->to) / 2, least), most) - mean, 2);
    return squares / survey->frames;
}

/* The variance of the mean is 2 tau/frames times that of one frame. */
static void judge_run(const struct survey *survey, struct histogram *histogram)
{
    double means[SEGMENT_LIMIT];
    const double least = quantile(survey, FAR_TAIL);
    const double most = quantile(survey, 1 - FAR_TAIL);
    const struct series whole = series_within(survey, least, most, means);
    const double of_frames = variance_within(survey, least, most, whole.mean);
    const double of_segments = series_variance(&whole) * 2 * fmax(series_tau(&whole), 0.5);
    histogram->tau = fmax(0.5, of_segments * survey->segment_length / (2 * of_frames));
    histogram->drift = trend_of(&whole);
    if (histogram->drift == 0) {
        const struct series near = series_within(survey, least, quantile(survey, NEAR_SIDE), means);
        histogram->drift = trend_of(&near) / NEAR_SIDE;
    }
    histogram->flags = (survey->frames < 2 * histogram->tau * LEAST_SAMPLES ? FLAG_SHORT : 0) |
                       (histogram->drift != 0 ? FLAG_DRIFT : 0);
}

bool histogram_create(const struct occupancy *occupancy, const struct evanescent_wave *wave, double width,
                      struct histogram *histogram, struct report *report)
{
    if (occupancy->least == occupancy->most)
        return FAIL(report, "all %.0f frames have the value %g, so there is no histogram to make",
                    (double)occupancy->frames, occupancy->least);
    struct survey survey = survey_of(occupancy, wave);
    const bool blocked = occupancy->frames >= LEAST_FRAMES;
    *histogram = (struct histogram){.tau = (double)NAN, .flags = FLAG_SHORT};
    if (blocked)
        judge_run(&survey, histogram);
    fill_bins(&survey, width > 0 ? width : choose_width(&survey), histogram);
    for (struct bin *bin = histogram->bins; bin < histogram->bins + histogram->count; bin++) {
        bin->count.blocked = blocked;
        bin->count.error = blocked ? blocks_error(bin->count.deviation) : (double)NAN;
        bin->count.flags = histogram->flags;
    }
    free(survey.cells);
    return true;
}
