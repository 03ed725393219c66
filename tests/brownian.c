/* Planted trajectories of a colloid, by Brownian dynamics. It shares no code with the tools.
 *
 *     brownian [NAME=VALUE]... > trajectory.tsv
 *     brownian curve > curve.tsv
 *     brownian surface > surface.tsv
 *
 * The Casimir potential is -2 pi R (A/D + B/xi) exp(-D/xi), which is close to that of like walls. `curve`
 * writes the scaling function that follows from differentiating it twice. Off the critical composition, xi
 * and the amplitude depend on the direction in the plane of x and w, as `surface` tabulates. Each Euler step
 * is accepted by Metropolis' rule, so that the time step biases nothing. Near the other surface the particle
 * slows down as D/(D + R). */
#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double A = 0.41, B = 1.0, NU = 0.63;

/* Lengths are in nm. `step` is the rms of the free motion between two frames. */
enum {
    SEED,
    FRAMES,
    STEP,
    RADIUS,
    RADII,
    XI,
    DEBYE,
    CONTACT,
    SLOPE,
    CENTRE,
    WIDTH,
    DEPTH,
    HAMAKER,
    ZERO,
    ZERO_ERROR,
    BLUR,
    STRAY,
    DRIFT,
    AMPLITUDE,
    EXCESS,
    T,
    NAMES
};
static const char *const names[NAMES] = {
    "seed",       "frames", "step",        "radius",     "radii",     "xi",      "debye",
    "contact",    "slope",  "trap_centre", "trap_width", "depth",     "hamaker", "zero",
    "zero_error", "blur",   "stray",       "drift",      "amplitude", "excess",  "T"};

enum { SUBSTEPS = 2, WARM_UP = 20000 };
static const double STUCK = 20; /* nm: nearer than this it would stick, and the run would be thrown away */

/* The gap in the plane of view, and the separation across it. */
struct place {
    double gap, z;
};

static double energy(const double *p, struct place at)
{
    const double d = hypot(at.gap + p[RADII], at.z) - p[RADII];
    double u = exp((p[CONTACT] - d) / p[DEBYE]) - p[HAMAKER] * p[RADIUS] / (6 * d) + p[SLOPE] * at.gap;
    if (p[XI] > 0)
        u -= p[AMPLITUDE] * 2 * M_PI * p[RADIUS] * (A / d + B / p[XI]) * exp(-d / p[XI]);
    if (p[WIDTH] > 0)
        u += gsl_pow_2((at.gap - p[CENTRE]) / p[WIDTH]) / 2;
    if (p[DEPTH] > 0)
        u += gsl_pow_2(at.z / p[DEPTH]) / 2;
    return d < STUCK ? HUGE_VAL : u;
}

/* Of one step from there: the variance, and the mean, which is the force times half of that. */
struct step {
    double energy, variance, drift;
};

static struct step step_from(const double *p, struct place at)
{
    const double gap = fmax(at.gap, STUCK);
    const double here = energy(p, at);
    const double variance = gsl_pow_2(p[STEP]) / SUBSTEPS * gap / (gap + p[RADIUS]);
    const double force = (here - energy(p, (struct place){at.gap + 0.01, at.z})) / 0.01;
    return (struct step){here, variance, fmin(fmax(force * variance / 2, -sqrt(variance)), sqrt(variance))};
}

static double log_chance(struct step step, double move)
{
    return -gsl_pow_2(move - step.drift) / (2 * step.variance) - log(step.variance) / 2;
}

static void advance(const double *p, const gsl_rng *random, struct place *at, struct step *step)
{
    const double move = step->drift + gsl_ran_gaussian_ziggurat(random, sqrt(step->variance));
    const struct place next = {at->gap + move,
                               at->z + (p[DEPTH] > 0 ? gsl_ran_gaussian_ziggurat(random, p[STEP] / 2) : 0)};
    const struct step back = step_from(p, next);
    if (log(gsl_rng_uniform_pos(random)) <
        step->energy - back.energy + log_chance(back, -move) - log_chance(*step, move)) {
        *at = next;
        *step = back;
    }
}

static double theta_at(double u)
{
    return -(A * (2 + 2 * u + u * u) + B * u * u * u) * exp(-u);
}

static void write_curve(void)
{
    puts("x\ttheta\tnu");
    for (int i = 0; i <= 800; i++) {
        const double u = i / 25.0;
        printf("%.10g\t%.10g\t%g\n", pow(u, 1 / NU), theta_at(u), NU);
    }
}

/* With the radius hypot(x, 3 w) for (L/xi)^(1/nu). */
static double amplitude_at(double x, double w)
{
    return exp(-1.8 * copysign(pow(3 * fabs(w) / hypot(x, 3 * w), 0.326), w));
}

static void write_surface(void)
{
    static const double angles[] = {-118, -105, -90, -60, -35, -18, -8, -3, -0.8, -0.1,
                                    0,    0.1,  0.8, 3,   8,   20,  45, 90, 135};
    puts("x\tw\ttheta\tnu\tangle");
    for (const double *angle = angles; angle < angles + sizeof angles / sizeof *angles; angle++)
        for (int i = 0; i <= 250; i++) {
            const double x = cos(*angle * M_PI / 180);
            const double w = sin(*angle * M_PI / 180);
            const double u = i / 10.0;
            const double scale = pow(u, 1 / NU) / hypot(x, 3 * w);
            printf("%.12g\t%.12g\t%.10g\t%g\t%g\n", scale * x, scale * w, amplitude_at(x, w) * theta_at(u),
                   NU, *angle);
        }
}

static void write_trajectory(const double *p)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, (unsigned long)p[SEED]);
    const double zero = p[ZERO] + gsl_ran_gaussian(random, 1) * p[ZERO_ERROR];
    struct place at = {p[CONTACT] + 30};
    struct step step = step_from(p, at);
    printf("%s%s\n", p[RADII] > 0 ? "r" : "distance", p[T] > 0 ? "\tT" : "");
    for (long frame = -WARM_UP; frame < (long)p[FRAMES]; frame++) {
        for (int i = 0; i < SUBSTEPS; i++)
            advance(p, random, &at, &step);
        double seen = at.gap + zero + gsl_ran_gaussian_ziggurat(random, 1) * p[BLUR] +
                      p[DRIFT] * (double)frame / p[FRAMES];
        if (p[STRAY] > 0 && gsl_rng_uniform(random) < p[STRAY])
            seen = gsl_ran_flat(random, 0, 1500);
        if (frame >= 0)
            printf(p[T] > 0 ? "%.2f\t%g\n" : "%.2f\n", seen + p[RADII], p[T]);
    }
    gsl_rng_free(random);
}

int main(int argc, char **argv)
{
    double p[NAMES] = {[SEED] = 1,   [FRAMES] = 100000, [STEP] = 60,    [RADIUS] = 1200, [XI] = 20,
                       [DEBYE] = 12, [CONTACT] = 115,   [SLOPE] = 0.01, [AMPLITUDE] = 1};
    if (argc == 2 && (!strcmp(argv[1], "curve") || !strcmp(argv[1], "surface"))) {
        (*argv[1] == 'c' ? write_curve : write_surface)();
        return 0;
    }
    for (int i = 1; i < argc; i++) {
        const size_t length = strcspn(argv[i], "=");
        int k = 0;
        while (k < NAMES && (strlen(names[k]) != length || strncmp(argv[i], names[k], length) != 0))
            k++;
        if (k == NAMES || !argv[i][length]) {
            fprintf(stderr, "brownian: '%s' is not NAME=VALUE\n", argv[i]);
            return 2;
        }
        p[k] = strtod(argv[i] + length + 1, NULL);
    }
    if (p[EXCESS] != 0) { /* in a fluid with xi0 = 0.2 nm, which demixes on heating from 307 K */
        const double w = copysign(pow(fabs(p[EXCESS]), 1 / 0.3265), p[EXCESS]);
        p[AMPLITUDE] = amplitude_at(1 - p[T] / 307, w);
        p[XI] = 0.2 * pow(hypot(1 - p[T] / 307, 3 * w), -NU);
    }
    write_trajectory(p);
    return 0;
}
