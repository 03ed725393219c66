/* dH for continuous spins on a strip of 3 by 4 sites, by the plainest Monte Carlo in double precision. It
 * shares no code with the tools.
 *
 *     direct N QUARTIC LOWER UPPER PERIODIC K0 BETA H LAMBDA JS_LOWER JS_UPPER FREED START
 *
 * A quartic of 0 gives spins of unit length. LOWER and UPPER are the walls' signed strengths, and PERIODIC is
 * that of the bonds from the last layer to the first. The next two are the bonds within those layers. If
 * FREED is 1, the bonds within the loose layer vanish with its others. START is the sign of the first spins.
 * It prints the mean and its error. */
#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 3, LAYERS = 4, SITES = WIDTH * LAYERS, BLOCKS = 32, SWEEPS = 400, ARGUMENTS = 13 };

struct strip {
    int n;
    double quartic, beta;
    double coupling[SITES][SITES], slope[SITES][SITES]; /* and its derivative by lambda */
    double field[SITES];
    double spin[SITES][4];
};

static void join(struct strip *strip, int a, int b, double coupling, double slope)
{
    strip->coupling[a][b] = strip->coupling[b][a] += coupling;
    strip->slope[a][b] = strip->slope[b][a] += slope;
}

static double dot(const struct strip *strip, int a, int b)
{
    double sum = 0;
    for (int c = 0; c < strip->n; c++)
        sum += strip->spin[a][c] * strip->spin[b][c];
    return sum;
}

/* Of the sites from `first` to before `end`, with all that they touch. */
static double action(const struct strip *strip, int first, int end)
{
    double sum = 0;
    for (int a = first; a < end; a++) {
        const double square = dot(strip, a, a);
        sum += square + strip->quartic * (square - 1) * (square - 1) -
               strip->beta * strip->field[a] * strip->spin[a][0];
        for (int b = 0; b < SITES; b++)
            if (strip->coupling[a][b] != 0 && (b < a || b >= end))
                sum -= strip->beta * strip->coupling[a][b] * dot(strip, a, b);
    }
    return sum;
}

static void mirror(double *spin, const double *axis, int n)
{
    double along = 0;
    for (int c = 0; c < n; c++)
        along += spin[c] * axis[c];
    for (int c = 0; c < n; c++)
        spin[c] -= 2 * along * axis[c];
}

/* Turns the sites by two mirrors, whose axes are about `size` apart; or mirrors them once; or stretches them.
 */
static void try_move(struct strip *strip, const gsl_rng *random, int first, int end)
{
    const int kind = (int)gsl_rng_uniform_int(random, strip->quartic > 0 ? 4 : 2);
    const double size = exp(-5 * gsl_rng_uniform(random));
    double before[SITES][4];
    double axes[2][4];
    double length = 0;
    memcpy(before, strip->spin, sizeof before);
    double gain = action(strip, first, end);
    gsl_ran_dir_nd(random, (size_t)strip->n, axes[0]);
    for (int c = 0; c < strip->n; c++)
        length = hypot(length, axes[1][c] = axes[0][c] + gsl_ran_gaussian_ziggurat(random, size));
    for (int c = 0; c < strip->n; c++)
        axes[1][c] /= length;
    const int order = (int)gsl_rng_uniform_int(random, 2);
    const double stretch = gsl_ran_gaussian_ziggurat(random, size);
    for (int a = first; a < end; a++) {
        for (int k = 0; kind < 2 && k <= kind; k++)
            mirror(strip->spin[a], axes[(k + order * kind) % 2], strip->n);
        for (int c = 0; kind >= 2 && c < strip->n; c++)
            strip->spin[a][c] =
                kind == 2 ? strip->spin[a][c] * exp(stretch) : strip->spin[a][c] + 3 * stretch * axes[0][c];
        gain += kind == 2 ? strip->n * stretch : 0;
    }
    if (!(log(gsl_rng_uniform_pos(random)) < gain - action(strip, first, end)))
        memcpy(strip->spin, before, sizeof before);
}

static double sweep(struct strip *strip, const gsl_rng *random)
{
    for (int a = 0; a < 3 * SITES; a++)
        try_move(strip, random, a % SITES, a % SITES + 1);
    for (int first = 0; first < LAYERS; first++)
        for (int last = first; last < LAYERS; last++)
            try_move(strip, random, first * WIDTH, (last + 1) * WIDTH);
    double slope = 0;
    for (int a = 0; a < SITES; a++)
        for (int b = 0; b < a; b++)
            slope -= strip->slope[a][b] != 0 ? strip->slope[a][b] * dot(strip, a, b) / WIDTH : 0;
    return slope;
}

int main(int argc, char **argv)
{
    enum { N, QUARTIC, LOWER, UPPER, PERIODIC, K0, BETA, H, LAMBDA, JS_LOWER, JS_UPPER, FREED, START };
    double given[ARGUMENTS];
    if (argc != ARGUMENTS + 1)
        return 2;
    for (int i = 0; i < ARGUMENTS; i++)
        given[i] = strtod(argv[i + 1], NULL);
    struct strip strip = {(int)given[N], given[QUARTIC], given[BETA]};
    const int loose = (int)given[K0] - 1;
    for (int a = 0; a < SITES; a++) {
        const int z = a / WIDTH;
        const bool weak = z == loose || z + 1 == loose;
        const double fading = z == loose ? given[FREED] : 0;
        const double within = z == 0 ? given[JS_LOWER] : z + 1 == LAYERS ? given[JS_UPPER] : 1;
        join(&strip, a, z * WIDTH + (a + 1) % WIDTH, within - fading * given[LAMBDA], -fading);
        if (z + 1 < LAYERS)
            join(&strip, a, a + WIDTH, weak ? 1 - given[LAMBDA] : 1, weak ? -1 : 0);
        else
            join(&strip, a, a % WIDTH, given[PERIODIC], 0);
        if (z + 1 == loose)
            join(&strip, a, a + 2 * WIDTH, given[LAMBDA], 1);
        strip.field[a] = given[H] + (z == 0 ? given[LOWER] : z + 1 == LAYERS ? given[UPPER] : 0);
        strip.spin[a][0] = given[START];
    }
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    double means[BLOCKS] = {0};
    for (int i = -4 * SWEEPS; i < BLOCKS * SWEEPS; i++) {
        const double slope = sweep(&strip, random);
        means[i < 0 ? 0 : i / SWEEPS] += i < 0 ? 0 : slope / SWEEPS;
    }
    printf("%.10g %.4g\n", gsl_stats_mean(means, 1, BLOCKS), gsl_stats_sd(means, 1, BLOCKS) / sqrt(BLOCKS));
    gsl_rng_free(random);
    return 0;
}
