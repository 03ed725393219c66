#include "force/stress.h"

#include "base/memory.h"
#include "force/invert.h"
#include "force/stress_constant.h"
#include "lattice/scaling.h"
#include "record/pool.h"

#include <math.h>
#include <stdlib.h>

enum { ITERATIONS = 5 };

static int by_quantity(const struct record *a, const struct record *b)
{
    const int order = record_by_beta(a, b);
    return order ? order : (int)a->quantity - (int)b->quantity;
}

/* Copies to `shared` the rows of `film` at the temperatures that `other` has too, and marks them in `used`.
 * A film may be the thicker one of a pair and the thinner one of the next, at other temperatures. */
static void share(struct records film, struct records other, bool *used, struct records *shared)
{
    for (size_t i = 0, j = 0; i < film.count; i++) {
        while (j + 1 < other.count && other.items[j].beta < film.items[i].beta)
            j++;
        if (other.items[j].beta == film.items[i].beta) {
            records_append(shared, &film.items[i]);
            used[i] = true;
        }
    }
}

static bool gather(struct records thin, struct records thick, struct stress_pair *pair, struct report *report)
{
    const struct system *system = &thin.items->system;
    const double volume = pow(thin.items->L, system_dimension(system));
    if (!system->bc->periodic || system->bc->antiperiodic || system_has_fields(system))
        return FAIL(report, "%s: the stress route is for periodic films without a field",
                    record_describe(thin.items).text);
    if (!scaling_check(system, false, report))
        return FAIL_IN(report, "%s", record_describe(thin.items).text);
    for (size_t i = 0; i < thin.count || i < thick.count || i % STRESS_VALUES; i++) {
        const struct record *named =
            i < thin.count ? &thin.items[i] : &thick.items[i < thick.count ? i : thick.count - 1];
        if (i >= thin.count || i >= thick.count || thin.items[i].beta != thick.items[i].beta ||
            thin.items[i].quantity != i % STRESS_VALUES || thick.items[i].quantity != i % STRESS_VALUES ||
            thin.items[i].beta != thin.items[i - i % STRESS_VALUES].beta)
            return FAIL(report, "%s: each temperature needs the anisotropy and the bonds of both films",
                        record_describe(named).text);
        struct record row = thin.items[i];
        const struct estimate difference = estimate_difference(&row.estimate, &thick.items[i].estimate);
        row.L2 = thick.items->L;
        row.thickness = row.L;
        row.estimate = estimate_scale(volume, &row.estimate);
        if (row.quantity == STRESS_ANISOTROPY)
            records_append(&pair->thin, &row);
        row.estimate = estimate_scale(volume, &difference);
        records_append(row.quantity == STRESS_ANISOTROPY ? &pair->anisotropy : &pair->bonds, &row);
    }
    pair->dimension = system_dimension(system);
    pair->nu = scaling_constants(system).nu;
    pair->beta_c = scaling_constants(system).beta_c;
    return pair->thin.count <= SPLINE_LIMIT || FAIL(report, "a pair may have %d temperatures", SPLINE_LIMIT);
}

double stress_trace_factor(const struct system *system, double beta)
{
    const struct constants constants = scaling_constants(system);
    return (beta - constants.beta_c) / (system_dimension(system) * constants.nu);
}

static bool solve_pair(struct stress_pair *pair, struct records *thetas, struct estimate *c,
                       struct report *report)
{
    double systematic = 0;
    struct records traces = {0};
    if (!stress_constant(pair, c, &systematic, report))
        return false;
    for (struct record *row = pair->bonds.items; row < pair->bonds.items + pair->bonds.count; row++)
        row->estimate = estimate_scale(stress_trace_factor(&row->system, row->beta), &row->estimate);
    const bool ok = theta_invert(&pair->bonds, (struct inversion){ITERATIONS, TAIL_ZERO}, &traces, report);
    for (size_t i = 0; ok && i < traces.count; i++) {
        struct record theta = traces.items[i];
        const struct estimate *anisotropy = &pair->thin.items[i].estimate;
        struct combination sum = {0};
        combination_add(&sum, 1, &theta.estimate);
        combination_add(&sum, -c->value, anisotropy);
        combination_add(&sum, -anisotropy->value, c);
        sum.sum.value = theta.estimate.value - c->value * anisotropy->value;
        theta.estimate = combination_result(&sum);
        theta.has_pair = false;
        theta.systematic += systematic * fabs(c->value * anisotropy->value);
        records_append(thetas, &theta);
    }
    records_free(&traces);
    return ok;
}

static bool solve_system(struct records rows, struct records *thetas, struct estimate *c,
                         struct report *report)
{
    struct records *films = NULL;
    size_t count = 0;
    for (size_t i = 0; i < rows.count; i += films[count++].count) {
        films = grow(films, count, sizeof *films);
        films[count] = records_group(&rows, i, record_by_film);
    }
    bool *used = allocate(rows.count, sizeof *used);
    bool ok = true;
    for (size_t k = 0; ok && k < count * count; k++) {
        const struct records thin = films[k / count];
        const struct records thick = films[k % count];
        if (!film_pairs_with(thin.items->L, thick.items->L, count))
            continue;
        struct records shared[2] = {{0}};
        struct stress_pair pair = {0};
        share(thin, thick, used + (thin.items - rows.items), &shared[0]);
        share(thick, thin, used + (thick.items - rows.items), &shared[1]);
        ok = shared[0].count == 0 ||
             (gather(shared[0], shared[1], &pair, report) && solve_pair(&pair, thetas, c, report));
        records_free(&shared[0]);
        records_free(&shared[1]);
        records_free(&pair.thin);
        records_free(&pair.anisotropy);
        records_free(&pair.bonds);
    }
    for (size_t i = 0; ok && i < rows.count; i++)
        ok = used[i] || FAIL(report,
                             "%s has no partner: a film of the same width and temperature, and of twice its "
                             "L, stands in for the bulk",
                             record_describe(&rows.items[i]).text);
    free(used);
    free(films);
    return ok;
}

bool stress_theta(struct records *samples, struct records *thetas, struct estimate *c, struct report *report)
{
    struct records pooled = {0};
    struct records rows;
    bool ok = pool_table(samples, by_quantity, &pooled, report);
    for (size_t i = 0; ok && i < pooled.count; i += rows.count) {
        rows = records_group(&pooled, i, record_by_system);
        ok = solve_system(rows, thetas, c, report);
    }
    records_free(&pooled);
    return ok;
}
