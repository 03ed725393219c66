/* The scaling variables. With l = L - 1/2, the thickness at which F(L) - F(L - 1) is a derivative:
 *
 *     tau = (beta_c - beta)/beta,    y = tau l^(1/nu),    x = y / xi0^(1/nu)
 *
 * Each function gives NAN if a constant that it needs is unknown. */
#ifndef LATTICE_SCALING_H
#define LATTICE_SCALING_H

#include "lattice/film.h"

extern const struct constants no_constants;

/* The overrides, filled up with the model's own constants. */
struct constants scaling_constants(const struct system *system);

/* Fails, naming the options to give, unless beta_c and nu are known, and xi0 too if `need_xi0`. */
bool scaling_check(const struct system *system, bool need_xi0, struct report *report);

/* Adds `more` to the overrides in `override`. Fails if they disagree. */
bool scaling_merge(struct constants *override, const struct constants *more, struct report *report);

double scaling_thickness(int L);
double scaling_volume(const struct system *system, int L); /* l^d, which turns a force into theta */
double scaling_tau(const struct system *system, double beta);
double scaling_y(const struct system *system, int L, double beta);
double scaling_x(const struct system *system, double thickness, double beta);
double scaling_beta(const struct system *system, int L, double y);

/* What turns h, and h1 or hL, into scaling variables: l^y_h and l^y_h1. */
struct field_scales {
    double bulk, surface;
};
struct field_scales scaling_field_scales(const struct system *system, double thickness);

double scaling_gap_exponent(const struct system *system); /* nu y_h */

/* A ray leaves the critical point at an angle a: tau = r cos a, and h = +-|r sin a|^(nu y_h). Changing the
 * thickness moves along it, so r takes the place of tau in y and x. A state on a ray is `straightened` to the
 * beta at which tau would be r, without a field. Both functions set the system's h and return the new beta.
 * Off a ray they do nothing. */
double scaling_straighten(struct system *system, double beta);
double scaling_onto_ray(struct system *system, double beta);

#endif
