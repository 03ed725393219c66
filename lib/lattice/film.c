#include "lattice/film.h"

#include "base/number.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/sphere.h"
#include "lattice/surface.h"

#include <math.h>
#include <string.h>

bool system_check(const struct system *system, struct report *report)
{
    if (system->Lx < 3 || system->Lx > SIDE_LIMIT)
        return FAIL(report, "Lx is %d; it must be from 3 to %d", system->Lx, SIDE_LIMIT);
    if (system->Ly != 1 && (system->Ly < 3 || system->Ly > SIDE_LIMIT))
        return FAIL(report, "Ly is %d; it must be from 3 to %d, or 1 for a strip", system->Ly, SIDE_LIMIT);
    return true;
}

int system_lowest_k0(const struct system *system)
{
    return system->bc->periodic || setting_in_use(system, SETTING_H1) ||
                   setting_in_use(system, SETTING_H1_SCALED) ||
                   (system->bc->lower_Js && setting_in_use(system, SETTING_JS))
               ? 2
               : 1;
}

bool film_check(const struct film *film, struct report *report)
{
    if (film->L < 4 || film->L > THICKNESS_LIMIT)
        return FAIL(report, "L is %d; it must be from 4 to %d", film->L, THICKNESS_LIMIT);
    const int lowest = system_lowest_k0(&film->system);
    if (film->k0 != NO_LOOSE_LAYER && (film->k0 < lowest || film->k0 >= film->L))
        return FAIL(report, "k0 is %d; for L = %d it must be from %d to %d%s", film->k0, film->L, lowest,
                    film->L - 1,
                    film->k0 != 1 ? ""
                    : film->system.bc->lower_Js
                        ? ", since a surface with Js cannot be shed"
                        : ", since only an open surface or a wall of strength 1 can shed the first layer");
    const double width = pattern_stripe_width(film);
    if (width != floor(width))
        return FAIL(report, "--pattern: for L = %d the stripes would be %g wide, which is no whole number",
                    film->L, width);
    if (width > 0 && film->system.Lx % (2 * (int)width))
        return FAIL(report,
                    "--pattern: stripes of width %g do not fit: Lx is %d, and must be a multiple of %g",
                    width, film->system.Lx, 2 * width);
    return system_check(&film->system, report) && sphere_check(film, report);
}

/* Compares the bulk settings if `of_bulk`, and otherwise all the other settings. */
static int compare_settings(const struct system *a, const struct system *b, bool of_bulk)
{
    int order = 0;
    for (enum setting k = 0; !order && k < SETTING_COUNT; k++)
        if ((setting_rows[k].reach == REACH_BULK) == of_bulk)
            order = number_compare(a->setting[k], b->setting[k]);
    return order;
}

static int compare_widths(const struct system *a, const struct system *b)
{
    const bool follows_L[] = {a->setting[SETTING_RHO] > 0, b->setting[SETTING_RHO] > 0};
    if (follows_L[0] != follows_L[1])
        return follows_L[0] - follows_L[1];
    return follows_L[0]     ? system_dimension(a) - system_dimension(b)
           : a->Lx != b->Lx ? a->Lx - b->Lx
                            : a->Ly - b->Ly;
}

int system_compare(const struct system *a, const struct system *b)
{
    int order = a->model == b->model ? 0 : strcmp(a->model->name, b->model->name);
    order = order || a->bc == b->bc ? order : strcmp(a->bc->name, b->bc->name);
    order = order ? order : compare_widths(a, b);
    order = order ? order : compare_settings(a, b, true);
    return order ? order : compare_settings(a, b, false);
}

int system_compare_but_gap(const struct system *a, const struct system *b)
{
    if (a->bc->spheres == 0)
        return system_compare(a, b);
    struct system other = *b;
    other.setting[SETTING_GAP] = a->setting[SETTING_GAP];
    return system_compare(a, &other);
}

bool system_same_bulk(const struct system *a, const struct system *b)
{
    return a->model == b->model && system_dimension(a) == system_dimension(b) &&
           compare_settings(a, b, true) == 0;
}

bool system_same_curve(const struct system *a, const struct system *b)
{
    struct system other = *b;
    if (surface_of(a) != SURFACE_UNDECIDED && surface_of(b) != SURFACE_UNDECIDED)
        other.setting[SETTING_JS] = a->setting[SETTING_JS];
    return !strcmp(model_class(a->model), model_class(b->model)) && surface_limit(a) == surface_limit(b) &&
           system_dimension(a) == system_dimension(b) && compare_settings(a, &other, false) == 0;
}

bool system_has_usual_bulk(const struct system *system)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++) {
        const double usual = setting_rows[k].usual(system);
        if (setting_rows[k].reach == REACH_BULK && !isnan(usual) && system->setting[k] != usual)
            return false;
    }
    return true;
}

bool system_has_fields(const struct system *system)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        if (setting_rows[k].reach == REACH_STATE && setting_in_use(system, k))
            return true;
    return false;
}

bool system_has_wall_settings(const struct system *system)
{
    for (enum setting k = SETTING_H1; k <= SETTING_HL_SCALED; k++)
        if (setting_in_use(system, k))
            return true;
    return false;
}

bool system_has_scaled_wall(const struct system *system)
{
    return setting_in_use(system, SETTING_H1_SCALED) || setting_in_use(system, SETTING_HL_SCALED) ||
           pattern_stripe_ratio(system) > 0;
}

bool system_has_interface(const struct system *system)
{
    const bool reversed =
        (system->setting[SETTING_H1_SCALED] < 0) != (system->setting[SETTING_HL_SCALED] < 0);
    return system->bc->antiperiodic || system->bc->lower * system->bc->upper * (reversed ? -1 : 1) < 0;
}

bool system_is_improved(const struct system *system)
{
    return system->model->improved && system_dimension(system) == 3 && system_has_usual_bulk(system);
}

int system_dimension(const struct system *system)
{
    return system->Ly == 1 ? 2 : 3;
}

int film_width_at(int L, double rho)
{
    const double width = round(L / rho);
    return fabs(width * rho / L - 1) <= 1.5e-3 && width <= SIDE_LIMIT ? (int)width : 0;
}

size_t system_area(const struct system *system)
{
    return (size_t)system->Lx * (size_t)system->Ly;
}

int film_links(const struct film *film, int z, struct link links[LINK_LIMIT])
{
    const struct boundary *bc = film->system.bc;
    const int k0 = film->k0;
    const bool has_layer_below = k0 > 1 || bc->lower;
    int count = 0;
    for (int next = z - 1; next <= z + 1; next += 2) {
        if (z == k0 || next == k0 || z == 0)
            continue;
        const bool outside = next < 1 || next > film->L;
        if (!outside || (next < 1 ? bc->lower : bc->upper))
            links[count++] = (struct link){next, BOND_FULL};
        else if (bc->periodic)
            links[count++] = (struct link){next < 1 ? film->L : 1, bc->antiperiodic ? BOND_SEAM : BOND_FULL};
    }
    if (z == k0) {
        if (has_layer_below)
            links[count++] = (struct link){k0 - 1, BOND_WEAK};
        links[count++] = (struct link){k0 + 1, BOND_WEAK};
    } else if (z > 0 && film_is_crossover(film, z)) {
        links[count++] = (struct link){k0, BOND_WEAK};
        if (has_layer_below)
            links[count++] = (struct link){2 * k0 - z, BOND_BRIDGE};
    }
    return count;
}

enum bond film_layer_bond(const struct film *film, int z)
{
    const struct boundary *bc = film->system.bc;
    if (z == film->k0)
        return film->system.setting[SETTING_RHO] > 0 ? BOND_WEAK : BOND_FULL;
    return (z == 1 && bc->lower_Js) || (z == film->L && bc->upper_Js) ? BOND_SURFACE : BOND_FULL;
}

int film_crossover_slot(const struct film *film, struct link link)
{
    return link.bond == BOND_BRIDGE || link.layer > film->k0;
}

bool film_is_crossover(const struct film *film, int z)
{
    return z >= film->k0 - 1 && z <= film->k0 + 1;
}

bool film_owns_link(int z, struct link link)
{
    return link.layer > z || link.layer == 0;
}

int film_ordered_spin(const struct film *film, int z)
{
    const int last_up = film->system.bc->periodic && film->k0 != NO_LOOSE_LAYER ? film->k0 : film->L / 2;
    return boundary_has_interface(film->system.bc) && z > last_up ? -1 : 1;
}

bool film_pairs_with(int L1, int L2, size_t thicknesses)
{
    return thicknesses == 2 ? L1 < L2 : L2 == 2 * L1;
}

double bond_strength(enum bond bond, double lambda, const double setting[SETTING_COUNT])
{
    const double strengths[BOND_KINDS] = {[BOND_FULL] = 1,
                                          [BOND_WEAK] = 1 - lambda,
                                          [BOND_BRIDGE] = lambda,
                                          [BOND_SEAM] = -1,
                                          [BOND_SURFACE] = setting[SETTING_JS]};
    return strengths[bond];
}

double film_wall_strength(const struct film *film, const double setting[SETTING_COUNT], struct link link)
{
    if (link.layer >= 1 && link.layer <= film->L)
        return 1;
    const double scaled = setting[link.layer < 1 ? SETTING_H1_SCALED : SETTING_HL_SCALED];
    return isinf(scaled) ? setting[link.layer < 1 ? SETTING_H1 : SETTING_HL]
                         : scaled / scaling_field_scales(&film->system, scaling_thickness(film->L)).surface;
}

double film_side_strength(const struct film *film, const double setting[SETTING_COUNT], bool upper)
{
    return film_wall_strength(film, setting, (struct link){upper ? film->L + 1 : 0});
}
