#include "sample/run/slow.h"

#include "base/memory.h"
#include "lattice/scaling.h"
#include "sample/run/evaluate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PILOT_WARMUP = 128, PILOT_SWEEPS = 512, PILOT_SIDE = 16 };

/* A state is slow if dH remembers itself this many times longer than in the pilot's median state. */
static const double SLOWER = 1.6;

/* Ranges of y, for the thinnest film. The antiperiodic one is estimated from one run. The others are
 * measured, and also keep the samples of these cases as they were released. */
static const struct {
    const char *bc;
    double from, to;
} known_ranges[] = {{"+-", -HUGE_VAL, -1.3},
                    {"free", -1.9, -0.7},
                    {"periodic", -0.85, 0.1},
                    {"antiperiodic", -HUGE_VAL, -0.7}};

static const struct film *thinnest_of(const struct plan *plan)
{
    const struct film *thinnest = plan->films;
    for (size_t i = 1; i < plan->film_count; i++)
        thinnest = plan->films[i].L < thinnest->L ? &plan->films[i] : thinnest;
    return thinnest;
}

static bool is_known(const struct plan *plan)
{
    const struct system *system = &plan->films->system;
    return !plan_has_fields(plan) && system_has_usual_bulk(system) &&
           (system->model == &model_ising || system->model == &model_blume_capel ||
            (system->model->components == 2 && !system->bc->lower));
}

/* It goes by the model's own constants, since an override must not change the samples. */
static void look_up(const struct plan *plan, bool *slow)
{
    struct system system = plan->films->system;
    system.override = no_constants;
    for (size_t state = 0; state < plan_states(plan); state++) {
        const double y = scaling_y(&system, thinnest_of(plan)->L, plan_conditions(plan, state).beta);
        for (size_t i = 0; i < COUNT_OF(known_ranges); i++)
            slow[state] |= !strcmp(system.bc->name, known_ranges[i].bc) && y > known_ranges[i].from &&
                           y < known_ranges[i].to;
    }
}

/* A short run of the thinnest film, cut narrow, at one node. */
static bool ask_pilot(const struct plan *plan, int threads, bool *slow, struct report *report)
{
    struct film film = *thinnest_of(plan);
    double node = 0.5;
    film.k0 = film.L / 2; /* where slow modes show most */
    film.system.Ly = film.system.Ly < PILOT_SIDE ? film.system.Ly : PILOT_SIDE;
    const struct plan pilot = {&film,
                               1,
                               plan->states,
                               {&node, 1},
                               .isa = plan->isa,
                               .sampler = plan->sampler,
                               .replicas = 1,
                               .fixed_warmup = true,
                               .warmup = PILOT_WARMUP};
    const size_t states = plan_states(plan);
    if (!run_check_memory(&pilot, plan_chains(&pilot, 1), report))
        return false;
    struct run run;
    double *shares = plan_first_shares(&pilot);
    uint64_t *discards = allocate(states, sizeof *discards);
    run_create(&run, &pilot, 0, plan_deal(&pilot, plan_chains(&pilot, 1), shares), threads);
    run_advance(&run, PILOT_WARMUP + PILOT_SWEEPS, threads);
    struct sample *samples = evaluate(&run, discards);
    struct list taus = {0};
    for (size_t state = 0; state < states; state++)
        list_append(&taus, samples[state].tau);
    list_sort(&taus);
    for (size_t state = 0; state < states; state++)
        slow[state] = samples[state].tau > SLOWER * taus.values[(states - 1) / 2];
    list_free(&taus);
    run_free(&run);
    free(samples);
    free(discards);
    free(shares);
    return true;
}

bool slow_decide(struct plan *plan, int threads, struct report *report)
{
    plan->slow = allocate(plan_states(plan), sizeof *plan->slow);
    if (plan->films->system.bc->spheres > 0) /* they are never below Tc, where the slow states lie */
        return true;
    if (is_known(plan))
        look_up(plan, plan->slow);
    else if (plan_states(plan) > 1)
        return ask_pilot(plan, threads, plan->slow, report);
    return true;
}
