/* The settings of a film beyond its model, walls and sizes. One row of the table in settings.c gives a
 * setting its option, its column, its default and range, its place in the order of rows, and its line in a
 * checkpoint. */
#ifndef LATTICE_SETTINGS_H
#define LATTICE_SETTINGS_H

#include "base/report.h"

struct system;

/* In the order of the columns. */
enum setting {
    SETTING_D,
    SETTING_N,
    SETTING_QUARTIC,
    SETTING_H,
    SETTING_H1,
    SETTING_HL,
    SETTING_PATTERN,
    SETTING_H1_SCALED,
    SETTING_HL_SCALED,
    SETTING_RAY,
    SETTING_COUNT
};

enum reach {
    REACH_BULK,  /* it is part of the model, and moves the critical point. Its column is always there. */
    REACH_STATE, /* it changes the scaling function, and may differ from lane to lane, so its option takes a
                    list */
};

struct setting_text {
    char text[32];
};

struct setting_row {
    const char *name; /* of the column */
    const char *option, *argument, *help;
    enum reach reach;
    double least, most;
    const char *(*lack)(const struct system *system); /* why it does not apply, or NULL if it does */
    double (*usual)(const struct system *system);     /* the default; NAN if there is none */

    /* For a value that is not written as a number; else NULL. */
    bool (*parse)(const char *text, double *value, struct report *report);
    struct setting_text (*format)(double value);
};

extern const struct setting_row setting_rows[SETTING_COUNT];

/* Whether the system's value of it belongs in a table. */
bool setting_in_use(const struct system *system, enum setting setting);

/* Gives the system this value, or its default for NAN. The settings before it must be there already. Fails,
 * with the reason, if the value is out of range or makes no sense for the system. */
bool setting_assign(struct system *system, enum setting setting, double value, struct report *report);

struct setting_text setting_format(enum setting setting, double value);

#endif
