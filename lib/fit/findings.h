/* What a fit has found, and the three tables of collapse-fit that show it. */
#ifndef FIT_FINDINGS_H
#define FIT_FINDINGS_H

#include "fit/ansatz.h"
#include "fit/reading.h"
#include "record/stage.h"

enum { CURVE_POINTS = 201, LINE_COUNT = 32 };

enum printout { PRINT_POINTS, PRINT_CURVE, PRINT_PARAMETERS };

enum note { NOTE_ERROR, NOTE_PEAK_ERROR, NOTE_MODELS, NOTE_COUNT };

/* A datum, corrected so that it lies on the curve. */
struct corrected {
    struct datum datum;
    double x;
    struct estimate estimate; /* with the datum's own error, scaled */
    double systematic;
    double correction_error; /* from the parameters; it is common to the points of one size */
};

struct parameter_line {
    char name[64];
    struct reading reading;
};

/* Start from {0}. */
struct findings {
    struct corrected *points;
    size_t point_count;
    double x[CURVE_POINTS];
    struct reading curve[CURVE_POINTS];
    struct parameter_line lines[LINE_COUNT];
    size_t line_count;
    char notes[NOTE_COUNT][MESSAGE_SIZE]; /* for the history; they may be empty */
};

/* Equal steps, with the nearest one moved to x = 0. */
void findings_span(struct findings *findings, double low, double high);

void findings_add_point(struct findings *findings, const struct corrected *point);
void findings_add_line(struct findings *findings, const char *name, struct reading reading);

/* The line chi2_dof, and a warning if the data scatter far more than their errors allow. */
void findings_add_chi2(struct findings *findings, double chi2, double freedom, const char *consequence,
                       const struct report *report);

/* `records` are the rows of the data; there are none for the power ansatz. */
void findings_write(const struct findings *findings, enum printout printout, const struct records *records,
                    struct layout layout, FILE *out, const struct history *history);
void findings_free(struct findings *findings);

#endif
