/* The best ansatz. With l = L - 1/2 + Ls and x = tau exp(g_tau tau) (l/xi0)^(1/nu), the force in one film of
 * width W is
 *
 *     l^-d [ theta(x) + l^-omega phi(x) + l^-2 psi(x) + l^-3 chi(x) + l^-4 eta(x) + (l/W)^(d-1) w(x) r(x) ].
 *
 * Unless the model is improved, the second power is 2 omega. A scaled wall adds a function times 1/l, since
 * its scaling variable holds L - 1/2 and not l, and one times l^(-2 y_h1), from the cube of its field.
 *
 * A true phi is largely made of theta and x theta', which a prior that knows nothing of theta's shape would
 * call unlikely. So those two parts have parameters of their own, a and b: the force gets the factor
 * exp(a l^-omega), and x the factor exp(b l^-omega). In an improved model the largest correction is psi, and
 * they go with that.
 *
 * All six are unknown functions, and all but theta are integrated out, with Ls, g_tau, the error of xi0 and
 * the functions' stiffness. Each model has its own phi, psi, chi, eta and parameters. priors.c and shape.c
 * say what is assumed. */
#ifndef FIT_BEST_MODEL_H
#define FIT_BEST_MODEL_H

#include "fit/best/neighbours.h"
#include "fit/best/shape.h"
#include "fit/engine/functional.h"

/* The corrections in 1/l. Only a scaled wall has the last two. */
enum order { ORDER_PHI, ORDER_PSI, ORDER_CHI, ORDER_ETA, ORDER_WALL_SHIFT, ORDER_WALL_FIELD, ORDERS };

/* The functions and the parameters. The last of each are repeated for every model. */
enum { FUNCTION_THETA, FUNCTION_ASPECT, FUNCTION_CORRECTIONS };
enum { BEST_STIFFNESS, BEST_OMEGA, BEST_MODELS };
enum { MODEL_LS, MODEL_G_TAU, MODEL_X_SCALE, MODEL_AMPLITUDE, MODEL_STRETCH, MODEL_PARAMETERS };

_Static_assert(FUNCTION_CORRECTIONS + ORDERS * MODEL_LIMIT <= FUNCTION_LIMIT, "too many functions");
_Static_assert(BEST_MODELS + MODEL_PARAMETERS * MODEL_LIMIT <= DIMENSION_LIMIT, "too many parameters");

/* It points into itself, so it stays where it was fitted. */
struct best {
    struct data data; /* g, or the force in one film */
    struct observation *observations;
    const struct datum *tallest;                   /* the datum that sets the size of theta */
    double thickest;                               /* the largest size */
    double widening;                               /* of the corrections' priors */
    struct known_value known[MODEL_LIMIT][KNOWNS]; /* those that are in use as priors */
    double gap;                                    /* the lateral mass at Tc, times l */
    double knee;                                   /* the splines' variable is u = asinh(x/knee) */
    struct basis fine, coarse, coarsest;           /* for theta, for the rest, and for eta */
    double start[DIMENSION_LIMIT];                 /* the parameters at which the priors are laid */
    const struct wall_slope *wall_slope;           /* NULL if it is not known */
    struct shape shape;
    bool shapeless; /* whether the shape was given up */
    struct regression regression;
    struct posterior posterior;
    double low, high; /* the range of the data's own x */
};

/* One film of a datum, whose L - 1/2 is `size`: its x, and its factor l^-d in the units of the datum. The
 * parameters may be NULL, for the fitted ones. */
struct term best_film_term(const struct best *best, const struct datum *datum, double size,
                           const double *parameters);
struct term best_own_term(const struct best *best, const struct datum *datum, const double *parameters);

/* The exponent y_h1. */
double best_wall_exponent(const struct best *best);

size_t best_orders(const struct best *best);

/* The power of 1/l in a correction; and in the largest, to which a and b belong. */
double best_power(const struct best *best, size_t model, size_t order, const double *parameters);
size_t best_largest_order(const struct best *best, size_t model);

#endif
