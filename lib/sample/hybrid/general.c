/* Wolff and Metropolis steps for discrete spins of any values, on any bonds. The walls always act as fields
 * here. */
#include "sample/hybrid/hybrid.h"

#include <math.h>

static int8_t *spin_at(const struct graph *graph, int z, size_t column)
{
    return (int8_t *)graph->spins + (size_t)z * graph->area + column;
}

static void randomise(const struct graph *graph, size_t site, struct random *random)
{
    const struct model *model = graph->film.system.model;
    discrete_moves.set(graph, site, model->values[random_next(random) % (uint64_t)model->states]);
}

/* A cluster reverses spins and keeps their sizes, which then are the couplings of an Ising model. Its spins
 * are 0 while it grows, so that no bond joins one twice. */
static void wolff(const struct graph *graph, int z, size_t column, struct cluster_site *cluster,
                  struct random *random)
{
    if (!model_is_symmetric(graph->film.system.model))
        return;
    size_t size = 1;
    double gain = 0;
    cluster[0] = (struct cluster_site){z, column, *spin_at(graph, z, column)};
    *spin_at(graph, z, column) = 0;
    for (const struct cluster_site *site = cluster; site < cluster + size; site++) {
        const struct layer_bonds *bonds = &graph->layers[site->z];
        gain -= 2 * (double)site->x * log(graph->field_weight[(size_t)site->z * graph->area + site->column]);
        for (int k = 0; k < bonds->count; k++) {
            const size_t beside = k < bonds->lateral ? graph->beside[site->column][k] : site->column;
            int8_t *other = spin_at(graph, bonds->layer[k], beside);
            if (random_uniform(random) <
                -expm1(-2 * graph->coupling[bonds->bond[k]] * (double)site->x * *other)) {
                cluster[size++] = (struct cluster_site){bonds->layer[k], beside, *other};
                *other = 0;
            }
        }
    }
    const float sign = random_uniform(random) < exp(fmin(gain, 0)) ? -1 : 1;
    for (const struct cluster_site *site = cluster; site < cluster + size; site++)
        *spin_at(graph, site->z, site->column) = (int8_t)(sign * site->x);
}

static void metropolis(const struct graph *graph, int z, struct random *random)
{
    const struct system *system = &graph->film.system;
    const struct layer_bonds *bonds = &graph->layers[z];
    for (size_t column = 0; column < graph->area; column++) {
        double field = log(graph->field_weight[(size_t)z * graph->area + column]);
        for (int k = 0; k < bonds->count; k++)
            field += graph->coupling[bonds->bond[k]] *
                     *spin_at(graph, bonds->layer[k], k < bonds->lateral ? graph->beside[column][k] : column);
        const int old = *spin_at(graph, z, column);
        const int new = system->model->values[random_next(random) % (uint64_t)system->model->states];
        const double gain = (new - old) * (field - system->setting[SETTING_D] * (new + old));
        if (gain >= 0 || random_uniform(random) < exp(gain))
            *spin_at(graph, z, column) = (int8_t) new;
    }
}

struct spin_moves general_moves(void)
{
    struct spin_moves moves = discrete_moves;
    moves.randomise = randomise;
    moves.wolff = wolff;
    moves.metropolis = metropolis;
    return moves;
}
