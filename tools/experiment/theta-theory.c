/* theta-theory: writes the installed best scaling functions, or those that theory predicts. */
#include "common/tool.h"
#include "curves/plot.h"
#include "lattice/model.h"

#include <math.h>

/* In the order of --curve. NULL stands for the best curves, which come from simulations. */
static const struct theory *const theories[] = {NULL, &theory_strip, &theory_mean_field, &theory_epsilon};
static const char *const classes[] = {"ising", "xy", "heisenberg"};

int main(int argc, char **argv)
{
    struct curve_request plot = {.setting = {.components = 1, .nu = model_ising.cubic.nu},
                                 .wall = (double)NAN,
                                 .amplitude = (double)NAN};
    const char *bc = NULL;
    int theory = 0;
    int universality = -1;
    int pade = PADE_1_0;

    const struct option options[] = {
        {"--curve", "best|strip|mean-field|epsilon",
         "our own in d = 3, exact in d = 2, Landau theory, or first order in 4 - d", .choice = &theory,
         .required = true},
        {"--class", "ising|xy|heisenberg", "for best: mixtures are ising, and helium xy (default ising)",
         .choice = &universality},
        {"--bc", BOUNDARY_NAMES, "the walls; needed, unless one of the next four is given", .text = &bc},
        {"--wall", "S",
         "for best: a fixed wall and one of this strength; 0 is +o, and at 1 theta(0) changes sign",
         .real = &plot.wall, .least = -1e9, .most = 1e9},
        {"--walls", NULL, "for best: write the curves of all strengths, for potential-fit",
         .flag = &plot.all_walls},
        {"--w", "LIST", "for best: leave the critical composition; it is negative on the poor side",
         .list = &plot.w},
        {"--off-critical", NULL, "for best: write all compositions, for theta-force and potential-fit",
         .flag = &plot.whole},
        {"--x", "LIST", "where (default -20:20:201; 0:20:101 for epsilon; -60 to 60 for best)",
         .list = &plot.x},
        {"--normalize", "VALUE", "scale the curve so that theta(0) is this (default: unscaled)",
         .real = &plot.amplitude},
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
    const bool of_family = !isnan(plot.wall) || plot.w.count > 0 || plot.whole || plot.all_walls;
    if (of_family ? plot.theory != NULL : !bc)
        tool_exit(STATUS_USAGE, of_family ? "--wall, --walls, --w and --off-critical go with --curve best"
                                          : "--bc " BOUNDARY_NAMES " is required");
    tool_check_usage(tool, boundary_find(bc ? bc : "++", &plot.setting.bc, &tool->report));
    if (plot.theory ? universality >= 0 : !isnan(plot.amplitude))
        tool_exit(STATUS_USAGE, "--class goes with --curve best, and --normalize with the others");
    plot.universality = classes[universality < 0 ? 0 : universality];
    tool_check_usage(tool, plot_settle(&plot, &tool->report));
    tool_add_history(tool, NULL);
    tool_check(tool, plot_write(&plot, stdout, &tool->history, &tool->report));
    plot_free(&plot);
    return tool_finish(tool);
}
