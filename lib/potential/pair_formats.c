#include "potential/pair_formats.h"

#include "stats/flags.h"

#include <gsl/gsl_math.h>

/* LAMMPS reads a first line that holds UNITS: as a unit style, so the history never comes first. */
static void write_preamble(FILE *out, const struct history *history, const char *code)
{
    fprintf(out,
            "# The potential of two colloids, for %s. Distances are between the centres, in nm; energies are "
            "in kT.\n",
            code);
    for (size_t i = 0; i < history->count; i++)
        fprintf(out, "# %.900s\n", history->lines[i]);
}

static void write_state(FILE *out, const struct pair_state *state)
{
    fputs("# state:", out);
    if (!isnan(state->temperature))
        fprintf(out, " T = %.10g K,", state->temperature);
    if (!isnan(state->xi))
        fprintf(out, " xi = %.6g nm,", state->xi);
    fprintf(out, " radii %g and %g nm, flag %s\n", state->radii[0], state->radii[1],
            flags_describe(state->flags).text);
}

static void write_point(FILE *out, const struct pair *pair, double r)
{
    fprintf(out, "%.15g %.12g %.12g\n", r, pair_energy(pair, r - pair->contact) + 0.0,
            pair_force(pair, r - pair->contact) + 0.0);
}

static void write_keyword(FILE *out, size_t index)
{
    fprintf(out, index ? "CASIMIR_%zu" : "CASIMIR", index + 1);
}

void pair_write_lammps(FILE *out, const struct history *history, const struct pair *pairs, size_t count,
                       size_t points)
{
    write_preamble(out, history, "LAMMPS");
    fprintf(out,
            "# Use units lj, in which the temperature 1 is kT, and this file's name for FILE:\n# pair_style "
            "table spline %zu\n",
            points);
    for (size_t k = 0; k < count; k++) {
        write_state(out, pairs[k].state);
        fputs("# pair_coeff 1 1 FILE ", out);
        write_keyword(out, k);
        fprintf(out, " %.15g\n", pairs[k].contact + pairs[k].outer);
    }
    for (size_t k = 0; k < count; k++) {
        const double low = pairs[k].contact + pairs[k].inner;
        const double high = pairs[k].contact + pairs[k].outer;
        fputc('\n', out);
        write_keyword(out, k);
        fprintf(out, "\nN %zu RSQ %.15g %.15g\n\n", points, low, high);
        for (size_t i = 0; i < points; i++) {
            fprintf(out, "%zu ", i + 1);
            write_point(out, &pairs[k],
                        i + 1 == points
                            ? high
                            : sqrt(low * low + (high * high - low * low) * (double)i / (double)(points - 1)));
        }
    }
}

void pair_write_hoomd(FILE *out, const struct history *history, const struct pair *pair, size_t points)
{
    const double low = pair->contact + pair->inner;
    const double high = pair->contact + pair->outer;
    write_preamble(out, history, "HOOMD-blue");
    write_state(out, pair->state);
    fprintf(out,
            "# There is no force at all below r_min.\n"
            "# r, U, F = numpy.loadtxt(FILE, unpack=True)\n"
            "# table = hoomd.md.pair.Table(nlist, default_r_cut=%.15g)\n"
            "# table.params[('A', 'A')] = dict(r_min=%.15g, U=U, F=F)\n",
            high, low);
    for (size_t i = 0; i < points; i++)
        write_point(out, pair, low + (high - low) * (double)i / (double)points);
}
