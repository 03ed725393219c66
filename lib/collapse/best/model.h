/* The model that the best ansatz fits. With l = L - 1/2 + Ls and x = tau exp(g_tau tau) (l/xi0)^(1/nu), the
 * force in one film of width W is
 *
 *     l^-d [ theta(x) + sum over orders of Q^p c(x) + (l/W)^(d-1) w(x) r(x) ].
 *
 * Q is a lattice spacing over the film's correlation length, and p the power of an order. Four orders have an
 * unknown function c each, and the fifth counts as an error of each row. In the term of the finite width, w
 * is a fixed weight and r an unknown function. At a fixed aspect ratio rho, theta includes that term as it is
 * at l/W = rho. A special surface adds an order that grows with l, from the error of its Js. A scaled wall
 * adds the order p = 1, since its scaling variable holds L - 1/2 and not l, and the order p = 2 y_h1, from
 * the cube of its field. The first two orders also rescale the axes: the force gets the factor exp(a l^-p),
 * and x the factor exp(b l^-p).
 *
 * Each lattice model has its own functions c and its own constants. curve.h describes theta, and priors.c
 * gives every number. */
#ifndef COLLAPSE_BEST_MODEL_H
#define COLLAPSE_BEST_MODEL_H

#include "collapse/best/neighbours.h"
#include "collapse/best/priors.h"
#include "curves/tail.h"
#include "numerics/regression/functional.h"

/* The orders of the corrections: the four of the series, two that only a scaled wall has, and one of a
 * special surface. */
enum order {
    ORDER_PHI,
    ORDER_PSI,
    ORDER_CHI,
    ORDER_ETA,
    ORDER_WALL_SHIFT,
    ORDER_WALL_FIELD,
    ORDER_TUNING,
    ORDERS
};

/* The indices of the regression's functions (FUNCTION_), parameters (BEST_ and MODEL_) and hyperparameters
 * (HYPER_). The functions from FUNCTION_ORDERS on, and the MODEL_ parameters from BEST_MODELS on, are
 * repeated for every lattice model. The parameters of the tails come in pairs, for the cold and the hot side.
 * Those of the singular part do too, for its odd and its even term. */
enum { SERIES_THICKNESS, SERIES_WIDTH }; /* the two expansions whose higher terms are omitted */
enum { SINGULAR_REACHES = 3 };
enum { FUNCTION_THETA, FUNCTION_WIDTH, FUNCTION_WIDTH_MASS, FUNCTION_ORDERS };
enum {
    BEST_LEVEL,
    BEST_TAIL_POWER,
    BEST_TAIL_MASS = BEST_TAIL_POWER + 2,
    BEST_SINGULAR = BEST_TAIL_MASS + 2,
    BEST_OMEGA = BEST_SINGULAR + 2 * SINGULAR_REACHES,
    BEST_MODELS
};
enum { RESCALING_ORDERS = 2 }; /* each has an amplitude a and a stretch b */
enum {
    MODEL_LS,
    MODEL_G_TAU,
    MODEL_X_SCALE,
    MODEL_AMPLITUDE,
    MODEL_STRETCH = MODEL_AMPLITUDE + RESCALING_ORDERS,
    MODEL_PARAMETERS = MODEL_STRETCH + RESCALING_ORDERS
};
enum { HYPER_LOG_LENGTH = HYPER_OWN, HYPER_SIZE, HYPER_BIAS, HYPER_CENTRE, HYPER_X_SCALE, BEST_HYPERS };

_Static_assert(FUNCTION_ORDERS + ORDERS * MODEL_LIMIT <= FUNCTION_LIMIT, "too many functions");
_Static_assert(BEST_MODELS + MODEL_PARAMETERS * MODEL_LIMIT <= SCALAR_LIMIT, "too many parameters");
_Static_assert((int)BEST_HYPERS <= (int)DIMENSION_LIMIT, "too many hyperparameters");

/* A fit of the best ansatz. It holds pointers into itself, so it must not be copied or moved. */
struct best {
    struct data data; /* g, or the force in one film */
    struct observation *observations;
    struct boundary_priors boundary, own[MODEL_LIMIT]; /* of the curve; and for each model, with its Js */
    struct known_value known[MODEL_LIMIT][KNOWNS];     /* the known constants that serve as priors */
    const struct wall_slope *wall_slope;               /* NULL if it is not known */
    bool improved[MODEL_LIMIT];                        /* whether a model lacks the leading correction */
    enum order orders[ORDERS];                         /* those that each model has */
    size_t order_count;
    double wall_exponent;      /* y_h1 */
    struct datum reference;    /* a film of the typical thickness; its t is x/tau */
    struct curve_term nominal; /* its best_film_term(), at the priors' means */
    double height;             /* about the largest |theta| */
    bool may_have_plateau;     /* whether theta may stay finite far below Tc */
    double singular_power;     /* the power of |x| in the singular part */
    struct basis fine, coarse; /* for theta, and for the other functions */
    struct regression regression;
    struct posterior posterior;
    double low, high; /* the range of x of the data's thinner films */
};

/* The index in the regression of a MODEL_ `parameter`, or of the function c of entry `order` of `orders`, for
 * the data's model number `model`. */
size_t best_parameter_index(size_t model, size_t parameter);
size_t best_function_index(const struct best *best, size_t model, size_t order);

/* The power p of Q in this `order` of `model`. It may depend on omega, which is read from `parameters`. */
double best_power(const struct best *best, size_t model, enum order order, const double *parameters);

/* The x and the factor l^-d, in the units of `datum`, of its film whose L - 1/2 is `size`. Both include the
 * rescaling of the axes, for these `parameters`, and are NAN if Ls leaves the film no thickness. */
struct curve_term best_film_term(const struct best *best, const struct datum *datum, double size,
                                 const double *parameters);

/* The same for the thinner film of `datum`, with the fitted parameters. */
struct curve_term best_own_term(const struct best *best, const struct datum *datum);

/* The factor of the function c of this `order` and `model` at `x`, in a film of the effective thickness `l`.
 * It is Q^p times the expected size of c, whose scale `unit` is curve_unit() at `x`. */
double best_order_weight(const struct best *best, size_t model, enum order order, const double *parameters,
                         double x, double l, double unit);

/* Writes to `weights` the factors of FUNCTION_WIDTH and FUNCTION_WIDTH_MASS at `x`, in a film whose thickness
 * is `rho` times its width. `unit` is curve_unit() at `x`. */
void best_width_weights(const struct best *best, double x, double rho, double unit, double weights[2]);

/* The callbacks `predict` and `place` of struct regression. Their context, `best`, is a struct best. */
double best_predict(const void *best, size_t row, const struct values *values, struct design *design);
double best_place(const void *best, size_t function, double u, const double *hypers);

#endif
