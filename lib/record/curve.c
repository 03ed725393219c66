#include "record/curve.h"

#include "base/memory.h"
#include "base/number.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"
#include "table/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    X = ESTIMATE_COLUMNS,
    SYSTEMATIC,
    NU,
    CLASS,
    BC,
    DIMENSION,
    PATTERN,
    RHO,
    W,
    RAY,
    FIELD,
    OTHER_FIELD,
    ANGLE,
    WALL,
    COLUMNS
};

struct curve_kind curve_kind_of(const struct system *system)
{
    struct curve_kind kind = {.dimension = system_dimension(system), .nu = scaling_constants(system).nu};
    snprintf(kind.universality, LABEL_SIZE, "%s", model_class(system->model));
    const struct boundary *limit = surface_limit(system);
    const char *when_open = limit->upper ? "+o" : limit->special ? "os" : "free";
    snprintf(kind.bc, LABEL_SIZE, "%s", pattern_is_neutral(system) ? when_open : limit->name);
    return kind;
}

void put_curve_point(struct writer *writer, const struct curve_point *point, const struct curve_kind *kind)
{
    put_real(writer, "x", point->x);
    put_real(writer, "theta", point->theta);
    put_rough(writer, "theta_err", point->error);
    put_rough(writer, "theta_sys", point->systematic);
    put_real(writer, "nu", kind->nu);
    put_flags(writer, point->flags | (isnan(point->theta) ? FLAG_UNDEFINED : 0));
    put_text(writer, "class", kind->universality);
    put_text(writer, "bc", kind->bc);
    put_count(writer, "d", (uint64_t)kind->dimension);
    if (kind->label == LABEL_ANGLE)
        put_real(writer, "w", point->w);
    if (kind->label == LABEL_ANGLE || kind->label == LABEL_WALL)
        put_real(writer, kind->label == LABEL_ANGLE ? "angle" : "wall", point->label);
}

static void write_point(struct writer *writer, size_t row, const void *context)
{
    const struct curve_table *curve = context;
    put_curve_point(writer, &curve->points[row], &curve->kind);
}

void curve_write(FILE *out, const struct curve_table *curve, const struct history *history)
{
    table_write(out, history, curve->count, write_point, curve);
}

void curve_append(struct curve_table *curve, const struct curve_point *point)
{
    curve->points = grow(curve->points, curve->count, sizeof *curve->points);
    curve->points[curve->count++] = *point;
}

static bool read_label(struct table *table, size_t column, char label[LABEL_SIZE])
{
    const char *text = table_text(table, column);
    if (text && *label && strncmp(text, label, LABEL_SIZE - 1) != 0) {
        report_failure(table_report(table), "it must be the same in every row, not %s and %.40s", label,
                       text);
        return table_blame(table, column);
    }
    if (text)
        snprintf(label, LABEL_SIZE, "%s", text);
    return true;
}

static bool read_kind(struct table *table, struct curve_kind *kind)
{
    double nu = kind->nu;
    uint64_t dimension = (uint64_t)kind->dimension;
    if (!read_positive(table, NU, &nu) || !table_count(table, DIMENSION, 9, &dimension) ||
        !require(table, NU, kind->nu == 0 || nu == kind->nu, "the same in every row", nu) ||
        !require(table, DIMENSION, !kind->dimension || (int)dimension == kind->dimension,
                 "the same in every row", (double)dimension))
        return false;
    kind->nu = nu;
    kind->dimension = (int)dimension;
    return read_label(table, CLASS, kind->universality) && read_label(table, BC, kind->bc) &&
           read_label(table, PATTERN, kind->pattern);
}

/* Reads the label that says to which member of a family the point belongs. A scaled field of nan stands for a
 * fixed wall. */
static bool read_member(struct table *table, struct curve_table *curve, struct curve_point *point)
{
    static const enum curve_label labels[] = {LABEL_RAY, LABEL_FIELD, LABEL_FIELD, LABEL_ANGLE, LABEL_WALL};
    enum curve_label label = LABEL_NONE;
    for (size_t column = RAY; column <= WALL; column++) {
        if (!table_has(table, column))
            continue;
        if (label != LABEL_NONE)
            return table_refuse(
                table, column,
                "a family with two labels has no use here; take out one curve, without those columns");
        label = labels[column - RAY];
        point->label = label == LABEL_FIELD ? FIXED_WALL : 0;
        if (!read_bounded(table, column, &point->label))
            return false;
    }
    if (curve->count > 0 && label != curve->kind.label)
        return table_refuse(table, X,
                            "this table is not labelled as the one before it; give one curve, or one family");
    curve->kind.label = label;
    return read_bounded(table, W, &point->w) &&
           require(table, W, label == LABEL_ANGLE || point->w == 0,
                   "0, since a change of the distance changes w too; theta-theory --off-critical writes "
                   "all compositions",
                   point->w) &&
           require(table, ANGLE, label != LABEL_ANGLE || fabs(point->label) <= 135, "from -135 to 135",
                   point->label);
}

static bool read_point(struct table *table, void *context)
{
    struct curve_table *curve = context;
    struct curve_point point = {.origin = table_origin(table)};
    struct estimate theta = {0};
    bool rescaled = false;
    double rho = 0;
    if (!read_bounded(table, RHO, &rho) ||
        !require(table, RHO, rho == 0, "0, since this tool is for infinitely wide films", rho) ||
        !read_bounded(table, X, &point.x) || !estimate_read(table, &theta, &rescaled) ||
        !read_bounded(table, SYSTEMATIC, &point.systematic) ||
        !require(table, SYSTEMATIC, point.systematic >= 0, "0 or more", point.systematic) ||
        !read_kind(table, &curve->kind) || !read_member(table, curve, &point))
        return false;
    point.theta = theta.value;
    point.error = theta.error;
    point.flags = theta.flags;
    curve_append(curve, &point);
    return true;
}

static const char *advise(const struct table *table, const void *context)
{
    (void)context;
    return table_shows(table, "beta")
               ? "these are the rows of a simulation; collapse-fit --print curve makes a curve of them"
               : NULL;
}

bool curve_read(const struct source *source, struct curve_table *curve, struct report *report)
{
    struct column columns[COLUMNS] = {[X] = {"x", true},
                                      [SYSTEMATIC] = {"theta_sys"},
                                      [NU] = {"nu"},
                                      [CLASS] = {"class"},
                                      [BC] = {"bc"},
                                      [DIMENSION] = {"d"},
                                      [PATTERN] = {"pattern"},
                                      [RHO] = {"rho"},
                                      [W] = {"w"},
                                      [RAY] = {"ray"},
                                      [FIELD] = {"h1_scaled"},
                                      [OTHER_FIELD] = {"hL_scaled"},
                                      [ANGLE] = {"angle"},
                                      [WALL] = {"wall"}};
    estimate_columns(columns, "theta", "theta_err");
    columns[COLUMN_ERROR].required = false;
    return table_read(source, &(struct table_request){columns, COLUMNS, read_point, curve, advise}, report);
}

void curve_upgrade(struct curve_kind *kind, const struct history *history)
{
    if (!kind->dimension && kind->nu == 1)
        kind->dimension = 2;
    for (size_t i = 0; !kind->dimension && i < history->count; i++) {
        const char *line = history->lines[i];
        kind->dimension = strstr(line, "--curve strip")                                        ? 2
                          : strstr(line, "--curve mean-field") && !strstr(line, "--normalize") ? 4
                                                                                               : 0;
    }
}

bool curve_check_single(const struct curve_table *curve, struct report *report)
{
    for (const struct curve_point *point = curve->points; point < curve->points + curve->count; point++) {
        if (curve->kind.label == LABEL_RAY && point->label != 0)
            return FAIL(
                report,
                "%s:%zu: this is the curve of a ray, in the model's units; pass it through theta-family",
                point->origin.file, point->origin.line);
        if (point->label != curve->points->label)
            return FAIL(report, "%s:%zu: here begins another curve of a family; give one of them",
                        point->origin.file, point->origin.line);
    }
    return true;
}

static int by_x(const void *a, const void *b)
{
    return number_compare(((const struct curve_point *)a)->x, ((const struct curve_point *)b)->x);
}

bool curve_sort(struct curve_table *curve, struct report *report)
{
    qsort(curve->points, curve->count, sizeof *curve->points, by_x);
    size_t kept = 1;
    for (const struct curve_point *point = curve->points + 1; point < curve->points + curve->count; point++) {
        const struct curve_point *last = &curve->points[kept - 1];
        if (point->x > last->x)
            curve->points[kept++] = *point;
        else if (point->theta != last->theta)
            return FAIL(report,
                        "%s:%zu: x = %g has another theta at %s:%zu; give one curve, as collapse-fit --print "
                        "curve writes",
                        point->origin.file, point->origin.line, point->x, last->origin.file,
                        last->origin.line);
    }
    curve->count = kept;
    return true;
}

unsigned curve_flags(const struct curve_table *curve, double x, double far)
{
    unsigned flags = 0;
    for (size_t i = 0; i < curve->count; i++)
        if ((i + 1 == curve->count || curve->points[i + 1].x > fmin(x, far)) &&
            (i == 0 || curve->points[i - 1].x < fmax(x, far)))
            flags |= curve->points[i].flags;
    return flags;
}
