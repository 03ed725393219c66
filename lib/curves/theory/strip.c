/* The exact scaling functions of the two-dimensional Ising strip, as integrals over its free fermions. */
#include "curves/theory/theory.h"
#include "numerics/calculus.h"

static double periodic_mode(double k, void *x)
{
    const double w = hypot(*(const double *)x, k);
    return w / (1 + exp(w));
}

static double antiperiodic_mode(double k, void *x)
{
    const double w = hypot(*(const double *)x, k);
    return -w / expm1(w);
}

/* w / (1 + e^2w (w - x)/(w + x)), using (w - x)(w + x) = k^2 to avoid the difference. */
static double fixed_mode(double k, void *context)
{
    const double x = *(const double *)context;
    const double w = hypot(x, k);
    const double root_ratio = x > 0 ? k / (w + x) : (w - x) / k;
    return w / (1 + exp(2 * (w + log(root_ratio))));
}

static double sum_modes(double (*mode)(double, void *), double x)
{
    return -integrate_logarithmically((gsl_function){mode, &x}, 1e-16 * exp(-fabs(x)), 50 + fabs(x)) / M_PI;
}

static double lowest_mode_condition(double k, void *context)
{
    const double x = *(const double *)context;
    return k / (x < 1 ? tan(k) : tanh(k)) - x;
}

/* Opposite walls put one fermion into the lowest mode, which is a bound state for x > 1. */
static double interface_term(double x)
{
    if (fabs(x - 1) < 1e-7)
        return 1.5;
    const double k = find_root((gsl_function){lowest_mode_condition, &x}, 1e-8, x < 1 ? M_PI - 1e-8 : x + 1);
    const double g = k / (x < 1 ? sin(k) : sinh(k));
    return (x < 1 ? k * k : -k * k) * g / (g * g - x);
}

static bool covers(const struct boundary *bc)
{
    return !bc->lower == !bc->upper && !bc->special;
}

static double theta(const struct theory_setting *setting, double x)
{
    const struct boundary *bc = setting->bc;
    if (bc->periodic)
        return sum_modes(bc->antiperiodic ? antiperiodic_mode : periodic_mode, x);
    if (!bc->lower) /* free surfaces are dual to fixed ones */
        return sum_modes(fixed_mode, -x);
    return sum_modes(fixed_mode, x) + (boundary_has_interface(bc) ? interface_term(x) : 0);
}

const struct theory theory_strip = {"++, +-, free, periodic and antiperiodic", covers, -300, 300, theta};
