/* What the best ansatz knows of theta's shape.
 *
 * Where the sign of the force is known, the unknown function is f = ln |theta|. Its prior is centred on the
 * tails of theory/tail.h, so that a tail is known to a fraction of itself, and the corrections to scaling are
 * measured by the curve's own size at their x. The fit is linear in a small change of f around a guess, which
 * it improves. */
#ifndef FIT_BEST_SHAPE_H
#define FIT_BEST_SHAPE_H

#include "fit/data.h"
#include "fit/engine/regression.h"
#include "theory/tail.h"

enum { SHAPE_GRID = 256 };

struct shape {
    double sign;  /* 0 if it is not known, and then the rest means nothing */
    bool refuted; /* it is known, and the data have the other */
    bool falls;   /* whether the force must fall with the distance */
    double nu, dimension, knee;
    struct tail tails[2]; /* below and above Tc */
    double mass_errors[2];
    double hot_pace; /* of the features above Tc, against those below */
    double level;    /* the logarithm of the size that the data suggest */

    const struct basis *basis;
    double guess[COEFFICIENT_LIMIT];
    double values[SHAPE_GRID + 1], sizes[SHAPE_GRID + 1]; /* f and ln of the local size, evenly in u */
    struct restraint restraints[INTERVAL_LIMIT];
    size_t restraint_count;
};

struct shape shape_of(const struct data *data, double knee);

/* Makes a first guess, which passes through this theta. */
void shape_begin(struct shape *shape, const struct basis *basis, struct term point);

void shape_set(struct shape *shape, const double *guess);

/* Moves the guess towards these coefficients of f, and returns the largest step that it made where theta
 * counts. */
double shape_improve(struct shape *shape, const double *coefficients);

/* The guess of f; and the size of theta around u, which allows for its slope. */
double shape_value(const struct shape *shape, double u);
double shape_size(const struct shape *shape, double u);

/* The coordinate in which the curve's features are about equally wide. Far from Tc it stands still. */
double shape_place(const struct shape *shape, double u);

/* That of f, but for its place and the guess. */
struct local_prior shape_prior(const struct shape *shape, double u);

/* The total error of theta, as a part of theta, when f has this one. */
double shape_relative_error(double error);

#endif
