#include "plan/pilot.h"

#include "lattice/scaling.h"
#include "plan/candidates.h"

#include <math.h>

enum { PAIRS = 3, FEWEST_SWEEPS = 256, MOST_SWEEPS = 1200 };

/* A ray needs thicker films to reach its tail. */
enum { ASPECT = 4, THINNEST = 4, THINNEST_ON_RAY = 6 };

static const double SHARE = 0.1; /* the fraction of the budget for which the pilot measures */

static const double WELL_ABOVE_ZERO = -0.8; /* the tau above which T counts as well above 0 */

size_t subject_members(const struct subject *subject)
{
    size_t members = 1;
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        members *= setting_rows[k].reach == REACH_SHAPE ? 1 : subject->states.setting[k].count;
    return members;
}

struct system subject_system(const struct subject *subject, int Lx)
{
    struct system system = subject->system;
    system.Lx = Lx;
    system.setting[SETTING_RHO] = subject->states.setting[SETTING_RHO].values[0];
    system.Ly = system.Ly > 0 ? system.Ly : Lx;
    return system;
}

/* Widens the film until it suits every pattern of the study. Returns false if L does not suit one. */
static bool suit_patterns(const struct subject *subject, struct film *film)
{
    const struct list *patterns = &subject->states.setting[SETTING_PATTERN];
    for (int before = 0; before != film->system.Lx && film->system.Lx <= SIDE_LIMIT;) {
        before = film->system.Lx;
        for (size_t i = 0; i < patterns->count; i++) {
            film->system.setting[SETTING_PATTERN] = patterns->values[i];
            if (!candidate_suits(film))
                return false;
        }
    }
    return film->system.Lx <= SIDE_LIMIT;
}

static bool is_among(double y, const struct list *list)
{
    bool found = false;
    for (size_t i = 0; i < list->count; i++)
        found |= fabs(list->values[i] - y) < 1.5 * Y_STEP;
    return found;
}

static struct job job_of(const struct subject *subject, const struct film *film, const struct list *sampled)
{
    struct list y = {0};
    for (size_t i = 0; i < subject->y.count; i++) {
        const double value = candidate_round(subject->y.values[i]);
        if (candidate_is_near_tc(&film->system, film->L, value) && !is_among(value, sampled) &&
            !is_among(value, &y))
            list_append(&y, value);
    }
    const struct job job = {film->L, film->system.Lx, .y = jobs_list_text(&y),
                            .states = y.count * subject_members(subject)};
    list_free(&y);
    return job;
}

bool pilot_plan(const struct subject *subject, const struct list *sampled, double budget,
                const struct pricing *pricing, struct plan_table *plan, struct report *report)
{
    struct job jobs[PAIRS];
    struct price prices[PAIRS];
    size_t count = 0;
    double per_sweep = 0;
    const struct system widest = subject_system(subject, 0);
    /* The thicknesses go 4, 6, 8, 12, 16, 24 and so on, or are the next that suit the aspect ratios. */
    for (int least = setting_in_use(&subject->system, SETTING_RAY) ? THINNEST_ON_RAY : THINNEST;
         count < PAIRS && least <= THICKNESS_LIMIT; least += least % 3 ? least / 2 : least / 3) {
        const int L = candidate_thickness(least, &subject->states.setting[SETTING_RHO]);
        struct film film = {subject_system(subject, candidate_width(&widest, L, ASPECT, pricing->measure)),
                            L};
        if (L == 0 || (count > 0 && L == jobs[count - 1].L) || !suit_patterns(subject, &film))
            continue;
        film.system = subject_system(subject, film.system.Lx);
        jobs[count] = job_of(subject, &film, sampled);
        prices[count] = cost_price(&film.system, L, jobs[count].states, pricing);
        per_sweep += prices[count++].per_sweep;
    }
    bool ok = count > 0 || FAIL(report, "no thickness gives these %s a whole width",
                                setting_in_use(&widest, SETTING_RHO) ? "aspect ratios" : "stripes");
    while (ok && count-- > 0) { /* the thickest first, as it takes longest */
        jobs[count].sweeps = fmin(fmax(floor(SHARE * budget / per_sweep), FEWEST_SWEEPS), MOST_SWEEPS);
        ok = jobs[count].states == 0 || jobs_append(plan, jobs[count], prices[count], pricing, report);
    }
    return ok;
}

struct list subject_reachable(const struct subject *subject, int L)
{
    const double per_tau = pow(scaling_thickness(L), 1 / scaling_constants(&subject->system).nu);
    bool all = true;
    for (size_t i = 0; i < subject->y.count; i++)
        all &= !(subject->y.values[i] <= -per_tau);
    struct list kept = {0};
    for (size_t i = 0; i < subject->y.count; i++)
        if (all || subject->y.values[i] > WELL_ABOVE_ZERO * per_tau)
            list_append(&kept, round(1e6 * subject->y.values[i]) / 1e6 + 0);
    return kept;
}
