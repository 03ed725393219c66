/* Each measure as a linear form in a film's sums of spins and of their products. The samplers and the exact
 * solver only count; the weights stand here once. */
#ifndef LATTICE_MEASURE_H
#define LATTICE_MEASURE_H

#include "lattice/film.h"

/* What a sum runs over, in one layer. */
enum sum_kind {
    SUM_SPINS, /* their first components */
    SUM_ALONG, /* s.s' on the bonds in the layer */
    SUM_LINK,  /* s.s' on one link that it owns */
};

struct layer_sum {
    enum sum_kind kind;
    int z;
    struct link link;
};

/* What is measured, and where. */
struct observable {
    enum measure measure;
    const struct film *film;
    const double *setting; /* the film's, or a lane's own */
    double lambda;
};

/* A sum adds to at most two values. */
struct contribution {
    size_t value;
    double weight;
};

enum { LAYER_SUMS = 2 + LINK_LIMIT, CONTRIBUTIONS = 2 };

/* How many values it has in films of up to this thickness. */
size_t measure_values(enum measure measure, int L);

/* The sums of layer z that the measure needs, and their number. `with_field` says whether any h is not 0. */
int measure_sums(enum measure measure, const struct film *film, bool with_field, int z,
                 struct layer_sum sums[LAYER_SUMS]);

/* What a sum per unit area adds to the values. An unused contribution has the weight 0. */
void measure_weigh(const struct observable *observable, const struct layer_sum *sum,
                   struct contribution to[CONTRIBUTIONS]);

/* Whether those weights are the same for every lambda and setting. */
bool measure_is_fixed(enum measure measure);

/* Adds that to values which lie `stride` apart. */
void measure_add(const struct observable *observable, const struct layer_sum *sum, double per_area,
                 double *values, size_t stride);

#endif
