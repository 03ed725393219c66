/* Wolff and Metropolis steps for spins -1 and +1, or -1, 0 and +1, on the usual bonds. */
#include "sample/hybrid/hybrid.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>

enum { MOST_FIELD = 6 };

static void set(const struct graph *graph, size_t site, int spin)
{
    ((int8_t *)graph->spins)[site] = (int8_t)spin;
}

static void randomise(const struct graph *graph, size_t site, struct random *random)
{
    set(graph, site, random_next(random) >> 63 ? 1 : -1);
}

/* While the cluster grows its spins are set to 0, which no bond can join a second time. */
static size_t take(const struct graph *graph, int z, size_t column, struct cluster_site *cluster, size_t size)
{
    int8_t *spin = (int8_t *)graph->spins + (size_t)z * graph->area + column;
    cluster[size] = (struct cluster_site){z, column, -(float)*spin, 0};
    *spin = 0;
    return size + 1;
}

/* The walls act as one spin: a cluster that reaches either takes both along. Rejecting such clusters instead
 * would barely move the film. Every measured quantity is even, so the overall sign does not matter. */
static size_t take_walls(const struct graph *graph, struct cluster_site *cluster, size_t size)
{
    for (int z = 0; z <= graph->film.L + 1; z += graph->film.L + 1)
        for (size_t column = 0; column < graph->area; column++)
            size = take(graph, z, column, cluster, size);
    return size;
}

/* Like take, if the site has the spin `old` and luck agrees. A branch would often be mispredicted. */
static inline size_t take_if(int8_t *spin, struct cluster_site site, bool lucky, struct cluster_site *cluster,
                             size_t size)
{
    const bool joins = lucky & (*spin == -(int)site.x);
    cluster[size] = site;
    *spin = (int8_t)(*spin * !joins);
    return size + joins;
}

/* A cluster grows blind to the fields, which then have a Metropolis test of their own. */
static bool fields_allow(const struct graph *graph, const struct cluster_site *cluster, size_t size,
                         struct random *random)
{
    double gain = 0;
    for (size_t i = 0; i < size; i++)
        gain += 2 * (double)cluster[i].x *
                log(graph->field_weight[(size_t)cluster[i].z * graph->area + cluster[i].column]);
    return random_uniform(random) < exp(fmin(gain, 0));
}

static void wolff(const struct graph *shared_graph, int z, size_t column, struct cluster_site *cluster,
                  struct random *shared)
{
    const struct graph graph = *shared_graph;
    int8_t *spins = graph.spins;
    if (spins[(size_t)z * graph.area + column] == 0)
        return;
    struct random random = *shared;
    double chance[USUAL_BONDS];
    for (enum bond bond = 0; bond < USUAL_BONDS; bond++)
        chance[bond] = -expm1(-2 * graph.coupling[bond]);

    size_t size = take(shared_graph, z, column, cluster, 0);
    for (size_t next = 0; next < size; next++) {
        const struct cluster_site site = cluster[next];
        const struct layer_bonds *bonds = &graph.layers[site.z];
        const int lateral = bonds->lateral;
        const int count = bonds->count;
        int8_t *layer = spins + (size_t)site.z * graph.area;
        for (int k = 0; k < lateral; k++) {
            const size_t beside = graph.beside[site.column][k];
            size = take_if(layer + beside, (struct cluster_site){site.z, beside, site.x, 0},
                           random_uniform(&random) < chance[BOND_FULL], cluster, size);
        }
        for (int k = lateral; k < count; k++) {
            const int other = bonds->layer[k];
            int8_t *spin = spins + (size_t)other * graph.area + site.column;
            const bool lucky = random_uniform(&random) < chance[bonds->bond[k]];
            if (other >= 1 && other <= graph.film.L)
                size =
                    take_if(spin, (struct cluster_site){other, site.column, site.x, 0}, lucky, cluster, size);
            else if (*spin == -(int)site.x && lucky)
                size = take_walls(shared_graph, cluster, size);
        }
    }
    const int sign = !graph.field_weight || fields_allow(shared_graph, cluster, size, &random) ? 1 : -1;
    for (size_t i = 0; i < size; i++)
        set(&graph, (size_t)cluster[i].z * graph.area + cluster[i].column, sign * (int)cluster[i].x);
    *shared = random;
}

/* power[n] = exp(coupling * n) for n from -reach to reach. */
static void fill_powers(double *power, int reach, double coupling)
{
    const double base = exp(coupling);
    power[0] = 1;
    for (int n = 1; n <= reach; n++) {
        power[n] = power[n - 1] * base;
        power[-n] = 1 / power[n];
    }
}

static inline int field_of(const int8_t *const layers[2], const int times[2], size_t column)
{
    return times[0] * layers[0][column] + times[1] * layers[1][column];
}

static void metropolis(const struct graph *shared_graph, int z, struct random *shared)
{
    const struct graph graph = *shared_graph;
    const struct layer_bonds bonds = graph.layers[z];
    const struct model *model = graph.film.system.model;
    int8_t *spins = graph.spins;
    struct random random = *shared;
    double powers[USUAL_BONDS + 1][4 * MOST_FIELD + 1];
    double *const weight[] = {powers[0] + 2 * MOST_FIELD, powers[1] + 2 * MOST_FIELD,
                              powers[2] + 2 * MOST_FIELD};
    double *const vacancy = powers[USUAL_BONDS] + 1;
    for (enum bond bond = 0; bond < USUAL_BONDS; bond++)
        fill_powers(weight[bond], bond == BOND_FULL ? 2 * MOST_FIELD : 4, graph.coupling[bond]);
    fill_powers(vacancy, 1, -graph.film.system.setting[SETTING_D]);

    /* A layer has at most two bonds of a kind to other layers. One that is missing counts 0 times. */
    int8_t *layer = spins + (size_t)z * graph.area;
    const int8_t *other[USUAL_BONDS][2] = {{layer, layer}, {layer, layer}, {layer, layer}};
    int times[USUAL_BONDS][2] = {{0}};
    for (int k = bonds.lateral; k < bonds.count; k++) {
        const int place = times[bonds.bond[k]][0];
        other[bonds.bond[k]][place] = spins + (size_t)bonds.layer[k] * graph.area;
        times[bonds.bond[k]][place] = 1;
    }
    const bool two_states = model->states == 2;

    for (size_t column = 0; column < graph.area; column++) {
        int8_t *spin = &layer[column];
        const size_t *beside = graph.beside[column];
        const int full = layer[beside[0]] + layer[beside[1]] +
                         (bonds.lateral > 2 ? layer[beside[2]] + layer[beside[3]] : 0) +
                         field_of(other[BOND_FULL], times[BOND_FULL], column);
        const int weak = field_of(other[BOND_WEAK], times[BOND_WEAK], column);
        const int bridge = times[BOND_BRIDGE][0] * other[BOND_BRIDGE][0][column];
        const int old = *spin;
        const int new = two_states ? -old : (old + 2 + (int)(random_next(&random) >> 63)) % 3 - 1;
        const int change = new - old;
        const double ratio = weight[BOND_FULL][change * full] * weight[BOND_WEAK][change * weak] *
                             weight[BOND_BRIDGE][change * bridge] * vacancy[new *new - old *old];
        const double of_field =
            graph.field_weight ? gsl_pow_int(graph.field_weight[(size_t)z * graph.area + column], change) : 1;
        *spin = (int8_t)(old + change * (random_uniform(&random) < ratio * of_field));
    }
    *shared = random;
}

static double component(const struct graph *graph, size_t site)
{
    return ((const int8_t *)graph->spins)[site];
}

static double products(const struct graph *graph, int z, int other, int k)
{
    const int8_t *spins = graph->spins;
    int64_t sum = 0;
    for (size_t column = 0; column < graph->area; column++)
        sum +=
            (int64_t)spins[(size_t)z * graph->area + column] * spins[neighbour_site(graph, other, column, k)];
    return (double)sum;
}

const struct spin_moves discrete_moves = {sizeof(int8_t), set,       randomise, wolff,
                                          metropolis,     component, products};
