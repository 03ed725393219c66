/* theta-theory: the scaling functions that theory predicts. */
#include "base/memory.h"
#include "common/tool.h"
#include "lab/continuation.h"
#include "lab/shipped.h"
#include "lattice/model.h"
#include "theory/theory.h"

#include <math.h>
#include <stdlib.h>

/* In the order of --curve. The best curves are no theory. */
static const struct theory *const theories[] = {NULL, &theory_strip, &theory_mean_field, &theory_epsilon};
static const char *const classes[] = {"ising", "xy", "heisenberg"};

/* Fine enough for later tools to interpolate, and as wide as the data. */
static const char BEST_X[] = "-60:-21:40,-20:-3.2:85,-3:3:121,3.2:20:85,20.5:60:80";

struct plot {
    const struct theory *theory;
    struct theory_setting setting;
    struct list x;
    double factor;
    int dimension;
    struct continuation best;
};

static void write_point(struct writer *writer, size_t row, const void *context)
{
    const struct plot *plot = context;
    put_real(writer, "x", plot->x.values[row]);
    put_real(writer, "theta", plot->factor * plot->theory->theta(&plot->setting, plot->x.values[row]));
    put_text(writer, "bc", plot->setting.bc->name);
    put_count(writer, "d", (uint64_t)plot->dimension);
    if (plot->theory != &theory_epsilon)
        return;
    put_real(writer, "nu", plot->setting.nu);
    const size_t components = (size_t)plot->setting.components;
    put_text(writer, "class", components <= COUNT_OF(classes) ? classes[components - 1] : "other");
}

/* Beyond the data a point has the flags of the last one. */
static void write_best(struct writer *writer, size_t row, const void *context)
{
    const struct plot *plot = context;
    const struct curve_table *curve = plot->best.curve;
    const double x = plot->x.values[row];
    const struct theta theta = continuation_at(&plot->best, x);
    const struct curve_point *near = curve->points;
    while (near + 1 < curve->points + curve->count && fabs(near[1].x - x) < fabs(near->x - x))
        near++;
    put_curve_point(writer,
                    &(struct curve_point){x, theta.part[THETA_VALUE], theta.part[THETA_ERROR],
                                          theta.part[THETA_SYSTEMATIC], near->flags},
                    &curve->kind);
}

static void print_best(struct tool *tool, struct plot *plot, const char *universality)
{
    struct curve_table curve;
    tool_check_usage(tool, shipped_find(universality, plot->setting.bc->name, &curve, &tool->report));
    if (plot->x.count == 0)
        list_parse(BEST_X, &plot->x, &tool->report);
    plot->best = continuation_create(&curve, curve.kind.nu);
    tool_sign(tool, NULL);
    table_write(stdout, &tool->history, plot->x.count, write_best, plot);
    continuation_free(&plot->best);
    free(curve.points);
}

static void print_theory(struct tool *tool, struct plot *plot, double amplitude)
{
    const struct theory *theory = plot->theory;
    if (!theory->covers(plot->setting.bc))
        tool_exit(STATUS_USAGE, "--bc: this curve is known for %s only", theory->boundaries);
    if (plot->x.count == 0)
        list_parse(theory->least_x < 0 ? "-20:20:201" : "0:20:101", &plot->x, &tool->report);
    for (size_t i = 0; i < plot->x.count; i++)
        if (plot->x.values[i] < theory->least_x || plot->x.values[i] > theory->most_x)
            tool_exit(STATUS_USAGE, "--x: %g is outside this curve's range, %g to %g", plot->x.values[i],
                      theory->least_x, theory->most_x);
    plot->factor = isnan(amplitude) ? 1 : amplitude / theory->theta(&plot->setting, 0);
    /* Mean field holds in four dimensions, and stands in for three once it is scaled. */
    plot->dimension = theory == &theory_strip ? 2 : theory == &theory_mean_field && isnan(amplitude) ? 4 : 3;
    tool_sign(tool, NULL);
    table_write(stdout, &tool->history, plot->x.count, write_point, plot);
}

int main(int argc, char **argv)
{
    struct plot plot = {.setting = {.components = 1, .nu = model_ising.cubic.nu}};
    const char *bc = NULL;
    int theory = 0;
    int universality = -1;
    int pade = PADE_1_0;
    double amplitude = (double)NAN;
    const struct option options[] = {
        {"--curve", "best|strip|mean-field|epsilon",
         "our own in d = 3, exact in d = 2, Landau theory, or first order in 4 - d", .choice = &theory,
         .required = true},
        {"--class", "ising|xy|heisenberg", "for best: mixtures are ising, and helium xy (default ising)",
         .choice = &universality},
        {"--bc", "++|+-|+o|free|periodic", "the walls", .text = &bc, .required = true},
        {"--x", "LIST", "where (default -20:20:201; 0:20:101 for epsilon; -60 to 60 for best)",
         .list = &plot.x},
        {"--normalize", "VALUE", "scale the curve so that theta(0) is this (default: unscaled)",
         .real = &amplitude},
        {"--pade", "1,0|0,1", "how epsilon is resummed (default 1,0)", .choice = &pade,
         .only_with = "--curve epsilon"},
        {"--components", "N", "of the order parameter, for epsilon (default 1; xy has 2)",
         .integer = &plot.setting.components, .least = 1, .most = 1000, .only_with = "--curve epsilon"},
        {"--nu", "NU", "the exponent in u = x^nu, for epsilon (default 0.6301)", .real = &plot.setting.nu,
         .least = 0.1, .most = 1, .only_with = "--curve epsilon"},
        {0},
    };
    const struct manual manual = {
        "theta-theory",
        "--curve CURVE --bc BC [OPTION]...",
        "Write our best scaling function, or a theoretical one, as a table x theta.",
        "theta-theory --curve best --class ising --bc ++ --x -10:30:9",
        0,
        NULL,
        options};
    struct tool *tool = tool_start(&manual, argc, argv);
    plot.theory = theories[theory];
    plot.setting.pade = (enum pade)pade;
    tool_check_usage(tool, boundary_find(bc, &plot.setting.bc, &tool->report));
    if (plot.theory ? universality >= 0 : !isnan(amplitude))
        tool_exit(STATUS_USAGE, "--class goes with --curve best, and --normalize with the others");
    if (plot.theory)
        print_theory(tool, &plot, amplitude);
    else
        print_best(tool, &plot, classes[universality < 0 ? 0 : universality]);
    list_free(&plot.x);
    return tool_finish(tool);
}
