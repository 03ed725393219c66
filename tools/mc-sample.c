/* mc-sample: Monte Carlo averages in films with a partly detached layer. */
#include "base/threads.h"
#include "common/progress.h"
#include "common/simulation_options.h"
#include "common/tool.h"
#include "sample/run/forecast.h"
#include "sample/run/launch.h"
#include "sample/run/records.h"

#include <inttypes.h>
#include <signal.h>
#include <unistd.h>

enum { DEFAULT_SWEEPS = 10000 };
#define NOT_GIVEN UINT64_MAX

static atomic_bool interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    atomic_store(&interrupted, true);
}

static void write_outcome(struct tool *tool, const struct simulation *simulation, const struct plan *plan,
                          const struct outcome *outcome)
{
    struct records rows = outcome_records(outcome, simulation, plan);
    struct layout layout = layout_of(&rows);
    char note[32];
    snprintf(note, sizeof note, "seed %" PRIu64, plan->seed);
    tool_add_history(tool, note);
    if (plan->measure == MEASURE_PROFILE) {
        layout.blocks = tool_wants_blocks(tool, layout.blocks);
        outcome_write_profiles(outcome, simulation, plan, &rows, layout, stdout, &tool->history);
    } else {
        tool_write(tool, simulation_stage(simulation), &rows);
    }
    tool_warn_flags(tool, &rows);
    records_free(&rows);
}

static void estimate(struct tool *tool, const struct plan *plan, const struct goal *goal)
{
    struct forecast forecast;
    tool_check(tool, forecast_run(plan, goal, &forecast, &tool->report));
    tool_add_history(tool, NULL);
    forecast_write(&forecast, stdout, &tool->history);
}

static void sample(struct tool *tool, const struct simulation *simulation, const struct plan *plan,
                   struct goal *goal)
{
    goal->show = isatty(STDERR_FILENO) ? progress_show : NULL;
    if (goal->checkpoint) {
        const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
        sigaction(SIGINT, &action, NULL);
        sigaction(SIGTERM, &action, NULL);
        if (signal(SIGHUP, SIG_IGN) != SIG_IGN) /* under nohup the run goes on */
            sigaction(SIGHUP, &action, NULL);
        goal->interrupted = &interrupted;
    }
    struct outcome outcome;
    const bool ok = campaign_run(plan, goal, &outcome, &tool->report);
    if (goal->show)
        progress_end();
    tool_check(tool, ok);
    write_outcome(tool, simulation, plan, &outcome);
    outcome_free(&outcome);
}

int main(int argc, char **argv)
{
    struct simulation simulation = {0};
    struct option film_options[SIMULATION_OPTIONS];
    struct plan plan = {.seed = 1, .replicas = 1, .warmup = NOT_GIVEN};
    struct goal goal = {.threads = threads_available(), .checkpoint_every = 300};
    int algorithm = ALGORITHM_AUTO;
    int start = START_ORDERED;
    int isa = ISA_AUTO;
    bool only_estimate = false;
    bool dry_run = false;
    const struct option options[] = {
        {"--sweeps", "N", "sweeps to measure (default 10000, if nothing else ends the run)",
         .count = &goal.sweeps, .least = BLOCKS, .most = SWEEP_LIMIT},
        {"--max-time", "SECONDS", "stop after about this much wall time", .real = &goal.seconds,
         .least = 1e-3, .most = 1e9},
        {"--target-error", "E", "stop when g (I, for one film) is this precise everywhere",
         .real = &goal.error, .least = 1e-12, .most = 1e12},
        {"--estimate", NULL, "only make a short pilot, and print the time, memory and error to expect",
         .flag = &only_estimate},
        {"--dry-run", NULL, "only check the options", .flag = &dry_run},
        {"--warmup", "N", "sweeps to discard first (default: chosen from the data)", .count = &plan.warmup,
         .most = SWEEP_LIMIT},
        {"--start", "ordered|random", "the first configuration (default ordered)", .choice = &start},
        {"--replicas", "N", "independent copies of each point, at least (default 1; spare lanes add more)",
         .count = &plan.replicas, .least = 1, .most = 65536},
        {"--seed", "N", "from 0 to 2^64 - 1 (default 1)", .count = &plan.seed},
        {"--algorithm", "auto|hybrid",
         "the fastest path, or the paper's Wolff and Metropolis step (default auto)", .choice = &algorithm},
        {"--checkpoint", "FILE", "save the run here, and resume it if the file exists",
         .text = &goal.checkpoint, .unrecorded = true},
        {"--checkpoint-every", "SECONDS", "time between saves (default 300)", .real = &goal.checkpoint_every,
         .most = 1e9, .only_with = "--checkpoint", .unrecorded = true},
        {"--threads", "N", "(default: all cores)", .integer = &goal.threads, .least = 1, .most = THREAD_LIMIT,
         .unrecorded = true},
        {"--isa", "auto|portable|avx2|avx512",
         "the vector instructions; all give the same bytes (default auto)", .choice = &isa,
         .unrecorded = true},
        {0},
    };
    const struct manual manual = {
        "mc-sample",
        "--model MODEL --bc BC -L LIST --Lx N (--beta LIST | --y LIST) [OPTION]...",
        "Sample dH, the derivative of the free energy by the coupling lambda that detaches one layer.",
        "mc-sample --model ising --bc ++ -L 6,12 --Lx 36 --y -4:11.5:32 | lambda-integrate | force-diff",
        WRITES_BLOCKS | USES_CONSTANTS,
        film_options,
        options};
    simulation_options(&simulation, film_options);
    struct tool *tool = tool_start(&manual, argc, argv);
    plan.start = (enum start)start;
    plan.isa = (enum isa)isa;
    plan.fixed_warmup = plan.warmup != NOT_GIVEN;
    plan.warmup = plan.fixed_warmup ? plan.warmup : 0;
    tool_check_usage(tool,
                     simulation_validate(&simulation, tool->constants, &tool->report) &&
                         plan_from_simulation(&plan, &simulation, (enum algorithm)algorithm, &tool->report));

    struct quadrature quadrature;
    goal.weights = plan_weigh_nodes(&plan, &quadrature, &tool->report) ? quadrature.weights : NULL;
    if (goal.error > 0 || (only_estimate && plan.measure == MEASURE_DH))
        tool_check_usage(tool, goal.weights != NULL);
    if (goal.sweeps == 0 && goal.seconds == 0 && goal.error == 0)
        goal.sweeps = DEFAULT_SWEEPS;
    if (only_estimate && !dry_run)
        estimate(tool, &plan, &goal);
    else if (!dry_run)
        sample(tool, &simulation, &plan, &goal);
    simulation_free(&simulation);
    return tool_finish(tool);
}
