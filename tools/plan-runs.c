/* plan-runs: the jobs that shrink a total error most for their CPU time. */
#include "analysis/pool.h"
#include "base/memory.h"
#include "base/text.h"
#include "common/priors.h"
#include "fit/planner/planner.h"

#include <stdlib.h>

enum printing { PRINT_JOBS, PRINT_FORECAST };
enum { FORECAST_STEPS = 48 };

/* Each step of a forecast adds this part of the time so far. */
static const double FORECAST_GROWTH = 0.4;

struct jobs {
    const struct planner *planner;
    const struct offer **offers;
    double error_before;
};

static void write_job(struct writer *writer, size_t index, const void *context)
{
    const struct jobs *jobs = context;
    const struct offer *offer = jobs->offers[index];
    const struct record *rows = &jobs->planner->menu.rows.items[offer->first];
    char y[TEMPERATURE_LIMIT * NUMBER_SIZE] = "";
    for (size_t i = 0; i < offer->count; i++)
        text_append(y, sizeof y, "%s%.10g", i ? "," : "", menu_y(&rows[i]));
    put_count(writer, "L", (uint64_t)rows->L);
    put_count(writer, "Lx", (uint64_t)rows->system.Lx);
    put_count(writer, "sweeps", (uint64_t)offer->sweeps);
    put_digits(writer, "seconds", 3, offer_seconds(offer));
    put_digits(writer, "error_before", 3, jobs->error_before);
    put_digits(writer, "error_after", 3, planner_error(jobs->planner));
    put_text(writer, "y", y);
}

static void print_jobs(struct tool *tool, struct planner *planner, double budget)
{
    struct jobs jobs = {planner, allocate(planner->menu.count, sizeof(const struct offer *)),
                        planner_error(planner)};
    size_t count = 0;
    planner_spend(planner, budget);
    for (size_t k = planner->menu.count; k-- > 0;) /* the thickest first, as they take longest */
        if (planner->menu.offers[k].sweeps > 0)
            jobs.offers[count++] = &planner->menu.offers[k];
    if (planner->seconds > budget)
        report_warning(&tool->report, "no job fits into %g seconds; this is the cheapest", budget);
    table_write(stdout, &tool->history, count, write_job, &jobs);
    free(jobs.offers);
}

struct outlook {
    double seconds, error;
};

static void write_outlook(struct writer *writer, size_t row, const void *context)
{
    const struct outlook *outlook = (const struct outlook *)context + row;
    put_digits(writer, "seconds", 3, outlook->seconds);
    put_digits(writer, "error", 3, outlook->error);
}

static void print_forecast(struct tool *tool, struct planner *planner, double budget, double goal)
{
    struct outlook outlooks[FORECAST_STEPS + 1] = {{0, planner_error(planner)}};
    size_t count = 1;
    while (count <= FORECAST_STEPS &&
           (goal > 0 ? planner_error(planner) > goal : planner->seconds < budget)) {
        const double seconds = FORECAST_GROWTH * fmax(planner->seconds, budget / 30);
        if (!planner_step(planner, seconds, 3 * seconds))
            planner_step(planner, seconds, HUGE_VAL);
        outlooks[count++] = (struct outlook){planner->seconds, planner_error(planner)};
    }
    table_write(stdout, &tool->history, count, write_outlook, outlooks);
}

int main(int argc, char **argv)
{
    int aim = AIM_CURVE;
    int printing = PRINT_JOBS;
    double budget = 0;
    double goal = 0;
    double speed = 0;
    struct prior_options priors;
    const struct option options[] = {
        {"--budget", "SECONDS", "the CPU time to spend", .real = &budget, .least = 1e-3, .most = 1e9,
         .required = true},
        {"--aim", "curve|theta0|peak", "whose total error to shrink (default curve)", .choice = &aim},
        {"--speed", "NS", "CPU time per update of one spin (default: a recent processor's)", .real = &speed,
         .least = 1e-3, .most = 1e6},
        {"--print", "jobs|forecast", "the plan, or the error against the time spent (default jobs)",
         .choice = &printing},
        {"--goal", "ERROR", "continue the forecast until it reaches this error", .real = &goal,
         .least = 1e-12, .most = 1e12, .only_with = "--print forecast"},
        {0},
    };
    const struct manual manual = {
        "plan-runs",
        "--budget SECONDS [OPTION]... [FILE]...",
        "From the forces so far, choose the jobs that shrink a total error most per CPU second.",
        "plan-runs --budget 36000 --aim theta0 force-*.tsv",
        READS_FILES | USES_CONSTANTS,
        priors.options,
        options};
    priors_prepare(&priors, NULL);
    struct tool *tool = tool_start(&manual, argc, argv);
    const struct request request = {&ansatz_best, .low = -HUGE_VAL, .high = HUGE_VAL,
                                    .knowledge = priors_load(&priors, tool)};

    struct records rows = {0};
    struct records forces = {0};
    struct data data = {0};
    struct best best = {0};
    struct planner planner = {0};
    tool_read(tool, &tool->line.operands, STAGE_FORCE, &rows);
    tool_check(tool, pool_table(&rows, record_by_beta, &forces, &tool->report));
    if (forces.count > DATA_LIMIT)
        tool_exit(STATUS_FAILED, "there are %zu points; the limit is %d", forces.count, DATA_LIMIT);
    tool_check(tool, data_from_records(&forces, MODEL_LIMIT, &data, &tool->report) &&
                         best_fit(&data, &request, &best, &tool->report) &&
                         planner_create(&forces, &best, (enum aim)aim,
                                        speed > 0 ? 1e-9 * speed : cost_usual_speed(data.systems), &planner,
                                        &tool->report));
    history_free(&tool->history); /* a plan is for reading, and stays short */
    tool->history = (struct history){0};
    tool_sign(tool, NULL);
    if (printing == PRINT_JOBS)
        print_jobs(tool, &planner, budget);
    else
        print_forecast(tool, &planner, budget, goal);
    planner_free(&planner);
    best_free(&best);
    free(data.items);
    records_free(&rows);
    records_free(&forces);
    priors_free(&priors);
    return tool_finish(tool);
}
