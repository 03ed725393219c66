/* A scaling function at any x: interpolated within its table, and beyond that in the form that theory gives.
 *
 * With u = |x|^nu, a force that dies away goes as u^p exp(-k u), where k is the mass of the lightest thing
 * that both walls can exchange. With Goldstone modes it tends to a constant below Tc instead, as 1/u; but
 * opposite walls twist such an order parameter, and its stiffness then makes the force grow as u. The
 * tail starts from the table's last point, and its systematic error grows from there by the next order in
 * 1/u. */
#ifndef LAB_CONTINUATION_H
#define LAB_CONTINUATION_H

#include "record/curve.h"

#include <gsl/gsl_spline.h>

enum { THETA_VALUE, THETA_ERROR, THETA_SYSTEMATIC, THETA_GUESSED, THETA_COARSE, THETA_PARTS };

/* THETA_GUESSED is that part of the systematic error which the tail's form adds. THETA_COARSE is the error of
 * interpolating between the table's points, and is no part of it. */
struct theta {
    double part[THETA_PARTS];
};

/* With the error of the interpolation. */
double theta_systematic(const struct theta *theta);

struct continuation {
    const struct curve_table *curve;
    double nu;
    gsl_spline *spline[THETA_GUESSED]; /* NULL for a curve of one point */
    gsl_spline *rival;                 /* a cubic spline of the values; NULL for fewer than three points */
};

/* The curve is sorted, and outlives the result. */
struct continuation continuation_create(const struct curve_table *curve, double nu);
void continuation_free(struct continuation *continuation);

/* NAN on a side of Tc that the table does not reach. */
struct theta continuation_at(const struct continuation *continuation, double x);

/* Whether the force grows without end on this side of Tc, as a twisted superfluid's does. */
bool continuation_grows(const struct continuation *continuation, double x);

/* Drops the points at each end that the tail from further in gives more precisely. */
void continuation_trim(struct curve_table *curve);

#endif
