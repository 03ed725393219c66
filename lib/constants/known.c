#include "constants/known.h"

#include "base/memory.h"
#include "base/text.h"
#include "lattice/surface.h"
#include "table/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MODEL, NAME, VALUE, ERROR, SYSTEMATIC, COLUMNS };

const char *const known_names[KNOWNS] = {"Ls", "g_tau", "xi0"};

static const double LARGEST = 100; /* of a constant or its error */

bool known_give(struct known_constants *known_constants, const struct assignment *assignment,
                struct report *report)
{
    for (enum known known = 0; known < KNOWNS; known++) {
        if (strcmp(assignment->name, known_names[known]) != 0)
            continue;
        known_constants->given[known] = (struct known_value){assignment->value, assignment->error, true};
        return (assignment->error > 0 && fmax(assignment->error, fabs(assignment->value)) < LARGEST &&
                (known != KNOWN_XI0 || assignment->value > 0)) ||
               FAIL(report,
                    "%s needs a value below %g in size, and a positive error; xi0 must be positive too",
                    assignment->name, LARGEST);
    }
    return FAIL(report, "'%s' is not Ls, g_tau or xi0", assignment->name);
}

static bool read_constant(struct table *table, void *context)
{
    struct known_constants *known_constants = context;
    struct measured_constant row = {0};
    const char *model = "";
    const char *name = "";
    double systematic = 0;
    if (!table_word(table, MODEL, &model) || !table_word(table, NAME, &name) ||
        !table_real(table, VALUE, &row.known.value) || !read_positive(table, ERROR, &row.known.error) ||
        !read_bounded(table, SYSTEMATIC, &systematic))
        return false;
    while (row.constant < CONSTANTS && strcmp(name, constant_names[row.constant]) != 0)
        row.constant++;
    if (row.constant == CONSTANTS)
        return table_refuse(table, NAME,
                            "it is not wall, open, wall+open, xi0, g_tau, special, wall+special or Js");
    if (!require(table, VALUE,
                 fabs(row.known.value) < LARGEST && (row.constant != CONSTANT_XI0 || row.known.value > 0),
                 "below 100 in size, and positive for xi0", row.known.value))
        return false;
    snprintf(row.model.text, sizeof row.model.text, "%s", model);
    row.known.error = fmin(hypot(row.known.error, systematic), LARGEST);
    known_constants->measured = grow(known_constants->measured, known_constants->count, sizeof row);
    known_constants->measured[known_constants->count++] = row;
    return true;
}

bool known_read(const struct source *source, struct known_constants *known_constants, struct report *report)
{
    const struct column columns[COLUMNS] = {
        {"model", true}, {"name", true}, {"value", true}, {"err", true}, {"sys"}};
    return table_read(source, &(struct table_request){columns, COLUMNS, read_constant, known_constants},
                      report);
}

bool known_read_installed(struct known_constants *known_constants, struct report *report)
{
    struct history history = {0};
    char *text = text_format("%s", installed_constants);
    FILE *file = fmemopen(text, strlen(text), "r");
    const bool ok = file ? known_read(&(struct source){file, "the installed constants", &history},
                                      known_constants, report)
                         : FAIL(report, "cannot read the installed constants");
    if (file)
        fclose(file);
    history_free(&history);
    free(text);
    return ok;
}

static struct known_value measured(const struct known_constants *known_constants, const struct system *system,
                                   enum constant wanted)
{
    for (const struct measured_constant *row = known_constants->measured;
         row && row < known_constants->measured + known_constants->count; row++)
        if (row->constant == wanted && !strcmp(row->model.text, bulk_name_of(system).text))
            return row->known;
    return (struct known_value){0};
}

/* Ls is one measured sum, or the sum of two lengths. The second is CONSTANTS if there is none. */
static struct known_value measured_shift(const struct known_constants *known_constants,
                                         const struct system *system)
{
    static const struct {
        const char *bc;
        enum constant length[2];
    } sums[] = {{"++", {CONSTANT_WALL, CONSTANT_WALL}},         {"+-", {CONSTANT_WALL, CONSTANT_WALL}},
                {"+o", {CONSTANT_WALL_AND_OPEN, CONSTANTS}},    {"free", {CONSTANT_OPEN, CONSTANT_OPEN}},
                {"+s", {CONSTANT_WALL_AND_SPECIAL, CONSTANTS}}, {"os", {CONSTANT_OPEN, CONSTANT_SPECIAL}},
                {"ss", {CONSTANT_SPECIAL, CONSTANT_SPECIAL}}};
    const bool as_measured = !system_has_wall_settings(system) &&
                             (system->setting[SETTING_JS] == 1 || surface_of(system) == SURFACE_SPECIAL);
    for (size_t i = 0; as_measured && i < COUNT_OF(sums); i++) {
        const enum constant *length = sums[i].length;
        if (strcmp(sums[i].bc, surface_limit(system)->name) != 0)
            continue;
        const struct known_value a = measured(known_constants, system, length[0]);
        const struct known_value b = measured(known_constants, system, length[1]);
        if (a.error > 0 && (b.error > 0 || length[1] == CONSTANTS))
            return (struct known_value){a.value + b.value,
                                        length[0] == length[1] ? 2 * a.error : hypot(a.error, b.error)};
    }
    return (struct known_value){0};
}

struct known_value known_constant(const struct known_constants *known_constants, const struct system *system,
                                  enum known known)
{
    if (known_constants->given[known].given || system_dimension(system) != 3 ||
        (known == KNOWN_G_TAU && setting_in_use(system, SETTING_RAY)))
        return known_constants->given[known];
    return known == KNOWN_LS
               ? measured_shift(known_constants, system)
               : measured(known_constants, system, known == KNOWN_XI0 ? CONSTANT_XI0 : CONSTANT_G_TAU);
}
