#include "trajectory/trajectory.h"

#include "base/number.h"
#include "table/columns.h"

#include <math.h>
#include <stdlib.h>

enum { DISTANCE, CENTRES, X1, Y1, X2, Y2, INTENSITY, Z1, Z2, TEMPERATURE, COLUMNS };

static const struct column columns[COLUMNS] = {
    [DISTANCE] = {"distance", .usual = true, .synonym = "height", .quantity = QUANTITY_LENGTH,
                  .form = SIGNAL_DISTANCE},
    [CENTRES] = {"r", .quantity = QUANTITY_LENGTH, .form = SIGNAL_CENTRES},
    [X1] = {"x1", .quantity = QUANTITY_LENGTH, .form = SIGNAL_POSITIONS},
    [Y1] = {"y1", .quantity = QUANTITY_LENGTH, .form = SIGNAL_POSITIONS},
    [X2] = {"x2", .quantity = QUANTITY_LENGTH, .form = SIGNAL_POSITIONS},
    [Y2] = {"y2", .quantity = QUANTITY_LENGTH, .form = SIGNAL_POSITIONS},
    [INTENSITY] = {"intensity", .quantity = QUANTITY_ARBITRARY, .form = SIGNAL_INTENSITY},
    [Z1] = {"z1", .quantity = QUANTITY_LENGTH},
    [Z2] = {"z2", .quantity = QUANTITY_LENGTH},
    [TEMPERATURE] = {"T", .synonym = "temperature", .quantity = QUANTITY_TEMPERATURE, .keeps_case = true},
};

static const size_t column_of[] = {[SIGNAL_DISTANCE] = DISTANCE,
                                   [SIGNAL_CENTRES] = CENTRES,
                                   [SIGNAL_POSITIONS] = X1,
                                   [SIGNAL_INTENSITY] = INTENSITY};

/* A tracker may also save the brightness of what it follows, so that counts only with a penetration depth. */
static enum signal signal_of(const struct table *table, const struct trajectory *trajectory)
{
    if (trajectory->wave.penetration > 0 && table_has(table, INTENSITY))
        return SIGNAL_INTENSITY;
    if (table_has(table, DISTANCE) || table_has(table, CENTRES))
        return table_has(table, DISTANCE) ? SIGNAL_DISTANCE : SIGNAL_CENTRES;
    return table_has(table, X1) && table_has(table, Y1) && table_has(table, X2) && table_has(table, Y2)
               ? SIGNAL_POSITIONS
               : SIGNAL_INTENSITY;
}

/* NAN if the tracker lost a particle. */
static bool read_value(struct table *table, enum signal signal, double *value)
{
    static const size_t axes[][2] = {{X1, X2}, {Y1, Y2}, {Z1, Z2}};
    *value = (double)NAN;
    if (signal != SIGNAL_POSITIONS)
        return read_bounded(table, column_of[signal], value);
    double squares = 0;
    for (int axis = 0; axis < (table_has(table, Z1) && table_has(table, Z2) ? 3 : 2); axis++) {
        double ends[2] = {(double)NAN, (double)NAN};
        if (!read_bounded(table, axes[axis][0], &ends[0]) || !read_bounded(table, axes[axis][1], &ends[1]))
            return false;
        squares += (ends[1] - ends[0]) * (ends[1] - ends[0]);
    }
    *value = sqrt(squares);
    return true;
}

static bool find_recording(struct table *table, struct trajectory *trajectory)
{
    double temperature = (double)NAN;
    if (!read_positive(table, TEMPERATURE, &temperature))
        return false;
    if (trajectory->temperature_step > 0)
        temperature = trajectory->temperature_step * round(temperature / trajectory->temperature_step);
    if (trajectory->count > 0 && isnan(temperature) != isnan(trajectory->recordings->temperature))
        return table_refuse(table, TEMPERATURE, "it must be in every frame or in none");
    for (size_t i = 0; i < trajectory->count; i++) {
        const size_t next = (trajectory->latest + i) % trajectory->count;
        if (!(fabs(trajectory->recordings[next].temperature - temperature) > 1e-9)) {
            trajectory->latest = next;
            return true;
        }
    }
    if (trajectory->count == RECORDING_LIMIT) {
        report_failure(table_report(table),
                       "there are more temperatures than the limit of %d; if these are a thermometer's "
                       "readings, round them with --T-step",
                       RECORDING_LIMIT);
        return table_blame(table, TEMPERATURE);
    }
    trajectory->latest = trajectory->count++;
    trajectory->recordings[trajectory->latest] = (struct recording){
        temperature,
        {.logarithmic = trajectory->signal == SIGNAL_INTENSITY, .floor = trajectory->wave.background}};
    return true;
}

static bool read_frame(struct table *table, void *context)
{
    struct trajectory *trajectory = context;
    const enum signal signal = signal_of(table, trajectory);
    if (trajectory->signal != SIGNAL_UNKNOWN && signal != trajectory->signal)
        return table_refuse(table, column_of[signal], "the frames before this one measure something else");
    if ((signal == SIGNAL_INTENSITY) != (trajectory->wave.penetration > 0))
        return table_refuse(table, column_of[signal],
                            signal == SIGNAL_INTENSITY
                                ? "it needs --penetration, the depth of the evanescent wave in nm"
                                : "--penetration goes with a column intensity");
    trajectory->signal = signal;
    double value = 0;
    if (!read_value(table, signal, &value))
        return false;
    if (isnan(value)) {
        trajectory->first_lost = trajectory->lost++ ? trajectory->first_lost : table_origin(table);
    } else if (signal == SIGNAL_INTENSITY && value <= trajectory->wave.background) {
        trajectory->first_dark = trajectory->dark++ ? trajectory->first_dark : table_origin(table);
    } else {
        if (!find_recording(table, trajectory))
            return false;
        occupancy_add(&trajectory->recordings[trajectory->latest].occupancy, value);
    }
    return true;
}

bool trajectory_read(const struct source *source, struct trajectory *trajectory, struct report *report)
{
    return table_read(
        source, &(struct table_request){columns, COLUMNS, read_frame, trajectory, .streams = true}, report);
}

static int by_temperature(const void *a, const void *b)
{
    return number_compare(((const struct recording *)a)->temperature,
                          ((const struct recording *)b)->temperature);
}

static void warn_of_frames(const struct report *report, uint64_t count, struct origin first, const char *what)
{
    if (count > 0)
        report_warning(report, "%s:%zu: frames that %s are left out: %.0f, from this one on", first.file,
                       first.line, what, (double)count);
}

bool trajectory_finish(struct trajectory *trajectory, struct report *report)
{
    warn_of_frames(report, trajectory->lost, trajectory->first_lost, "have no value");
    warn_of_frames(report, trajectory->dark, trajectory->first_dark, "are no brighter than the background");
    if (trajectory->count == 0)
        return FAIL(report, "no frame is left");
    qsort(trajectory->recordings, trajectory->count, sizeof *trajectory->recordings, by_temperature);
    double brightest = -HUGE_VAL;
    for (size_t i = 0; i < trajectory->count; i++) {
        occupancy_finish(&trajectory->recordings[i].occupancy);
        brightest = fmax(brightest, trajectory->recordings[i].occupancy.most);
    }
    if (trajectory->signal == SIGNAL_INTENSITY && trajectory->wave.at_contact == 0) {
        trajectory->wave.at_contact = brightest;
        report_warning(report,
                       "without --I0, distances count from the brightest frame and not from the wall; "
                       "give potential-fit --free zero, or a --prior for it");
    }
    return true;
}

void trajectory_free(struct trajectory *trajectory)
{
    for (size_t i = 0; i < trajectory->count; i++)
        occupancy_free(&trajectory->recordings[i].occupancy);
}
