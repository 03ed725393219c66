/* All that the best ansatz assumes before it sees the forces. priors.c holds the numbers with their reasons,
 * and collapse-fit(1) repeats them for its users. */
#ifndef COLLAPSE_BEST_PRIORS_H
#define COLLAPSE_BEST_PRIORS_H

#include "lattice/film.h"

/* Each number is a standard deviation, unless it says otherwise. */
struct best_priors {
    /* The series of corrections. Its expansion parameter is Q = hypot(length_at_tc, length_per_xi l/xi)/l. */
    double length_at_tc, length_per_xi;
    double log_size;    /* of the logarithm of a factor that is common to all orders */
    double least_size;  /* the part of an order's size that this factor does not scale */
    double rescaling;   /* the parts of the first two orders along theta and x theta', in units of Q^p */
    double improvement; /* the fraction of the order omega that an improved model keeps */
    double wall_shift, wall_field; /* the two orders of a scaled wall, in units of Q^p */
    double wall_thickness;         /* a typical Ls between a fixed and a scaled wall */
    double detuning; /* what the temperature adds to the order omega at a special surface, over x */
    double unknown_omega, unknown_omega_error; /* mean and error of omega, if it is not known */

    /* The term of the finite width: its size, in units of hypot(1, theta); the relative error of the inverse
     * correlation length along the film; and the relative size of the terms that it omits. */
    double width, width_mass, width_omitted;

    /* The constants. On a ray, the prior of g_tau narrows by |cos(angle)|, but by no factor below
     * `least_thermal_part`. `given_xi0` is the relative error of an exact or given xi0 in a fit of several
     * models. */
    double g_tau, least_thermal_part, given_xi0;
    /* A possible bias of a measured constant, as a fraction of the width of the prior that the measurement
     * replaces; and the error of the logarithm of that fraction. */
    double constant_bias, log_constant_bias;

    /* The curve. `log_length` is the mean logarithm of its correlation length in asinh((x -
     * centre)/x_scale). */
    double log_length, log_length_error;
    double centre_error, x_scale_error; /* of centre/x_scale, and of ln x_scale */
    double stray, level, tail_power;    /* of ln |theta| about the tails, their log amplitude, their power */
    double hot_mass, cold_mass, given_mass; /* relative, of the tails' rates of decay */
    double singular, singular_reach;        /* the bulk's singular part, and the |x| at which it fades */
    double steepest, mild_steepest, steepness_error; /* bounds on d ln |theta|/d ln |x|, over d nu */
    double resolution;                               /* of the splines, as a fraction of the largest datum */
};

extern const struct best_priors best_priors;

/* The priors that depend on the boundary condition. */
struct boundary_priors {
    const char *bc;            /* NULL for an unknown boundary */
    double sign;               /* of the force in a wide film; 0 if it is not known */
    double shift, shift_error; /* the prior of Ls, unless that has been measured */
    /* A lower bound on l over the correlation length along the film, at Tc. */
    double mass;
    /* The x of the curve's sharpest features, and the distance from there beyond which they widen. */
    double centre, x_scale;
    bool soft_when_cold; /* whether correlations along the film grow long below Tc */
    /* The change of theta with the scaled Js of a special surface, in units of the curve's size. */
    double tuning;
    /* The two lengths in the expansion parameter Q, which are not part of a boundary's row. */
    double length, length_per_xi;
};

/* The priors for the boundary of `system`, adjusted for its settings, its model and its dimension. */
struct boundary_priors boundary_priors_of(const struct system *system);

/* The priors for a boundary of which nothing is known. */
struct boundary_priors boundary_priors_unknown(void);

/* The factor by which the inverse correlation length along the film is lower at `x` on the ray of `system`.
 * It is 1 off a ray. */
double priors_mass_on_ray(const struct system *system, double x);

#endif
