#include "common/apparatus.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Derjaguin's approximation is off by about distance/radius. */
static const double SMALL_RATIO = 0.2;

/* K. Only cryogenic fluids have an Ising critical point below this, and none of them has a lower one. */
static const double CRYOGENIC = 150;

void apparatus_prepare(struct apparatus *apparatus, enum geometry geometry)
{
    *apparatus = (struct apparatus){
        .geometry = (int)geometry,
        .options = {
            {"--geometry", "plates|sphere-plate|spheres",
             geometry == GEOMETRY_PLATES ? "(default plates)" : "(default sphere-plate)",
             .choice = &apparatus->geometry},
            {"--radius", "NM", "of the sphere", .real = &apparatus->radius, .least = 1e-3, .most = 1e12},
            {"--radius2", "NM", "of the other sphere (default: the same)", .real = &apparatus->radius2,
             .least = 1e-3, .most = 1e12},
            {"--lower", NULL, "the fluid has a lower critical point: it demixes on heating",
             .flag = &apparatus->lower},
            {"--nu", "NU", "the correlation length exponent (default: the curve's, or 0.6301)",
             .real = &apparatus->nu, .least = 0.1, .most = 10},
        }};
}

static bool read_curve(struct tool *tool, const struct source *source, void *curve)
{
    return curve_read(source, curve, &tool->report);
}

void apparatus_load(struct apparatus *apparatus, struct tool *tool, const struct words *files)
{
    if ((apparatus->geometry == GEOMETRY_PLATES) != (apparatus->radius == 0))
        tool_exit(STATUS_USAGE, "--radius goes with --geometry sphere-plate or spheres, which need it");
    if (apparatus->radius2 > 0 && apparatus->geometry != GEOMETRY_SPHERES)
        tool_exit(STATUS_USAGE, "--radius2 goes with --geometry spheres");
    const double other = apparatus->radius2 > 0 ? apparatus->radius2 : apparatus->radius;
    apparatus->reduced_radius = apparatus->geometry == GEOMETRY_SPHERES
                                    ? apparatus->radius * other / (apparatus->radius + other)
                                    : apparatus->radius;

    apparatus->radii = apparatus->radius + (apparatus->geometry == GEOMETRY_SPHERES ? other : 0);

    tool_read_files(tool, files, read_curve, &apparatus->table);
    curve_upgrade(&apparatus->table.kind, &tool->history);
    tool_check(tool, curve_sort(&apparatus->table, &tool->report) &&
                         derjaguin_check(&apparatus->table, &tool->report));
    const double own = apparatus->table.kind.nu;
    if (apparatus->nu > 0 && own > 0 && fabs(apparatus->nu - own) > 0.02)
        tool_exit(STATUS_FAILED, "--nu %g contradicts the curve, whose x was made with nu = %g",
                  apparatus->nu, own);
    apparatus->nu = apparatus->nu > 0 ? apparatus->nu : own > 0 ? own : model_ising.cubic.nu;
    apparatus->curve = continuation_create(&apparatus->table, apparatus->nu);
}

void apparatus_free(struct apparatus *apparatus)
{
    continuation_free(&apparatus->curve);
    free(apparatus->table.points);
}

bool apparatus_warn_of_distance(const struct apparatus *apparatus, double distance,
                                const struct report *report)
{
    const double smallest =
        apparatus->radius2 > 0 ? fmin(apparatus->radius, apparatus->radius2) : apparatus->radius;
    if (smallest == 0 || distance <= SMALL_RATIO * smallest)
        return false;
    report_warning(report,
                   "from %g nm on, the distance is not small against the radius of %g nm, as the Derjaguin "
                   "approximation needs",
                   distance, smallest);
    return true;
}

bool apparatus_check_temperature(const struct apparatus *apparatus, double temperature, struct report *report)
{
    const char *universality = apparatus->table.kind.universality;
    if (!(temperature < CRYOGENIC) || (*universality && strcmp(universality, "ising") != 0))
        return true;
    report_failure(
        report,
        "%g K is far too cold for a liquid mixture; if the temperatures are in Celsius, give --celsius",
        temperature);
    if (!apparatus->lower)
        report_warning(report, "%s", report->failure);
    return !apparatus->lower;
}

struct history apparatus_shown_history(const struct tool *tool)
{
    const struct history *whole = &tool->history;
    return isatty(STDOUT_FILENO) ? (struct history){whole->lines + whole->count - 1, 1} : *whole;
}

int apparatus_digits(void)
{
    return isatty(STDOUT_FILENO) ? 4 : 13;
}
