/* An update of an XY spin that all but forgets the old spin, and is smooth in the field. Two films that get
 * the same random numbers therefore draw together.
 *
 * Take a point g in the unit disc, with the density 1 - g^2, and a pull t along the field h. The proposal is
 * the direction of
 *
 *     sqrt(1 + t^2) g + t.
 *
 * Integrating along a ray gives the density of the direction s. For N components, in a ball, it is
 *
 *     r^N (N r^2 + N + 2),    r = s.t + sqrt(1 + (s.t)^2).
 *
 * With N = 2 and t = 0.37 beta h, that is so close to exp(beta s.h) that a Metropolis-Hastings test accepts
 * 99% of the proposals up to beta |h| = 3. The test makes the step exact. Each refusal in one film alone
 * parts the films at that site, so a plainer density for g would not do: a uniform or a Gaussian one doubles
 * the variance. */
#ifndef SAMPLE_VECTOR_BATH_H
#define SAMPLE_VECTOR_BATH_H

#include "sample/vector/floats.h"

static const float BATH_PULL = 0.37F;

/* The point g is bath_radius() times bath_direction(), of the same 32 `random` bits: the upper 16 give a
 * direction in a half plane, and the lower a radius with a sign. */
INLINE struct arrow bath_direction(naturals random)
{
    const floats angle =
        to_floats((random & 0xffff0000U) | 0x8000U) * (float)(M_PI_4 * 0x1p-31); /* half of it */
    const floats x2 = angle * angle;
    const floats x4 = x2 * x2;
    const floats sine =
        angle * ((1 - x2 * (1.0F / 6)) + x4 * ((1.0F / 120 - x2 * (1.0F / 5040)) + x4 * (1.0F / 362880)));
    const floats square = sine * sine;
    return (struct arrow){1 - (square + square), (sine + sine) * root(1 - square)};
}

INLINE floats bath_radius(naturals random)
{
    const floats radius = root(1 - root(to_floats((random & 0xfffeU) | 1) * 0x1p-16F));
    return (floats)((naturals)radius | random << 31);
}

/* A signed radius from 32 `random` bits. Times a random direction, it gives two independent normal
 * numbers. */
INLINE floats bath_normal_radius(naturals random)
{
    const floats radius = root(-2 * logarithm((to_floats(random >> 1) + 0.5F) * 0x1p-31F));
    return (floats)((naturals)radius ^ random << 31);
}

/* The proposal for the `point` g and the `pull` t, before it is brought to length 1. */
INLINE struct arrow bath_ray(struct arrow point, struct arrow pull)
{
    return add(scale(root(1 + dot(pull, pull)), point), pull);
}

/* The density of proposals at a spin whose s.t is `along`, without the factor 1/(6 pi (1 + t^2)^2). */
INLINE floats bath_density(floats along)
{
    const floats r = along + root(1 + along * along);
    return r * r * (r * r + 2);
}

/* The ratio of the Boltzmann weights, when s.t rises by `rise`. */
INLINE floats bath_gain(floats rise)
{
    return two_to_the(rise * (float)(M_LOG2E / (double)BATH_PULL));
}

#endif
