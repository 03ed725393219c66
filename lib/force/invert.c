#include "force/invert.h"

#include "base/memory.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/surface.h"
#include "numerics/spline.h"
#include "record/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A y this close beyond the last point still counts as measured, so that beta_c typed with seven digits is
 * the critical point. */
static const double Y_SLACK = 1e-3;

/* A force has died away at the end of the data if it is below DEAD_TAIL times its largest value. LASTING_TAIL
 * is the limit below Tc for an interface or Goldstone modes, whose force hardly decays. */
static const double DEAD_TAIL = 0.25;
static const double LASTING_TAIL = 0.7;

/* One end of the data. */
struct edge {
    size_t index;
    bool constant;       /* beyond this end g keeps its last value, instead of being 0 */
    double value, slope; /* of g; the slope is taken outwards */
    double largest;      /* of |g| anywhere */
};

struct curve {
    struct records rows;
    struct samples samples; /* against -y, which rises with beta as the rows do */
    struct cardinal spline;
    struct edge hot, cold;
    double stretch, shrink; /* alpha^(1/nu) and alpha^-d */
};

static struct edge make_edge(const struct curve *curve, bool cold, bool constant)
{
    const struct record *rows = curve->rows.items;
    const size_t count = curve->rows.count;
    struct edge edge = {.index = cold ? count - 1 : 0, .constant = constant};
    const double end = curve->samples.places[edge.index];
    edge.value = rows[edge.index].estimate.value;
    for (size_t i = 0; i < count; i++)
        edge.largest = fmax(edge.largest, fabs(rows[i].estimate.value));
    if (count > 1) {
        /* The slope is taken over at least about half the mean spacing, or the noise of two close rows would
         * pass for one. */
        const double *places = curve->samples.places;
        const double fair = (places[count - 1] - places[0]) / (double)(2 * count);
        size_t inner = cold ? count - 2 : 1;
        while (fabs(end - places[inner]) < fair)
            inner = cold ? inner - 1 : inner + 1;
        edge.slope = (edge.value - rows[inner].estimate.value) / fabs(end - places[inner]);
    }
    return edge;
}

/* How far the true g may lie from the assumed tail, whether zero or constant, at `distance` beyond the edge.
 * The true g may stay, or decay, or go on along its tangent; if the tangent leads through zero, then g goes
 * no further than the largest measured value. */
static double tail_error(const struct edge *edge, double distance)
{
    const double change = fabs(edge->slope) * distance;
    if (edge->slope * edge->value >= 0)
        return fabs(edge->value) + change;
    return fmax(fabs(edge->value), fmin(change, fabs(edge->value) + edge->largest));
}

/* Adds to `weights` `factor` times each row's weight in the curve at -y = `at`. Returns the systematic error
 * of that term, which is 0 within the data. */
static double add_value(const struct curve *curve, double at, double factor, double *weights)
{
    const struct edge *edge = at > 0 ? &curve->cold : &curve->hot;
    const double beyond = fabs(at) - fabs(curve->samples.places[edge->index]);
    if (beyond <= Y_SLACK) {
        cardinal_add_value(&curve->spline, at, factor, weights);
        return 0;
    }
    weights[edge->index] += edge->constant ? factor : 0;
    return fabs(factor) * tail_error(edge, beyond);
}

static struct record invert_row(const struct curve *curve, size_t row, int iterations, double *weights)
{
    struct record theta = curve->rows.items[row];
    double at = curve->samples.places[row];
    double factor = 1;
    memset(weights, 0, curve->rows.count * sizeof *weights);
    weights[row] = 1;
    theta.pair = (struct result){theta.estimate.value, theta.estimate.error, theta.systematic};
    theta.has_pair = true;
    theta.systematic = 0;
    for (long n = 1; n < 1L << iterations && factor > 1e-18; n++)
        theta.systematic += add_value(curve, at *= curve->stretch, factor *= curve->shrink, weights);
    for (size_t i = 0; i < curve->rows.count; i++)
        theta.systematic += fabs(weights[i]) * curve->rows.items[i].systematic;
    theta.estimate = records_combine(curve->rows, weights);
    return theta;
}

static bool curve_create(struct records rows, enum tail_rule tail, struct curve *curve, struct report *report)
{
    const struct record *first = rows.items;
    const struct system *system = &first->system;
    if (!scaling_check(system, false, report))
        return FAIL_IN(report, "%s", record_describe(first).text);
    if (rows.count > SPLINE_LIMIT)
        return FAIL(report, "%s: this pair has %zu temperatures; the limit is %d",
                    record_describe(first).text, rows.count, SPLINE_LIMIT);

    const double alpha = 1 + (first->L2 - first->L) / record_thickness(first);
    const double exponent = 1 / scaling_constants(system).nu;
    *curve = (struct curve){.rows = rows,
                            .samples = records_against_beta(rows),
                            .stretch = pow(alpha, exponent),
                            .shrink = pow(alpha, -system_dimension(system))};
    for (size_t i = 0; i < rows.count; i++)
        curve->samples.places[i] =
            -scaling_tau(system, rows.items[i].beta) * pow(scaling_thickness(first->L), exponent);
    curve->spline = cardinal_create(&curve->samples);
    curve->hot = make_edge(curve, false, tail == TAIL_CONSTANT);
    curve->cold =
        make_edge(curve, true,
                  tail == TAIL_CONSTANT || (tail == TAIL_AUTO && model_has_goldstone_modes(system->model)));
    return true;
}

static void curve_free(struct curve *curve)
{
    cardinal_free(&curve->spline);
    samples_free(&curve->samples);
}

bool check_one_curve(const struct record *row, struct report *report)
{
    const struct system *system = &row->system;
    if (setting_in_use(system, SETTING_H) && setting_in_use(system, SETTING_RAY))
        return FAIL(report, "%s: the forces along a ray go straight to collapse-fit",
                    record_describe(row).text);
    if (setting_in_use(system, SETTING_H) || !pattern_scales(system))
        return FAIL(
            report,
            "%s: with a bulk field or a pattern the two films are in different scaled states, and share "
            "no curve; sample L, 2L and 4L, and use theta-invert --ladder; or sample with --ray, or with "
            "stripes such as stripes:0.5L",
            record_describe(row).text);
    const double weakest = fmin(system->setting[SETTING_H1], system->setting[SETTING_HL]);
    if (weakest > 0 && weakest < 1)
        report_warning(report,
                       "%s: a weak wall looks stronger to the thicker film, which is not allowed for here; "
                       "theta-invert --ladder does, and so do --h1-scaled and --hL-scaled",
                       record_describe(row).text);
    return surface_check(system, report) || FAIL_IN(report, "%s", record_describe(row).text);
}

static bool invert_pair(struct records rows, struct inversion inversion, struct records *thetas,
                        struct report *report)
{
    struct curve curve;
    if (!curve_create(rows, inversion.tail, &curve, report))
        return false;
    if (!check_one_curve(rows.items, report)) {
        curve_free(&curve);
        return false;
    }
    double *weights = allocate(rows.count, sizeof *weights);
    for (size_t i = 0; i < rows.count; i++) {
        const struct record theta = invert_row(&curve, i, inversion.iterations, weights);
        records_append(thetas, &theta);
    }
    const double remainder = pow(curve.shrink, ldexp(1, inversion.iterations));
    if (remainder > 1e-3)
        report_warning(report,
                       "%s: after %d iterations the series still lacks a part in %.0f; raise --iterations",
                       record_describe(rows.items).text, inversion.iterations, 1 / remainder);
    free(weights);
    curve_free(&curve);
    return true;
}

/* Warns if the force is still large at the cold or the hot end of `pair`. That of an interface or of
 * Goldstone modes outlasts any range of temperatures, and so has a laxer limit. */
static void warn_of_edge(struct records pair, bool cold, const struct report *report)
{
    const struct record *edge = &pair.items[cold ? pair.count - 1 : 0];
    const struct system *system = &edge->system;
    const double y = scaling_y(system, edge->L, edge->beta);
    double largest = 0;
    for (size_t i = 0; i < pair.count; i++)
        largest = fmax(largest, fabs(pair.items[i].estimate.value) - pair.items[i].estimate.error);
    const bool lasts = cold && (system_has_interface(system) || model_has_goldstone_modes(system->model));
    if (largest > 0 &&
        fabs(edge->estimate.value) - 2 * edge->estimate.error >
            (lasts ? LASTING_TAIL : DEAD_TAIL) * largest &&
        (cold ? y < 0 : y > 0))
        report_warning(
            report,
            "%s: the temperatures stop at y = %.3g, before the force has died away: it is still %.0f%% of "
            "its "
            "largest value. Results beyond about y = %.2g lean on a guess of the rest; add %s ones",
            record_describe(edge).text, y, 100 * fmin(1, fabs(edge->estimate.value) / largest), y / 3,
            cold ? "colder" : "hotter");
}

void tails_warn(const struct records *forces, const struct report *report)
{
    struct records pair;
    for (size_t i = 0; i < forces->count; i += pair.count) {
        pair = records_group(forces, i, record_by_film);
        for (int cold = 0; pair.items->thickness == 0 && cold < 2; cold++)
            warn_of_edge(pair, cold, report);
    }
}

bool theta_invert(struct records *forces, struct inversion inversion, struct records *thetas,
                  struct report *report)
{
    struct records pooled = {0};
    struct records pair;
    bool ok = pool_table(forces, record_by_beta, &pooled, report);
    for (size_t i = 0; ok && i < pooled.count; i += pair.count) {
        pair = records_group(&pooled, i, record_by_film);
        ok = invert_pair(pair, inversion, thetas, report);
    }
    if (ok)
        tails_warn(&pooled, report);
    records_free(&pooled);
    return ok;
}

/* Recovers g(y) = theta(y) - alpha^-d theta(alpha^(1/nu) y) for one row. That gives the blocks of g. The
 * value depends on the tail and the iterations that the inversion used, so the row's own copy of g and of its
 * errors is preferred, if it has one. */
static struct record undo_row(const struct curve *curve, size_t index)
{
    struct record row = curve->rows.items[index];
    double *weights = allocate(curve->rows.count, sizeof *weights);
    weights[index] = 1;
    add_value(curve, curve->samples.places[index] * curve->stretch, -curve->shrink, weights);
    row.estimate = records_combine(curve->rows, weights);
    free(weights);
    row.systematic = row.has_pair ? row.pair.systematic : 0;
    if (row.has_pair) {
        row.estimate =
            estimate_scale(row.estimate.error > 0 ? row.pair.error / row.estimate.error : 1, &row.estimate);
        row.estimate.value = row.pair.value;
    }
    return row;
}

bool theta_undo(const struct records *thetas, struct records *forces, struct report *report)
{
    struct records pair;
    for (size_t first = 0; first < thetas->count; first += pair.count) {
        struct curve curve;
        pair = records_group(thetas, first, record_by_film);
        if (!curve_create(pair, TAIL_AUTO, &curve, report))
            return false;
        for (size_t i = 0; i < pair.count; i++) {
            const bool is_inverted = pair.items[i].stage == STAGE_THETA && pair.items[i].thickness == 0;
            const struct record row = is_inverted ? undo_row(&curve, i) : pair.items[i];
            records_append(forces, &row);
        }
        curve_free(&curve);
    }
    return true;
}
