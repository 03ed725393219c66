/* Wolff and Metropolis steps for XY spins. */
#include "sample/hybrid/hybrid.h"

#include <math.h>

struct planar_spin {
    float x, y;
};

static float dot(struct planar_spin a, struct planar_spin b)
{
    return a.x * b.x + a.y * b.y;
}

/* Doubling the angle of a random point in the unit disc needs no root (von Neumann 1951). */
static inline struct planar_spin random_direction(struct random *random)
{
    for (;;) {
        const double a = 2 * random_uniform(random) - 1;
        const double b = 2 * random_uniform(random) - 1;
        const double square = a * a + b * b;
        if (square <= 1 && square > 1e-9)
            return (struct planar_spin){(float)((a * a - b * b) / square), (float)(2 * a * b / square)};
    }
}

static void set(const struct graph *graph, size_t site, int spin)
{
    ((struct planar_spin *)graph->spins)[site] = (struct planar_spin){(float)spin, 0};
}

static void randomise(const struct graph *graph, size_t site, struct random *random)
{
    ((struct planar_spin *)graph->spins)[site] = random_direction(random);
}

/* While the cluster grows its spins are set to 0, which no bond can join a second time. */
static inline struct cluster_site take(const struct graph *graph, int z, size_t column,
                                       struct planar_spin normal)
{
    struct planar_spin *spin = (struct planar_spin *)graph->spins + (size_t)z * graph->area + column;
    const float twice = 2 * dot(*spin, normal);
    const struct cluster_site site = {z, column, spin->x - twice * normal.x, spin->y - twice * normal.y};
    *spin = (struct planar_spin){0, 0};
    return site;
}

/* `pull` is twice the bond's coupling times the old spin's component along the normal. */
static inline bool joins(float pull, struct planar_spin neighbour, struct planar_spin normal,
                         struct random *random)
{
    const float cost = pull * dot(neighbour, normal);
    return cost > 0 && random_uniform(random) > (double)expf(-cost);
}

static void wolff(const struct graph *shared_graph, int z, size_t column, struct cluster_site *cluster,
                  struct random *shared)
{
    const struct graph copy = *shared_graph;
    const struct graph *graph = &copy;
    struct planar_spin *spins = graph->spins;
    struct random random = *shared;
    const struct planar_spin normal = random_direction(&random);
    size_t size = 0;
    cluster[size++] = take(graph, z, column, normal);
    for (size_t next = 0; next < size; next++) {
        const struct cluster_site site = cluster[next];
        const struct layer_bonds *bonds = &graph->layers[site.z];
        const struct planar_spin *layer = spins + (size_t)site.z * graph->area;
        const size_t *beside = graph->beside[site.column];
        const float twice = -2 * dot((struct planar_spin){site.x, site.y}, normal);
        for (int k = 0; k < bonds->lateral; k++)
            if (joins(twice * (float)graph->coupling[bonds->bond[k]], layer[beside[k]], normal, &random))
                cluster[size++] = take(graph, site.z, beside[k], normal);
        for (int k = bonds->lateral; k < bonds->count; k++)
            if (joins(twice * (float)graph->coupling[bonds->bond[k]],
                      spins[(size_t)bonds->layer[k] * graph->area + site.column], normal, &random))
                cluster[size++] = take(graph, bonds->layer[k], site.column, normal);
    }
    *shared = random;
    for (size_t i = 0; i < size; i++)
        spins[(size_t)cluster[i].z * graph->area + cluster[i].column] =
            (struct planar_spin){cluster[i].x, cluster[i].y};
}

static inline void add_field(struct planar_spin *field, float coupling, struct planar_spin other)
{
    field->x += coupling * other.x;
    field->y += coupling * other.y;
}

static void metropolis(const struct graph *graph, int z, struct random *shared)
{
    const struct layer_bonds bonds = graph->layers[z];
    struct planar_spin *spins = graph->spins, *layer = spins + (size_t)z * graph->area;
    struct random random = *shared;
    size_t first_site[NEIGHBOUR_LIMIT] = {0};
    float coupling[NEIGHBOUR_LIMIT] = {0};
    for (int k = 0; k < bonds.count; k++) {
        first_site[k] = (size_t)bonds.layer[k] * graph->area;
        coupling[k] = (float)graph->coupling[bonds.bond[k]];
    }
    for (size_t column = 0; column < graph->area; column++) {
        struct planar_spin field = {0, 0};
        for (int k = 0; k < bonds.lateral; k++)
            add_field(&field, coupling[k], layer[graph->beside[column][k]]);
        for (int k = bonds.lateral; k < bonds.count; k++)
            add_field(&field, coupling[k], spins[first_site[k] + column]);
        /* The choice is made by index: a branch would be mispredicted half the time. */
        const struct planar_spin choice[] = {layer[column], random_direction(&random)};
        const float gain = dot(choice[1], field) - dot(choice[0], field);
        layer[column] = choice[gain >= 0 || random_uniform(&random) < (double)expf(gain)];
    }
    *shared = random;
}

static double component(const struct graph *graph, size_t site)
{
    return (double)((const struct planar_spin *)graph->spins)[site].x;
}

static double products(const struct graph *graph, int z, int other, int k)
{
    const struct planar_spin *spins = graph->spins;
    double sum = 0;
    for (size_t column = 0; column < graph->area; column++)
        sum += (double)dot(spins[(size_t)z * graph->area + column],
                           spins[neighbour_site(graph, other, column, k)]);
    return sum;
}

const struct spin_moves planar_moves = {
    sizeof(struct planar_spin), set, randomise, wolff, metropolis, component, products};
