/* The settings of a film beyond its model, boundary and sizes: the model's couplings, the fields, the
 * wall's pattern, spheres, the surfaces' own bonds, and a fixed aspect ratio. One row of the table in
 * settings.c gives a setting its option, its column, its default and range, its place in the sorting of rows,
 * and its line in a checkpoint. */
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
    SETTING_SPHERE,
    SETTING_SPHERES,
    SETTING_GAP,
    SETTING_JS,
    SETTING_RHO,
    SETTING_COUNT
};

/* What a setting affects. */
enum reach {
    REACH_BULK,  /* the model, and so the critical point; tables of that model always have its column */
    REACH_STATE, /* the scaling function; it may differ between lanes, so its option takes a list */
    REACH_SHAPE, /* the lattice's width and its fixed sites, which all its lanes share */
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

    /* These read and write a value that is not spelled as a number. Otherwise they are NULL. */
    bool (*parse)(const char *text, double *value, struct report *report);
    struct setting_text (*format)(double value);
};

extern const struct setting_row setting_rows[SETTING_COUNT];

/* Whether `system` uses `setting`, so that a table needs its column: it is a bulk setting of the model, is
 * the Js of a special surface, or differs from its default. */
bool setting_in_use(const struct system *system, enum setting setting);

/* Sets `setting` in `system` to `value`, or to its default if `value` is NAN. Assign settings in the order of
 * the enum, since N chooses the phi4 model and a sphere its box, on which later ones depend. Fails if the
 * value is out of range, does not apply to the system, or is NAN where there is no default. */
bool setting_assign(struct system *system, enum setting setting, double value, struct report *report);

/* The text for this `value` of `setting` in tables. The infinite scaled field of a fixed wall becomes nan. */
struct setting_text setting_format(enum setting setting, double value);

#endif
