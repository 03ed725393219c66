/* The periodic film to first order in epsilon = 4 - d, resummed at epsilon = 1.
 * It is the excess free energy Theta that is resummed; the force follows from it in d = 3. */
#include "curves/theory/theory.h"
#include "numerics/calculus.h"

#include <gsl/gsl_deriv.h>
#include <gsl/gsl_sf_psi.h>

static double free_energy_mode(double k, void *u)
{
    const double w = hypot(k, *(const double *)u);
    return k * k * (w < 1 ? log(-expm1(-w)) : log1p(-exp(-w)));
}

/* The derivative of free_energy_mode() by the dimension d at d = 4, including that of the factor 2 / ((4
 * pi)^((d-1)/2) Gamma((d-1)/2)) before the integral. */
static double dimension_mode(double k, void *u)
{
    return free_energy_mode(k, u) * (log(k) - log(4 * M_PI) / 2 - gsl_sf_psi(1.5) / 2);
}

static double propagator_mode(double k, void *u)
{
    const double w = hypot(k, *(const double *)u);
    return k * k / (w * expm1(w));
}

static double sum_modes(double (*mode)(double, void *), double u)
{
    return integrate_logarithmically((gsl_function){mode, &u}, 1e-15, 60 + u) / (2 * M_PI * M_PI);
}

static double resummed(const struct theory_setting *setting, double u)
{
    const double n = setting->components;
    const double zeroth = n * sum_modes(free_energy_mode, u);
    const double first = -n * sum_modes(dimension_mode, u) +
                         2 * M_PI * M_PI * n * (n + 2) / (n + 8) * gsl_pow_2(sum_modes(propagator_mode, u));
    return setting->pade == PADE_1_0 ? zeroth + first : zeroth / (1 - first / zeroth);
}

static double resummed_by_logarithm(double log_u, void *setting)
{
    return resummed(setting, exp(log_u));
}

static bool covers(const struct boundary *bc)
{
    return bc->periodic && !bc->antiperiodic;
}

static double theta(const struct theory_setting *setting, double x)
{
    struct theory_setting copy = *setting;
    const double u = pow(x, setting->nu);
    double slope = 0; /* u dTheta/du */
    double error = 0;
    if (u > 0)
        gsl_deriv_central(&(gsl_function){resummed_by_logarithm, &copy}, log(u), 1e-3, &slope, &error);
    return 2 * resummed(setting, u) - slope;
}

const struct theory theory_epsilon = {"periodic", covers, 0, 100, theta};
