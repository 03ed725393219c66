#include "constants/known.h"

#include "base/memory.h"
#include "base/text.h"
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
        return table_refuse(table, NAME, "it is not wall, open, wall+open, xi0 or g_tau");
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

struct known_value known_constant(const struct known_constants *known_constants, const struct system *system,
                                  enum known known)
{
    const int walls = (system->bc->lower != 0) + (system->bc->upper != 0);
    const bool on_ray = setting_in_use(system, SETTING_RAY);
    const bool has_usual_surfaces = !system->bc->periodic && !system->bc->label &&
                                    !system_has_wall_settings(system) && !system->bc->special &&
                                    !setting_in_use(system, SETTING_JS);
    if (known_constants->given[known].given || system_dimension(system) != 3 ||
        (known == KNOWN_LS && !has_usual_surfaces) || (known == KNOWN_G_TAU && on_ray))
        return known_constants->given[known];
    static const enum constant of_walls[] = {CONSTANT_OPEN, CONSTANT_WALL_AND_OPEN, CONSTANT_WALL};
    const enum constant wanted = known == KNOWN_LS    ? of_walls[walls]
                                 : known == KNOWN_XI0 ? CONSTANT_XI0
                                                      : CONSTANT_G_TAU;
    const double times = known == KNOWN_LS && walls != 1 ? 2 : 1;
    for (const struct measured_constant *row = known_constants->measured;
         row && row < known_constants->measured + known_constants->count; row++)
        if (row->constant == wanted && !strcmp(row->model.text, bulk_name_of(system).text))
            return (struct known_value){times * row->known.value, times * row->known.error};
    return (struct known_value){0};
}
