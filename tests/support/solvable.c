/* Exact free energies of solvable films, as the table that force-diff reads. It shares no code with the
 * tools.
 *
 *     solvable torus|similar-tori ASPECT ERROR L...
 *     solvable dirichlet|periodic|antiperiodic ASPECT ERROR L...
 *
 * The first is the Ising model on a torus (Kaufman 1949). The others are films of the Gaussian model on the
 * cubic lattice, H = sum s^2/2 - beta sum s s', which has beta_c = 1/6, nu = 1/2 and xi0^2 = 1/6. Each L
 * gives the films L and 2L, which are ASPECT times L wide; but each of the similar tori is ASPECT times its
 * own thickness wide. Their values have no noise, but claim the error ERROR in g. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct film {
    const char *kind;
    double rho; /* 0 unless the films are similar */
    int width, layers;
    double beta;
};

/* Kaufman's four products, over the modes across the film. Each factor is written as exp(|a|) (1 +- exp(-2
 * |a|)). */
static double torus_free_energy(struct film film)
{
    const double K = film.beta;
    double logs[4] = {0};
    double zero_mode = 2 * K + log(tanh(K));
    for (int mode = 0; mode < 2 * film.layers; mode++) {
        const double gamma =
            mode == 0 ? zero_mode : acosh(cosh(2 * K) / tanh(2 * K) - cos(M_PI * mode / film.layers));
        const double a = film.width * fabs(gamma) / 2;
        logs[2 * (mode % 2)] += a + log1p(exp(-2 * a));
        logs[2 * (mode % 2) + 1] += a + log1p(-exp(-2 * a));
    }
    const double sum =
        1 + exp(logs[3] - logs[2]) + exp(logs[0] - logs[2]) + copysign(exp(logs[1] - logs[2]), zero_mode);
    return -(film.layers * log(2 * sinh(2 * K)) / 2 + (logs[2] + log(sum / 2)) / film.width);
}

/* A sum over the modes along the film, without the bulk and the surfaces. */
static double gaussian_free_energy(struct film film)
{
    const double mass_squared = fmax(1 / film.beta - 6, 1e-20);
    const bool dirichlet = !strcmp(film.kind, "dirichlet");
    double sum = 0;
    for (int i = 0; 2 * i <= film.width; i++)
        for (int j = 0; 2 * j <= film.width; j++) {
            const double energy = mass_squared + 4 * pow(sin(M_PI * i / film.width), 2) +
                                  4 * pow(sin(M_PI * j / film.width), 2);
            const double decay =
                2 * asinh(sqrt(energy) / 2) * (dirichlet ? 2 * (film.layers + 1) : film.layers);
            if (decay > 40)
                break;
            const int copies =
                (i == 0 || 2 * i == film.width ? 1 : 2) * (j == 0 || 2 * j == film.width ? 1 : 2);
            sum += copies * (!strcmp(film.kind, "antiperiodic") ? log1p(exp(-decay))
                                                                : log(-expm1(-decay)) / (dirichlet ? 2 : 1));
        }
    return sum / film.width / film.width;
}

static bool is_torus(const char *kind)
{
    return !strcmp(kind, "torus") || !strcmp(kind, "similar-tori");
}

static void print_film(struct film film, double error)
{
    const bool torus = is_torus(film.kind);
    double (*const free_energy)(struct film) = torus ? torus_free_energy : gaussian_free_energy;
    struct film thinner = film;
    thinner.layers--;
    printf("%s\t%s\t%d\t%d\t%d\t%.12f\t%.14g\t%.3g", torus ? "ising" : "gauss",
           torus ? "periodic" : film.kind, film.width, torus ? 1 : film.width, film.layers, film.beta,
           (free_energy(thinner) - free_energy(film)) / film.beta, error / film.beta);
    if (film.rho > 0)
        printf("\t%.12g", film.rho);
    puts(torus ? "" : "\t0.166666666667\t0.5\t0.408248290464");
}

int main(int argc, char **argv)
{
    static const double gaussian_y[] = {0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 9};
    if (argc < 5) {
        fputs("usage: solvable torus|similar-tori|dirichlet|periodic|antiperiodic ASPECT ERROR L...\n",
              stderr);
        return 2;
    }
    const bool torus = is_torus(argv[1]);
    const bool similar = !strcmp(argv[1], "similar-tori");
    const double aspect = strtod(argv[2], NULL);
    printf("model\tbc\tLx\tLy\tL\tbeta\tI\tI_err%s\n", similar ? "\trho" : torus ? "" : "\tbeta_c\tnu\txi0");
    for (int k = 4; k < argc; k++) {
        const int L = (int)strtol(argv[k], NULL, 10);
        const double l = L - 0.5;
        for (int i = 0; i < (torus ? 25 : (int)(sizeof gaussian_y / sizeof *gaussian_y)); i++)
            for (int layers = L; layers <= 2 * L; layers += L)
                print_film((struct film){argv[1], similar ? 1 / aspect : 0,
                                         (int)(aspect * (similar ? layers : L)), layers,
                                         torus ? log(1 + M_SQRT2) / 2 / (1 + (i - 8) / 4.0 / l)
                                               : 1 / (6 + 6 * gaussian_y[i] / (l * l))},
                           strtod(argv[3], NULL) / M_SQRT2 / pow(l, torus ? 2 : 3));
    }
    return 0;
}
