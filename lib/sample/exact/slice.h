/* The vectors on which a transfer matrix acts: Boltzmann weights for all the states of a slice of the
 * lattice, which is a layer or the column of a strip.
 *
 * State number n has, at site i, the spin whose index is digit i of n. Beside each weight runs the weight
 * times the measured quantity so far, by the product rule. At the end their ratio is the mean. */
#ifndef SAMPLE_EXACT_SLICE_H
#define SAMPLE_EXACT_SLICE_H

#include "lattice/measure.h"
#include "sample/exact/exact.h"

enum { SLICE_SITE_LIMIT = 16 };
enum { SHORT_STRIP = 20 }; /* up to this length a strip's trace is taken state by state */

struct slice {
    const struct problem *problem;
    int sites;
    size_t states;
};

struct weights {
    double *plain;
    double *measured; /* NULL if it is not wanted */
};

/* The logarithm of a state's weight, and its share of the measured quantity. */
struct terms {
    double exponent, measured;
};

/* A slice of `sites` sites, which points to `problem` and needs no freeing. */
struct slice slice_create(const struct problem *problem, int sites);

/* Fills `spins` with the spin at each site of `slice` in state number `state`. */
void slice_spins(const struct slice *slice, size_t state, int spins[SLICE_SITE_LIMIT]);

/* The terms that `sum`, one of the sums of lattice/measure.h, gives in `problem` if its value is `total`. */
struct terms sum_terms(const struct problem *problem, struct layer_sum sum, int total);

/* The sum over a link of the kind `bond` between two of the film's own layers. All such links have the same
 * terms. */
struct layer_sum inner_link(enum bond bond);

/* weights_create() and weights_reset() give each state of `slice` the weight 1, with nothing measured yet.
 * The caller frees new weights with weights_free(). */
struct weights weights_create(const struct slice *slice);
void weights_reset(const struct slice *slice, struct weights weights);
void weights_free(struct weights weights);

/* Returns the terms of the bonds within a slice that has these `spins`. `which` tells unlike slices apart. */
typedef struct terms terms_function(const struct problem *problem, int which, const int *spins);

/* Returns new weights exp(`share` * exponent), relative to the largest, which the caller frees. The exponent
 * is that of `terms` for `which`, plus that of the bulk field and of D at each site of `slice`. */
struct weights weights_inside(const struct slice *slice, terms_function *terms, int which, double share);

/* Multiplies `weights` by `factor` in place, state by state and by the product rule. */
void weights_multiply(const struct slice *slice, struct weights weights, struct weights factor);

/* Carries `weights` in place to the next slice, to which `bonds` join each site. SUM_ALONG stands for the
 * bonds within each layer of a column. One site at a time, this
 * costs sites * states, not states^2. */
void weights_transfer(const struct slice *slice, struct weights weights, struct layer_sum bonds);

/* The two solvers behind exact_solve(), which return what it does: from layer to layer, and along a strip.
 * The film of `problem` must have a layer k0. */
double solve_across(const struct problem *problem);
double solve_along(const struct problem *problem);

#endif
