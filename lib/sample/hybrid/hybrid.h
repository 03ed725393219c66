/* The update of Vasilyev et al. (arXiv:0708.2902), one spin at a time, kept simple as the reference for the
 * vector samplers.
 *
 * A step flips one Wolff cluster and then makes three Metropolis passes over the layers k0 - 1, k0 and k0 +
 * 1. Away from the critical point clusters do not equilibrate the other layers, so now and then a pass covers
 * the whole film.
 *
 * This header is the contract between hybrid.c and the kinds of spin. */
#ifndef SAMPLE_HYBRID_HYBRID_H
#define SAMPLE_HYBRID_HYBRID_H

#include "sample/random.h"
#include "sample/sampler.h"

enum { NEIGHBOUR_LIMIT = 4 + LINK_LIMIT };

/* The bonds of one layer's sites. Sites are numbered z * area + column, for z from 0 to L + 1. */
struct layer_bonds {
    int lateral, count;         /* the first `lateral` lie in the layer */
    int layer[NEIGHBOUR_LIMIT]; /* where each leads */
    enum bond bond[NEIGHBOUR_LIMIT];
};

struct graph {
    struct film film;
    size_t area;
    double coupling[BOND_KINDS]; /* beta times the strength */
    struct layer_bonds *layers;
    size_t (*beside)[4]; /* [column]: the four columns around it */
    void *spins;
    /* [site]: exp(beta times the field of h and of the walls), whose spins are then no neighbours; or NULL */
    double *field_weight;
};

/* A site of a growing cluster, and the spin that it will get. */
struct cluster_site {
    int z;
    size_t column;
    float x, y;
};

struct spin_moves {
    size_t spin_size;
    void (*set)(const struct graph *graph, size_t site, int spin);
    void (*randomise)(const struct graph *graph, size_t site, struct random *random);
    /* Grows and flips a cluster from the site at `column` of layer `z`. `cluster` is scratch space with room
     * for every site, and one more. */
    void (*wolff)(const struct graph *graph, int z, size_t column, struct cluster_site *cluster,
                  struct random *random);
    /* Makes one Metropolis pass over layer `z`. */
    void (*metropolis)(const struct graph *graph, int z, struct random *random);
    double (*component)(const struct graph *graph, size_t site); /* the spin's first component */
    /* The sum of s.s' between each site of layer `z` and its neighbour_site() in layer `other`, with this
     * `k`. */
    double (*products)(const struct graph *graph, int z, int other, int k);
};

/* The site in `layer` at the `k`-th of the four columns around `column`, or at `column` itself if `k` is
 * negative. */
static inline size_t neighbour_site(const struct graph *graph, int layer, size_t column, int k)
{
    return (size_t)layer * graph->area + (k >= 0 ? graph->beside[column][k] : column);
}

extern const struct spin_moves discrete_moves, planar_moves;

/* The moves for discrete spins of any values, on any bonds. */
struct spin_moves general_moves(void);

#endif
