#include "plan/question.h"

#include "base/memory.h"
#include "base/text.h"
#include "lattice/surface.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_math.h>
#include <stdlib.h>

/* A job is planned for the fraction SAFE_PART of its time limit, since machines vary. Each thread after the
 * first counts as PER_THREAD of a core. */
static const double SAFE_PART = 0.7, PER_THREAD = 0.6;

static const double LONG_JOB = 12 * 3600; /* CPU seconds; without a limit, a longer job gets a warning */

/* Whether the question asks for a pilot, or for the next round of a study. */
static bool is_of_round(const struct question *question, const struct records *forces)
{
    return question->printing == PRINT_JOBS && (question->folder || forces->count == 0);
}

static bool find_subject(struct question *question, struct constants constants, struct report *report)
{
    struct simulation *simulation = &question->simulation;
    if (!simulation->model || !simulation->bc || simulation->ys.count == 0)
        return FAIL(report, "a study needs --model, --bc and --y");
    if (simulation->measure != MEASURE_DH && simulation->measure != MEASURE_STRESS)
        return FAIL(report, "--measure: only dH and the stress are planned");
    struct system system = {model_label(simulation->model), boundary_label(simulation->bc),
                            .Ly = simulation->Ly, .override = constants};
    if (!simulation_parse_settings(simulation, &system, report))
        return false;
    question->subject = (struct subject){system, simulation->states, simulation->ys};
    return true;
}

static bool check_thicknesses(const struct list *thicknesses, struct report *report)
{
    bool ok = thicknesses->count > 0;
    for (size_t i = 0; i < thicknesses->count; i++)
        ok &= thicknesses->values[i] >= 1 && thicknesses->values[i] <= THICKNESS_LIMIT;
    return ok || FAIL(report, "--print fixed needs -L, with thicknesses from 1 to %d", THICKNESS_LIMIT);
}

bool question_settle(struct question *question, struct constants constants, const struct records *forces,
                     struct report *report)
{
    const bool has_subject = question->printing == PRINT_FIXED || is_of_round(question, forces);
    question->budget *= question->scale;
    if (has_subject && !find_subject(question, constants, report))
        return false;
    if (question->printing == PRINT_FIXED)
        return check_thicknesses(&question->simulation.thicknesses, report);
    if (has_subject && !surface_check(&question->subject.system, report))
        return false;
    const struct system *system = has_subject ? &question->subject.system : &forces->items->system;
    if (!has_subject)
        question->simulation.measure = forces->items->thickness > 0 ? MEASURE_STRESS : MEASURE_DH;
    if (!simulation_parse_nodes(&question->simulation, system, report))
        return false;
    question->pricing =
        (struct pricing){(enum measure)question->simulation.measure, question->simulation.lambdas.count,
                         question->speed > 0 ? 1e-9 * question->speed : cost_usual_speed(system),
                         SAFE_PART * question->job_time * (1 + PER_THREAD * (question->threads - 1))};
    return true;
}

static void write_plan(const struct question *question, const struct plan_table *plan, FILE *out,
                       const struct history *history, const struct report *report)
{
    double longest = 0;
    for (size_t i = 0; i < plan->count; i++)
        longest = fmax(longest, plan->jobs[i].seconds);
    if (longest > (question->job_time > 0 ? question->job_time * question->threads : LONG_JOB))
        report_warning(report, "the longest job needs about %.3g CPU seconds; %s", longest,
                       question->job_time > 0 ? "it cannot be cut to fit the limit"
                                              : "--job-time, or JOB_TIME in Make, cuts it into shorter ones");
    jobs_write(plan, out, history);
}

static void add_comment(struct history *history, char *text)
{
    history_add(history, text);
    free(text);
}

/* If --speed is given, predicted times replace the measured ones, so that plans do not depend on the
 * machine. */
static bool answer_round(const struct question *question, const struct records *forces, FILE *out,
                         struct history *history, struct report *report)
{
    const struct study_goal goal = {question->budget, question->goal, (enum aim)question->aim,
                                    question->known_constants};
    struct pricing pricing = question->pricing;
    struct ledger ledger = {0};
    bool ok =
        !question->folder || ledger_read(question->folder, &question->subject, pricing, &ledger, report);
    if (question->speed > 0 || ledger.sampling == 0)
        ledger = (struct ledger){ledger.rounds, ledger.y, .sampling = pricing.speed * ledger.updates};
    else if (ledger.updates > 0)
        pricing.speed = ledger.sampling / ledger.updates;
    struct round *round = allocate(1, sizeof *round);
    ok = ok && round_plan(&question->subject, &goal, &ledger, forces, pricing, round, report);
    add_comment(history, text_format("progress: %s", round->progress));
    if (round->plan.count > 0 && round->budget > 0)
        add_comment(history, text_format("this round alone: --speed %.3g --budget %.6g",
                                         fmax(1e-3, 1e9 * pricing.speed), round->budget));
    if (ok)
        write_plan(question, &round->plan, out, history, report);
    round_free(round);
    free(round);
    list_free(&ledger.y);
    return ok;
}

static void write_outlook(struct writer *writer, size_t row, const void *context)
{
    const struct outlook *outlook = (const struct outlook *)context + row;
    put_digits(writer, "seconds", 3, outlook->seconds);
    put_digits(writer, "error", 3, outlook->error);
}

static bool answer_budget(const struct question *question, const struct records *forces, FILE *out,
                          const struct history *history, struct report *report)
{
    struct planning *planning = allocate(1, sizeof *planning);
    struct plan_table plan = {0};
    struct outlook *outlooks = NULL;
    bool ok = planning_create(forces, question->known_constants, (enum aim)question->aim, question->pricing,
                              planning, report);
    if (ok && question->printing == PRINT_FORECAST) {
        const size_t count = planning_forecast(planning, question->budget, question->goal, &outlooks);
        table_write(out, history, count, write_outlook, outlooks);
    } else {
        ok = ok && planning_spend(planning, question->budget, &plan, report);
        if (ok && jobs_seconds(&plan) > 1.01 * question->budget)
            report_warning(report, "no job fits into %g seconds; this is the cheapest", question->budget);
        if (ok)
            write_plan(question, &plan, out, history, report);
    }
    free(outlooks);
    free(plan.jobs);
    planning_free(planning);
    free(planning);
    return ok;
}

static void write_advice(struct writer *writer, size_t row, const void *context)
{
    const struct advice *advice = (const struct advice *)context + row;
    put_text(writer, "name", advice->aim == AIM_PEAK ? "theta_peak" : "theta0");
    put_count(writer, "L", (uint64_t)advice->L);
    put_count(writer, "Lx", (uint64_t)advice->Lx);
    put_real(writer, "y_from", advice->y_from);
    put_real(writer, "y_to", advice->y_to);
}

static bool answer_advice(const struct question *question, const struct records *forces, FILE *out,
                          const struct history *history, struct report *report)
{
    struct advice advice[ADVICE_LIMIT];
    const size_t count =
        planning_advise(forces, question->known_constants, question->pricing, advice, report);
    if (count > 0)
        table_write(out, history, count, write_advice, advice);
    return count > 0;
}

/* Writes one row of --print fixed. The films share the budget in proportion to L^2, as their areas do. */
static void write_fixed(struct writer *writer, size_t row, const void *context)
{
    const struct question *question = context;
    const struct list *thicknesses = &question->simulation.thicknesses;
    const double L = thicknesses->values[row];
    struct list y = subject_reachable(&question->subject, (int)L);
    put_real(writer, "L", L);
    put_count(writer, "sweeps", (uint64_t)fmax(BLOCKS, nearbyint(question->sweeps * question->scale)));
    put_rough(writer, "seconds",
              question->budget * gsl_pow_2(L / cblas_dnrm2((int)thicknesses->count, thicknesses->values, 1)));
    put_text(writer, "y", y.count == question->simulation.ys.count ? "all" : jobs_list_text(&y));
    list_free(&y);
}

bool question_answer(const struct question *question, const struct records *forces, FILE *out,
                     struct history *history, struct report *report)
{
    if (question->printing == PRINT_FIXED) {
        table_write(out, history, question->simulation.thicknesses.count, write_fixed, question);
        return true;
    }
    return is_of_round(question, forces)        ? answer_round(question, forces, out, history, report)
           : question->printing == PRINT_ADVICE ? answer_advice(question, forces, out, history, report)
                                                : answer_budget(question, forces, out, history, report);
}
