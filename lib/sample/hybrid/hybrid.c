#include "sample/hybrid/hybrid.h"

#include "base/memory.h"
#include "lattice/measure.h"
#include "sample/schemes.h"

#include <math.h>
#include <stdlib.h>

enum {
    PASSES = 3,
    FULL_PASSES_UNTIL = 256, /* every step at first, then one in FULL_PASS_EVERY */
    FULL_PASS_EVERY = 16,
    STRONGEST_FIELD = 100, /* as good as infinite, and far from overflow */
};

struct hybrid {
    struct chain chain;
    struct spin_moves moves;
    enum measure measure;
    double lambda[LATTICE_LIMIT];
    size_t lattices, values;
    bool with_field;
    struct graph graph[LATTICE_LIMIT];
    struct random *random; /* in the state */
    double *sums;          /* [lattice][value], in the state */
};

/* Discrete spins other than -1 and +1, with or without 0; or other bonds than the usual ones. */
static bool is_general(const struct chain_setup *setup)
{
    const struct system *system = &setup->films->system;
    return system->model->spin == SPIN_DISCRETE &&
           (model_largest_spin(system->model) != 1 || !model_is_symmetric(system->model) ||
            system->bc->antiperiodic || setting_in_use(system, SETTING_RHO));
}

static struct spin_moves moves_for(const struct chain_setup *setup)
{
    return setup->films->system.model->spin == SPIN_PLANAR ? planar_moves
           : is_general(setup)                             ? general_moves()
                                                           : discrete_moves;
}

static size_t sites_of(const struct film *film)
{
    return system_area(&film->system) * (size_t)(film->L + 2);
}

static size_t state_size(const struct chain_setup *setup)
{
    size_t size = sizeof(struct random) + setup->lattices * setup->values * sizeof(double);
    for (size_t i = 0; i < setup->lattices; i++)
        size += sites_of(&setup->films[i]) * moves_for(setup).spin_size;
    return size;
}

/* Walls that a cluster takes along would turn the sign of a field, and that of a profile. */
static bool needs_field(const struct chain_setup *setup)
{
    return setup->with_fields || setup->measure == MEASURE_PROFILE || is_general(setup);
}

static double memory(const struct chain_setup *setup)
{
    double size = sizeof(struct hybrid);
    for (const struct film *film = setup->films; film < setup->films + setup->lattices; film++)
        size += (double)system_area(&film->system) * sizeof(size_t[4]) +
                (double)sites_of(film) *
                    (double)(moves_for(setup).spin_size + (needs_field(setup) ? sizeof(double) : 0));
    return size;
}

static void add_bond(struct layer_bonds *bonds, int layer, enum bond bond)
{
    bonds->layer[bonds->count] = layer;
    bonds->bond[bonds->count++] = bond;
}

static struct layer_bonds *make_layers(const struct film *film, bool with_walls)
{
    struct layer_bonds *layers = allocate((size_t)film->L + 2, sizeof *layers);
    for (int z = 1; z <= film->L; z++) {
        struct link links[LINK_LIMIT];
        const int count = film_links(film, z, links);
        layers[z].lateral = 2 * system_dimension(&film->system) - 2;
        for (int k = 0; k < layers[z].lateral; k++)
            add_bond(&layers[z], z, film_layer_bond(film, z));
        for (int k = 0; k < count; k++) {
            const bool is_wall = links[k].layer < 1 || links[k].layer > film->L;
            if (!is_wall || with_walls)
                add_bond(&layers[z], links[k].layer, links[k].bond);
            if (is_wall && with_walls)
                add_bond(&layers[links[k].layer], z, links[k].bond);
        }
    }
    return layers;
}

static void fill_beside(size_t (*beside)[4], const struct system *system)
{
    const size_t Lx = (size_t)system->Lx;
    const size_t area = system_area(system);
    for (size_t column = 0; column < area; column++) {
        const size_t x = column % Lx;
        beside[column][0] = column - x + (x + 1) % Lx;
        beside[column][1] = column - x + (x + Lx - 1) % Lx;
        beside[column][2] = (column + Lx) % area;
        beside[column][3] = (column + area - Lx) % area;
    }
}

static void add_wall_fields(const struct graph *graph, int z)
{
    const struct film *film = &graph->film;
    struct link links[LINK_LIMIT];
    const int count = film_links(film, z, links);
    for (const struct link *link = links; link < links + count; link++)
        for (size_t column = 0; (link->layer < 1 || link->layer > film->L) && column < graph->area; column++)
            graph->field_weight[(size_t)z * graph->area + column] +=
                graph->coupling[link->bond] * film_wall_strength(film, film->system.setting, *link) *
                ((const int8_t *)graph->spins)[(size_t)link->layer * graph->area + column];
}

/* Lays the walls' pattern, and turns them and h into the Boltzmann weight of the field on each site. */
static void add_fields(const struct hybrid *hybrid, struct graph *graph, const struct chain_setup *setup)
{
    const struct film *film = &graph->film;
    const double beta = setup->conditions->beta;
    struct random random = random_from_key(~setup->key);
    graph->field_weight = allocate(sites_of(film), sizeof *graph->field_weight);
    for (size_t site = 0; site < sites_of(film); site++)
        graph->field_weight[site] = beta * film->system.setting[SETTING_H];
    for (int wall = 0; wall <= film->L + 1; wall += film->L + 1)
        for (size_t column = 0; column < graph->area; column++)
            hybrid->moves.set(graph, (size_t)wall * graph->area + column,
                              lane_wall_spin(setup->conditions, film, wall, column, random_uniform(&random)));
    for (int z = 1; z <= film->L; z++)
        add_wall_fields(graph, z);
    for (size_t site = 0; site < sites_of(film); site++)
        graph->field_weight[site] =
            exp(fmax(fmin(graph->field_weight[site], STRONGEST_FIELD), -STRONGEST_FIELD));
}

static struct chain *create(const struct chain_setup *setup)
{
    struct hybrid *hybrid = allocate(1, sizeof *hybrid);
    const size_t size = state_size(setup);
    hybrid->chain = (struct chain){allocate(size, 1), size, sizeof(struct random), 1};
    hybrid->moves = setup->conditions->setting[SETTING_JS] != 1 ? general_moves() : moves_for(setup);
    hybrid->measure = setup->measure;
    hybrid->lattices = setup->lattices;
    hybrid->values = setup->values;
    hybrid->with_field = setup->with_fields;
    hybrid->random = hybrid->chain.state;
    *hybrid->random = random_from_key(setup->key);
    hybrid->sums = (double *)(hybrid->random + 1);

    char *next = (char *)(hybrid->sums + setup->lattices * setup->values);
    for (size_t i = 0; i < setup->lattices; i++) {
        const struct film *film = &setup->films[i];
        struct graph *graph = &hybrid->graph[i];
        *graph = (struct graph){*film,
                                system_area(&film->system),
                                {0},
                                make_layers(film, !needs_field(setup)),
                                allocate(system_area(&film->system), sizeof *graph->beside),
                                next};
        fill_beside(graph->beside, &film->system);
        memcpy(graph->film.system.setting, setup->conditions->setting, sizeof graph->film.system.setting);
        next += sites_of(film) * hybrid->moves.spin_size;
        hybrid->lambda[i] = setup->lambda[i];
        for (enum bond bond = 0; bond < BOND_KINDS; bond++)
            graph->coupling[bond] =
                setup->conditions->beta * bond_strength(bond, setup->lambda[i], setup->conditions->setting);
        for (size_t site = 0; site < sites_of(film); site++) {
            const int z = (int)(site / graph->area);
            if (layer_starts_at_random(setup, 1, film, z))
                hybrid->moves.randomise(graph, site, hybrid->random);
            else
                hybrid->moves.set(graph, site, lane_first_spin(setup->conditions, film, z));
        }
        if (needs_field(setup))
            add_fields(hybrid, graph, setup);
    }
    return &hybrid->chain;
}

static void destroy(struct chain *chain)
{
    struct hybrid *hybrid = (struct hybrid *)chain;
    for (size_t i = 0; i < hybrid->lattices; i++) {
        free(hybrid->graph[i].layers);
        free(hybrid->graph[i].field_weight);
        free(hybrid->graph[i].beside);
    }
    free(chain->state);
    free(hybrid);
}

static double total_of(const struct spin_moves *moves, const struct graph *graph, const struct layer_sum *sum)
{
    double total = sum->kind == SUM_LINK ? moves->products(graph, sum->z, sum->link.layer, -1) : 0;
    for (int k = 0; sum->kind == SUM_ALONG && k < graph->layers[sum->z].lateral; k += 2)
        total += moves->products(graph, sum->z, sum->z, k);
    for (size_t column = 0; sum->kind == SUM_SPINS && column < graph->area; column++)
        total += moves->component(graph, (size_t)sum->z * graph->area + column);
    return total;
}

static void measure(const struct hybrid *hybrid, size_t lattice)
{
    const struct graph *graph = &hybrid->graph[lattice];
    const struct observable observable = {hybrid->measure, &graph->film, graph->film.system.setting,
                                          hybrid->lambda[lattice]};
    double *values = allocate(hybrid->values, sizeof *values);
    for (int z = 1; z <= graph->film.L; z++) {
        struct layer_sum sums[LAYER_SUMS];
        const int count = measure_sums(hybrid->measure, &graph->film, hybrid->with_field, z, sums);
        for (int k = 0; k < count; k++)
            measure_add(&observable, &sums[k], total_of(&hybrid->moves, graph, &sums[k]), values, 1);
    }
    for (size_t v = 0; v < hybrid->values; v++)
        hybrid->sums[lattice * hybrid->values + v] += values[v] / (double)graph->area;
    free(values);
}

static void step(const struct hybrid *hybrid, const struct graph *graph, bool whole_film)
{
    const struct film *film = &graph->film;
    struct cluster_site *cluster = allocate_scratch(sites_of(film) + 1, sizeof *cluster);
    const int z = 1 + (int)(random_next(hybrid->random) % (uint64_t)film->L);
    hybrid->moves.wolff(graph, z, random_next(hybrid->random) % graph->area, cluster, hybrid->random);
    free(cluster);
    for (int pass = 0; pass < PASSES; pass++)
        for (int layer = 1; layer <= film->L; layer++)
            if (film_is_crossover(film, layer) || (whole_film && pass == 0))
                hybrid->moves.metropolis(graph, layer, hybrid->random);
}

static void sweep(struct chain *chain, int band, uint64_t number)
{
    (void)band;
    const struct hybrid *hybrid = (const struct hybrid *)chain;
    for (size_t i = 0; i < hybrid->lattices; i++) {
        step(hybrid, &hybrid->graph[i],
             number < FULL_PASSES_UNTIL || number % FULL_PASS_EVERY == 0 || hybrid->measure != MEASURE_DH ||
                 hybrid->graph[i].field_weight);
        measure(hybrid, i);
    }
}

static void read_sums(const struct chain *chain, double *out)
{
    const struct hybrid *hybrid = (const struct hybrid *)chain;
    memcpy(out, hybrid->sums, hybrid->lattices * hybrid->values * sizeof *out);
}

static void clear(struct chain *chain)
{
    const struct hybrid *hybrid = (const struct hybrid *)chain;
    memset(hybrid->sums, 0, hybrid->lattices * hybrid->values * sizeof *hybrid->sums);
}

static void total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals)
{
    const struct hybrid *hybrid = (const struct hybrid *)chain;
    for (struct layer_sum each = *sum; each.z < sum->z + layers; each.z++)
        *totals += total_of(&hybrid->moves, &hybrid->graph[lattice], &each);
}

/* Only discrete spins get here: planar ones have no fields in this sampler, and turn by themselves. */
static void reverse(struct chain *chain, size_t lattice, int first, int last, const bool *lanes)
{
    (void)lanes;
    const struct hybrid *hybrid = (const struct hybrid *)chain;
    const struct graph *graph = &hybrid->graph[lattice];
    for (size_t site = (size_t)first * graph->area; site < (size_t)(last + 1) * graph->area; site++)
        hybrid->moves.set(graph, site, -(int)hybrid->moves.component(graph, site));
}

static bool serves(const struct system *system, enum measure measure, bool with_fields)
{
    return (system->model->spin == SPIN_DISCRETE && system->bc->spheres == 0) ||
           (system->model->spin == SPIN_PLANAR && !system->bc->lower && !with_fields &&
            measure != MEASURE_PROFILE);
}

const struct sampler sampler_hybrid = {
    .name = "hybrid",
    .serves = serves,
    .lanes = 1,
    .relaxation = diffusive_relaxation,
    .memory = memory,
    .create = create,
    .destroy = destroy,
    .sweep = sweep,
    .read = read_sums,
    .clear = clear,
    .total = total,
    .reverse = reverse,
};
