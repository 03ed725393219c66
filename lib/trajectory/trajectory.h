/* Reading a particle's frames, in their order, as trackers and evanescent-wave instruments save them. */
#ifndef TRAJECTORY_TRAJECTORY_H
#define TRAJECTORY_TRAJECTORY_H

#include "table/reader.h"
#include "trajectory/occupancy.h"

enum { RECORDING_LIMIT = 100 };

/* What a frame gives. */
enum signal { SIGNAL_UNKNOWN, SIGNAL_DISTANCE, SIGNAL_CENTRES, SIGNAL_POSITIONS, SIGNAL_INTENSITY };

/* Scattered light: intensity = background + (at_contact - background) exp(-distance/penetration). */
struct evanescent_wave {
    double penetration; /* nm; 0 if there is no such wave */
    double at_contact, background;
};

/* The frames of one temperature. Their values are nm, or intensities. */
struct recording {
    double temperature; /* K, or NAN */
    struct occupancy occupancy;
};

/* Start from {0}, but for the first two. */
struct trajectory {
    struct evanescent_wave wave;
    double temperature_step; /* to which T is rounded; or 0 */
    enum signal signal;
    struct recording recordings[RECORDING_LIMIT];
    size_t count, latest;
    uint64_t lost, dark; /* frames without a value, and those no brighter than the background */
    struct origin first_lost, first_dark;
};

/* Appends the frames of one file. */
bool trajectory_read(const struct source *source, struct trajectory *trajectory, struct report *report);

/* Call it after the last file. It sorts the temperatures, and warns of the frames that were left out. */
bool trajectory_finish(struct trajectory *trajectory, struct report *report);
void trajectory_free(struct trajectory *trajectory);

#endif
