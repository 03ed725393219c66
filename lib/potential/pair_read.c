/* Reading the tables of theta-force and potential-fit, for a pair potential. */
#include "potential/pair.h"

#include "base/memory.h"
#include "table/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GAP = ESTIMATE_COLUMNS, SYSTEMATIC, TEMPERATURE, XI, RADIUS, RADIUS2, COLUMNS };

static bool is_same_state(const struct pair_state *a, const struct pair_state *b)
{
    return !number_compare(a->temperature, b->temperature) && !number_compare(a->xi, b->xi) &&
           a->radii[0] == b->radii[0] && a->radii[1] == b->radii[1];
}

/* A state ends where the next table begins, or where another follows. */
static bool read_row(struct table *table, void *context)
{
    struct pair_states *states = context;
    struct pair_state row = {(double)NAN, (double)NAN, .origin = table_origin(table)};
    double values[] = {0, (double)NAN, 0, 0};
    if (!table_has(table, COLUMN_VALUE) || !table_has(table, RADIUS))
        return table_refuse(table, GAP,
                            "this is not the table of theta-force --geometry spheres, which has the columns "
                            "potential and radius");
    if (!read_positive(table, GAP, &values[0]) || !read_bounded(table, COLUMN_VALUE, &values[1]) ||
        !read_bounded(table, COLUMN_ERROR, &values[2]) || !read_bounded(table, SYSTEMATIC, &values[3]) ||
        !read_positive(table, TEMPERATURE, &row.temperature) || !read_positive(table, XI, &row.xi) ||
        !read_positive(table, RADIUS, &row.radii[0]) ||
        !require(table, RADIUS, row.radii[0] > 0, "positive", row.radii[0]) || !flags_read(table, &row.flags))
        return false;
    row.radii[1] = row.radii[0];
    if (!read_positive(table, RADIUS2, &row.radii[1]))
        return false;
    struct pair_state *state = states->count ? &states->items[states->count - 1] : NULL;
    if (!state || !is_same_state(state, &row) || state->origin.file != row.origin.file ||
        state->origin.line < table_header_line(table)) {
        states->items = grow(states->items, states->count, sizeof *states->items);
        state = &states->items[states->count++];
        *state = row;
    }
    if (state->gaps.count > 0 && values[0] <= state->gaps.values[state->gaps.count - 1])
        return table_refuse(table, GAP, "the distances of one temperature must rise");
    state->flags |= row.flags;
    struct list *lists[] = {&state->gaps, &state->potentials, &state->errors, &state->systematics};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        list_append(lists[k], values[k]);
    return true;
}

bool pair_read_states(const struct source *source, struct pair_states *states, struct report *report)
{
    struct column columns[COLUMNS] = {[GAP] = {"distance", true},
                                      [SYSTEMATIC] = {"potential_sys"},
                                      [TEMPERATURE] = {"T", .keeps_case = true},
                                      [XI] = {"xi"},
                                      [RADIUS] = {"radius"},
                                      [RADIUS2] = {"radius2"}};
    estimate_columns(columns, "potential", "potential_err");
    columns[COLUMN_VALUE].required = columns[COLUMN_ERROR].required = false;
    return table_read(source, &(struct table_request){columns, COLUMNS, read_row, states}, report);
}

void pair_states_free(struct pair_states *states)
{
    for (struct pair_state *state = states->items; state < states->items + states->count; state++) {
        list_free(&state->gaps);
        list_free(&state->potentials);
        list_free(&state->errors);
        list_free(&state->systematics);
    }
    free(states->items);
}

enum { NAME, VALUE, ERROR, BIAS, PARAMETER_COLUMNS };

static bool read_parameter(struct table *table, void *context)
{
    struct pair_parameters *parameters = context;
    const char *name = table_field(table, NAME);
    enum parameter k = 0;
    while (k < PARAMETERS && strcmp(strcmp(name, "xi0") ? name : "xi", parameter_about(k)->name) != 0)
        k++;
    if (k == PARAMETERS || k == PARAMETER_TC || term_of(k)->action != ACTS_BETWEEN_SURFACES)
        return true;
    double value = (double)NAN;
    if (!read_bounded(table, VALUE, &value) || !read_bounded(table, ERROR, &parameters->error[k]) ||
        !read_bounded(table, BIAS, &parameters->systematic[k]) ||
        !require(table, VALUE,
                 parameter_about(k)->coordinate == COORDINATE_LOGARITHM ? value > 0 : !isnan(value),
                 "a number, and positive for a length", value))
        return false;
    parameters->has[k] = true;
    parameters->value[k] = k == PARAMETER_XI ? 1 : value;
    if (k == PARAMETER_XI) {
        parameters->error[k] /= value;
        parameters->systematic[k] /= value;
        parameters->xi = strcmp(name, "xi") ? 0 : value;
    }
    return true;
}

bool pair_read_parameters(const struct source *source, struct pair_parameters *parameters,
                          struct report *report)
{
    const struct column columns[PARAMETER_COLUMNS] = {
        {"name", true}, {"value", .usual = true}, {"err"}, {"sys"}};
    return table_read(source, &(struct table_request){columns, PARAMETER_COLUMNS, read_parameter, parameters},
                      report);
}
