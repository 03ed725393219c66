#include "sample/plan.h"

#include "base/memory.h"
#include "lattice/scaling.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DOMAIN_SWEEPS = 1024 }; /* they take a dozen cluster steps to form */

static size_t nodes_as_lattices(const struct plan *plan)
{
    return plan->measure == MEASURE_ENERGY ? plan->lambdas.count : 1;
}

size_t plan_points_per_beta(const struct plan *plan)
{
    return plan->lambdas.count / nodes_as_lattices(plan);
}

size_t plan_lattices(const struct plan *plan)
{
    return plan->film_count * nodes_as_lattices(plan);
}

size_t plan_points(const struct plan *plan)
{
    return plan->betas.count * plan_points_per_beta(plan);
}

struct place plan_place(const struct plan *plan, size_t film, size_t beta, size_t node)
{
    return (struct place){film * nodes_as_lattices(plan) + node % nodes_as_lattices(plan),
                          beta * plan_points_per_beta(plan) + node % plan_points_per_beta(plan)};
}

const struct film *plan_film(const struct plan *plan, size_t lattice)
{
    return &plan->films[lattice / nodes_as_lattices(plan)];
}

double plan_beta(const struct plan *plan, size_t point)
{
    return plan->betas.values[point / plan_points_per_beta(plan)];
}

double plan_lambda(const struct plan *plan, struct place place)
{
    return plan->lambdas
        .values[place.lattice % nodes_as_lattices(plan) + place.point % plan_points_per_beta(plan)];
}

static void print_list(FILE *out, const char *name, const struct list *list)
{
    fprintf(out, "\n%s=", name);
    for (size_t i = 0; i < list->count; i++)
        fprintf(out, "%s%.12g", i ? "," : "", list->values[i]);
}

char *plan_identity(const struct plan *plan)
{
    const struct system *system = &plan->films[0].system;
    char *text = NULL;
    size_t size = 0;
    FILE *out = memory_stream(&text, &size);
    fprintf(out, "model=%s\nbc=%s\nLx=%d\nLy=%d\nD=%.12g\nL=", system->model->name, system->bc->name,
            system->Lx, system->Ly, system->D);
    for (size_t i = 0; i < plan->film_count; i++)
        fprintf(out, "%s%d", i ? "," : "", plan->films[i].L);
    fputs("\nk0=", out);
    for (size_t i = 0; i < plan->film_count; i++)
        fprintf(out, "%s%d", i ? "," : "", plan->films[i].k0);
    fprintf(out, "\nmeasure=%s", plan->measure == MEASURE_ENERGY ? "energy" : "dH");
    print_list(out, "beta", &plan->betas);
    print_list(out, "lambda", &plan->lambdas);
    fprintf(out,
            "\nalgorithm=%s\nstart=%s\nseed=%" PRIu64 "\nreplicas=%" PRIu64 "\nwarmup=", plan->sampler->name,
            plan->start == START_RANDOM ? "random" : "ordered", plan->seed, plan->replicas);
    if (plan->fixed_warmup)
        fprintf(out, "%" PRIu64 "\n", plan->warmup);
    else
        fputs("auto\n", out);
    fclose(out);
    return text;
}

double plan_relaxation(const struct plan *plan, double beta)
{
    const struct system *system = &plan->films[0].system;
    double size = 0;
    for (size_t i = 0; i < plan->film_count; i++)
        size = fmax(size, plan->films[i].L);
    if (boundary_has_interface(system->bc))
        size *= scaling_is_slow(plan->films, plan->film_count, beta) ? 2 : 1.25;
    else if (!system->bc->lower) /* no wall limits the correlations along the film */
        size = fmax(size, fmin(fmax(system->Lx, system->Ly) / 2, 3 * size));
    const double relaxation = plan->sampler->relaxation(size);
    return scaling_has_domains(plan->films, plan->film_count, beta) ? fmax(relaxation, DOMAIN_SWEEPS)
                                                                    : relaxation;
}

size_t plan_chains(const struct plan *plan, uint64_t replicas)
{
    return (plan_points(plan) * replicas + plan->sampler->lanes - 1) / plan->sampler->lanes;
}

/* Before anything is measured, a slow temperature is taken to be four times as noisy as another. */
double *plan_first_shares(const struct plan *plan)
{
    double *shares = allocate(plan_points(plan), sizeof *shares);
    for (size_t p = 0; p < plan_points(plan); p++)
        shares[p] = scaling_is_slow(plan->films, plan->film_count, plan_beta(plan, p)) ? 4 : 1;
    return shares;
}

static uint64_t deal_at_rate(const struct plan *plan, const double *shares, double rate, uint64_t *replicas)
{
    uint64_t total = 0;
    for (size_t p = 0; p < plan_points(plan); p++) {
        replicas[p] = (uint64_t)fmax((double)plan->replicas, floor(rate * shares[p] + 0.5));
        total += replicas[p];
    }
    return total;
}

uint64_t *plan_deal(const struct plan *plan, size_t chains, const double *shares)
{
    const size_t points = plan_points(plan);
    const uint64_t lanes = chains * plan->sampler->lanes;
    uint64_t *replicas = allocate(points, sizeof *replicas);
    double largest = 0;
    for (size_t p = 0; p < points; p++)
        largest = fmax(largest, shares[p]);

    /* The highest rate of replicas per share that fits. The total is a staircase, so bisect. */
    double low = 0;
    double high = largest > 0 ? (double)(lanes + 1) / largest : 0;
    for (int i = 0; i < 64; i++) {
        const double middle = (low + high) / 2;
        *(deal_at_rate(plan, shares, middle, replicas) <= lanes ? &low : &high) = middle;
    }
    /* What is left is spread evenly over the points. */
    const uint64_t left = lanes - deal_at_rate(plan, shares, low, replicas);
    for (size_t p = 0; p < points; p++)
        replicas[p] += left * (p + 1) / points - left * p / points;
    return replicas;
}
