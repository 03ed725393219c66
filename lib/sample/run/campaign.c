#include "sample/run/campaign.h"

#include "base/memory.h"
#include "base/threads.h"
#include "sample/run/checkpoint.h"
#include "sample/run/lock.h"
#include "sample/run/slow.h"
#include "sample/run/target.h"
#include "sample/run/warmup.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PILOT_SWEEPS = 1024, LEAST_ROUND = 8 };

/* The chains are left alone for this long between looks at the clock and at signals. A round grows towards
 * LEAST_ROUND sweeps, since each chain's first sweep has to fetch it into the cache. */
static const double ROUND_SECONDS = 0.25;
static const double LONGEST_ROUND_SECONDS = 2;

/* Aiming past the need makes it rare to stop on an error that is small by chance. */
static const double OVERSHOOT = 1.2;

/* The part of a time limit that may be lost to a pilot run, and that the pilot must then promise to save. */
static const double PILOT_PART = 0.125;

enum ending { REACHED, OUT_OF_TIME, FAILED };

struct campaign {
    const struct plan *plan;
    const struct goal *goal;
    struct report *report;
    struct lock *lock;
    struct run run;
    uint64_t aim;       /* the sweeps that a target error is now thought to need */
    uint64_t *discards; /* [state]: the recorded sweeps that count as warm-up */
    uint64_t round;     /* sweeps in the next round */
    double started_at, deadline, saved_at;
    double sweep_seconds;       /* a running mean */
    double error, error_sweeps; /* the last error that was found, and the sweeps made by then */
    bool unsaved, overdue;
};

static bool save(struct campaign *campaign)
{
    if (!campaign->goal->checkpoint || !campaign->unsaved)
        return true;
    campaign->unsaved = false;
    const bool ok =
        checkpoint_save(campaign->goal->checkpoint, &campaign->run, campaign->aim, campaign->report);
    campaign->saved_at = clock_seconds();
    return ok;
}

static bool start_afresh(struct campaign *campaign, uint64_t stage, size_t chains, const double *shares)
{
    if (!run_check_memory(campaign->plan, chains, campaign->report))
        return false;
    uint64_t *replicas = plan_deal(campaign->plan, chains, shares);
    run_free(&campaign->run);
    run_create(&campaign->run, campaign->plan, stage, replicas, campaign->goal->threads);
    campaign->round = 1;
    campaign->unsaved = true;
    return save(campaign); /* a checkpoint that cannot be written should fail now, not in an hour */
}

static bool start(struct campaign *campaign)
{
    const char *path = campaign->goal->checkpoint;
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (!file && path && errno != ENOENT)
        return FAIL(campaign->report, "%s: %s", path, strerror(errno));
    if (!file) {
        double *shares = plan_first_shares(campaign->plan);
        const bool ok =
            start_afresh(campaign, 0, plan_chains(campaign->plan, campaign->plan->replicas), shares);
        free(shares);
        return ok;
    }
    const bool ok = checkpoint_load(file, campaign->plan, campaign->goal->threads, &campaign->run,
                                    &campaign->aim, campaign->report);
    fclose(file);
    return ok || FAIL_IN(campaign->report, "%s", path);
}

/* A run may go on in stretches. The time left is that to the goal, not to the end of the stretch. */
static void show_progress(const struct campaign *campaign, uint64_t end, double now)
{
    const struct goal *goal = campaign->goal;
    const double made = (double)campaign->run.sweeps;
    struct progress progress = {campaign->run.sweeps, now - campaign->started_at};
    double needed = goal->sweeps || goal->error > 0 ? (double)end : HUGE_VAL;
    if (goal->error > 0 && campaign->error > 0) {
        progress.error = campaign->error * sqrt(fmin(1, campaign->error_sweeps / made));
        needed = fmax(needed, fmin(campaign->error_sweeps * OVERSHOOT * pow(campaign->error / goal->error, 2),
                                   goal->sweeps ? (double)goal->sweeps : HUGE_VAL));
    }
    progress.seconds_left = goal->error > 0 && campaign->error == 0
                                ? (double)NAN
                                : fmin((needed - made) * campaign->sweep_seconds, campaign->deadline - now);
    goal->show(&progress);
}

/* A run without its warm-up would be wrong, so the time limit gives way. */
static void warn_if_overdue(struct campaign *campaign, uint64_t least, double now)
{
    const double needed =
        now + ((double)least - (double)campaign->run.sweeps) * campaign->sweep_seconds - campaign->started_at;
    const double allowed = campaign->goal->seconds;
    if (campaign->overdue || allowed == 0 || campaign->run.sweeps >= least || needed < OVERSHOOT * allowed ||
        now - campaign->started_at < fmin(allowed / 2, LONGEST_ROUND_SECONDS))
        return;
    campaign->overdue = true;
    report_warning(
        campaign->report,
        "the warm-up and the fewest sweeps that give an error take about %.2g s, which does not fit into "
        "the %g s of --max-time; the run goes on until it has them",
        needed, allowed);
}

static enum ending advance_to(struct campaign *campaign, uint64_t recorded)
{
    const struct goal *goal = campaign->goal;
    struct run *run = &campaign->run;
    const uint64_t end = campaign->plan->warmup + recorded;
    const uint64_t least =
        campaign->plan->warmup + BLOCKS + (campaign->plan->fixed_warmup ? 0 : LEAST_WARMUP);
    while (run->sweeps < end) {
        const double before = clock_seconds();
        if (goal->interrupted && atomic_load(goal->interrupted)) {
            if (save(campaign))
                report_failure(campaign->report,
                               "interrupted after %" PRIu64 " sweeps; the same command resumes from %s",
                               run->sweeps, goal->checkpoint);
            return FAILED;
        }
        if (before >= campaign->deadline && run->sweeps >= least)
            return OUT_OF_TIME;
        if (before - campaign->saved_at >= goal->checkpoint_every && !save(campaign))
            return FAILED;

        const uint64_t sweeps = campaign->round < end - run->sweeps ? campaign->round : end - run->sweeps;
        const double started = clock_seconds();
        run_advance(run, sweeps, goal->threads);
        campaign->unsaved = true;
        const double now = clock_seconds();
        const double each = fmax(now - started, 1e-9) / (double)sweeps;
        const double wanted = fmin(fmax(ROUND_SECONDS, LEAST_ROUND * each), LONGEST_ROUND_SECONDS);
        const double next =
            fmin(wanted, fmin(campaign->deadline - now, goal->checkpoint ? goal->checkpoint_every : wanted));
        campaign->round = (uint64_t)fmax(1, fmin(next / each, 4 * (double)campaign->round));
        campaign->sweep_seconds += (each - campaign->sweep_seconds) * (campaign->sweep_seconds > 0 ? 0.2 : 1);
        lock_renew(campaign->lock, now);
        warn_if_overdue(campaign, least, now);
        if (goal->show)
            show_progress(campaign, end, now);
    }
    return REACHED;
}

/* Measures `sweeps` sweeps, and doubles the warm-up before them until it is enough, or as long as they are.
 * A resumed run skips the warm-ups that it is already past: it would not be there had one of them sufficed.
 */
static enum ending measure(struct campaign *campaign, uint64_t sweeps)
{
    const bool fixed = campaign->plan->fixed_warmup;
    for (uint64_t warmup = fixed ? 0 : warmup_shortest(campaign->plan, sweeps);; warmup *= 2) {
        const enum ending ending = advance_to(campaign, warmup + sweeps);
        const bool exact = run_recorded(&campaign->run) == warmup + sweeps;
        const bool last = fixed || warmup >= sweeps;
        for (size_t state = 0; state < plan_states(campaign->plan); state++)
            campaign->discards[state] = warmup;
        if (ending == FAILED || (exact && (last || warmup_suffices(&campaign->run, warmup))))
            return ending;
        if (ending == OUT_OF_TIME || last) {
            for (size_t state = 0; !fixed && state < plan_states(campaign->plan); state++)
                campaign->discards[state] = warmup_within(&campaign->run, state);
            return ending;
        }
    }
}

/* A pilot run finds where the variance is. It is then dropped, so that its luck cannot bias the result. */
static bool redeal(struct campaign *campaign, const struct sample *samples)
{
    const struct plan *plan = campaign->plan;
    double *shares = target_equal_shares(&campaign->run, samples, campaign->goal->weights);
    const bool ok = start_afresh(campaign, 1, plan_chains(plan, 2 * plan->replicas), shares);
    free(shares);
    return ok;
}

static enum ending reach_error(struct campaign *campaign)
{
    const struct goal *goal = campaign->goal;
    const uint64_t most = goal->sweeps ? goal->sweeps : SWEEP_LIMIT;
    campaign->aim = campaign->aim ? campaign->aim : PILOT_SWEEPS;
    for (;;) {
        campaign->aim = campaign->aim < most ? campaign->aim : most;
        const enum ending ending = measure(campaign, campaign->aim);
        if (ending == FAILED)
            return ending;
        struct sample *samples = evaluate(&campaign->run, campaign->discards);
        const double error = target_error(&campaign->run, samples, goal->weights);
        const bool stop = error <= goal->error || ending == OUT_OF_TIME || campaign->aim == most;
        const bool is_pilot = campaign->run.stage == 0 && campaign->aim <= PILOT_SWEEPS;
        const double growth = OVERSHOOT * (error / goal->error) * (error / goal->error);
        const bool redealing = !stop && is_pilot && growth > 4 && plan_points(campaign->plan) > 1;
        campaign->error = redealing ? 0 : error;
        campaign->error_sweeps = (double)campaign->run.sweeps;
        if (!stop && !redealing)
            campaign->aim = (uint64_t)((double)campaign->aim * fmin(growth, 8));
        const bool ok = !redealing || redeal(campaign, samples);
        free(samples);
        if (stop && error > goal->error)
            report_warning(campaign->report, "stopped at an error of %.3g, above the target of %g", error,
                           goal->error);
        if (stop || !ok)
            return ok ? ending : FAILED;
    }
}

/* A new run begins as a pilot, and starts again with another deal of the same lanes if that pays. */
static enum ending fill_time(struct campaign *campaign)
{
    const struct goal *goal = campaign->goal;
    const struct run *run = &campaign->run;
    if (!goal->weights || run->stage > 0 || run->sweeps > 0)
        return measure(campaign, SWEEP_LIMIT);
    const enum ending ending = measure(campaign, PILOT_SWEEPS);
    if (ending != REACHED)
        return ending;
    bool ok = true;
    if (clock_seconds() - campaign->started_at < PILOT_PART * goal->seconds) {
        struct sample *samples = evaluate(run, campaign->discards);
        double *shares = target_rms_shares(run, samples, goal->weights);
        const bool pays = target_saving(run, samples, goal->weights, shares) > PILOT_PART;
        free(samples);
        ok = !pays || start_afresh(campaign, 1, run->chain_count, shares);
        free(shares);
    }
    return ok ? measure(campaign, SWEEP_LIMIT) : FAILED;
}

static bool drive(const struct plan *plan, const struct goal *goal, struct lock *lock,
                  struct outcome *outcome, struct report *report)
{
    const double now = clock_seconds();
    struct campaign campaign = {.plan = plan,
                                .goal = goal,
                                .report = report,
                                .lock = lock,
                                .discards = allocate(plan_states(plan), sizeof(uint64_t)),
                                .round = 1,
                                .started_at = now,
                                .saved_at = now,
                                .deadline = goal->seconds > 0 ? now + goal->seconds : HUGE_VAL};
    enum ending ending = FAILED;
    if (start(&campaign))
        ending = goal->error > 0 ? reach_error(&campaign)
                 : goal->sweeps  ? measure(&campaign, goal->sweeps)
                                 : fill_time(&campaign);
    const bool ok = ending != FAILED && save(&campaign);
    if (ok) {
        *outcome = (struct outcome){evaluate(&campaign.run, campaign.discards), campaign.run.replicas,
                                    campaign.sweep_seconds};
        campaign.run.replicas = NULL;
        if (goal->sweeps && goal->error == 0 && outcome->samples->sweeps != goal->sweeps &&
            !(ending == OUT_OF_TIME && outcome->samples->sweeps > goal->sweeps)) /* it needed less warm-up */
            report_warning(report, "measured %" PRIu64 " sweeps, not %" PRIu64 ": %s",
                           outcome->samples->sweeps, goal->sweeps,
                           ending == OUT_OF_TIME ? "the time ran out" : "the checkpoint already holds more");
    }
    run_free(&campaign.run);
    free(campaign.discards);
    return ok;
}

bool campaign_run(const struct plan *plan, const struct goal *goal, struct outcome *outcome,
                  struct report *report)
{
    struct lock lock = {0};
    struct plan decided = *plan;
    const bool ok = (!goal->checkpoint || lock_take(goal->checkpoint, &lock, report)) &&
                    slow_decide(&decided, goal->threads, report) &&
                    drive(&decided, goal, &lock, outcome, report);
    free(decided.slow);
    lock_release(&lock);
    return ok;
}

void outcome_free(struct outcome *outcome)
{
    free(outcome->samples);
    free(outcome->replicas);
}
