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

static enum constant length_of_side(bool has_wall, bool is_special)
{
    return has_wall ? CONSTANT_WALL : is_special ? CONSTANT_SPECIAL : CONSTANT_OPEN;
}

/* Ls is the sum of the lengths of the two surfaces. For a wall and another surface it is measured as one. */
static struct known_value measured_shift(const struct known_constants *known_constants,
                                         const struct system *system)
{
    const struct boundary *bc = surface_limit(system);
    if (bc->periodic || bc->label || system_has_wall_settings(system) ||
        (system->setting[SETTING_JS] != 1 && surface_of(system) != SURFACE_SPECIAL))
        return (struct known_value){0};
    const enum constant lower = length_of_side(bc->lower || bc->spheres, bc->special && bc->lower_Js);
    const enum constant upper = length_of_side(bc->upper || bc->spheres, bc->special && bc->upper_Js);
    if (lower == CONSTANT_WALL && upper != CONSTANT_WALL)
        return measured(known_constants, system,
                        upper == CONSTANT_OPEN ? CONSTANT_WALL_AND_OPEN : CONSTANT_WALL_AND_SPECIAL);
    const struct known_value a = measured(known_constants, system, lower);
    const struct known_value b = measured(known_constants, system, upper);
    if (!(a.error > 0 && b.error > 0))
        return (struct known_value){0};
    return (struct known_value){a.value + b.value, lower == upper ? 2 * a.error : hypot(a.error, b.error)};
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
