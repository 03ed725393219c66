/* Defines each measured quantity (enum measure) as a linear combination of sums over layers, of spins and of
 * products of neighbouring spins. The samplers and the exact solver compute only those sums, and all take the
 * coefficients from here. */
#ifndef LATTICE_MEASURE_H
#define LATTICE_MEASURE_H

#include "lattice/film.h"

/* What a sum runs over, in one layer. */
enum sum_kind {
    SUM_SPINS, /* the first components of the spins */
    SUM_ALONG, /* s.s' on the bonds in the layer */
    SUM_LINK,  /* s.s' on one link that the layer owns: see film_owns_link() */
};

struct layer_sum {
    enum sum_kind kind;
    int z;
    struct link link; /* for SUM_ALONG, it leads to layer z itself; SUM_SPINS has none */
};

/* What is measured, in which film, and at which settings and lambda. */
struct observable {
    enum measure measure;
    const struct film *film;
    const double *setting; /* the film's settings, or those of one lane of a sampler */
    double lambda;
};

/* The coefficient of a sum in one of the measure's values. A sum adds to at most two values. */
struct contribution {
    size_t value; /* an index into the measure's values */
    double weight;
};

enum { LAYER_SUMS = 2 + LINK_LIMIT, CONTRIBUTIONS = 2 };

/* The sum over the bonds within layer `z` of `film`. */
struct layer_sum measure_along(const struct film *film, int z);

/* How many values `measure` has in `film`. */
size_t measure_values(enum measure measure, const struct film *film);

/* Fills `sums` with the sums over layer `z` of `film` that `measure` needs, and returns their number.
 * `with_field` says whether any lane has a bulk field. */
int measure_sums(enum measure measure, const struct film *film, bool with_field, int z,
                 struct layer_sum sums[LAYER_SUMS]);

/* Fills `to` with the coefficients of `sum`, taken per unit area, in the values of `observable`. An unused
 * contribution has the weight 0. */
void measure_weigh(const struct observable *observable, const struct layer_sum *sum,
                   struct contribution to[CONTRIBUTIONS]);

/* Whether the coefficients of `measure` are the same for every lambda and setting. */
bool measure_is_fixed(enum measure measure);

/* Adds the contributions of `sum`, whose value per unit area is `per_area`, to the values of `observable`.
 * Value k is `values[k * stride]`. */
void measure_add(const struct observable *observable, const struct layer_sum *sum, double per_area,
                 double *values, size_t stride);

#endif
