#include "lattice/measure.h"

#include "lattice/sphere.h"

struct layer_sum measure_along(const struct film *film, int z)
{
    return (struct layer_sum){SUM_ALONG, z, {z, film_layer_bond(film, z)}};
}

size_t measure_values(enum measure measure, const struct film *film)
{
    return measure == MEASURE_PROFILE  ? PROFILE_VALUES * (size_t)film->L
           : measure == MEASURE_RINGS  ? (size_t)ring_count(&film->system) * (size_t)film->L
           : measure == MEASURE_STRESS ? STRESS_VALUES
                                       : 1;
}

static bool follows_lambda(enum bond bond)
{
    return bond == BOND_WEAK || bond == BOND_BRIDGE;
}

int measure_sums(enum measure measure, const struct film *film, bool with_field, int z,
                 struct layer_sum sums[LAYER_SUMS])
{
    struct link links[LINK_LIMIT];
    const int link_count = film_links(film, z, links);
    int count = 0;
    for (int i = 0; i < link_count; i++)
        if (film_owns_link(z, links[i]) && (measure != MEASURE_DH || follows_lambda(links[i].bond)))
            sums[count++] = (struct layer_sum){SUM_LINK, z, links[i]};
    if (measure != MEASURE_DH || follows_lambda(film_layer_bond(film, z)))
        sums[count++] = measure_along(film, z);
    if (measure == MEASURE_PROFILE || (measure == MEASURE_ENERGY && with_field))
        sums[count++] = (struct layer_sum){SUM_SPINS, z};
    return count;
}

static double energy_weight(const struct observable *observable, const struct layer_sum *sum)
{
    if (sum->kind == SUM_SPINS)
        return -observable->setting[SETTING_H];
    return -bond_strength(sum->link.bond, observable->lambda, observable->setting) *
           film_wall_strength(observable->film, observable->setting, sum->link);
}

static void weigh_profile(const struct observable *observable, const struct layer_sum *sum,
                          struct contribution to[CONTRIBUTIONS])
{
    const size_t own = PROFILE_VALUES * (size_t)(sum->z - 1);
    const bool shared =
        sum->kind == SUM_LINK && sum->link.layer >= 1 && sum->link.layer <= observable->film->L;
    to[0] = sum->kind == SUM_SPINS ? (struct contribution){own + PROFILE_ORDER, 1}
                                   : (struct contribution){own + PROFILE_ENERGY,
                                                           energy_weight(observable, sum) / (shared ? 2 : 1)};
    if (shared)
        to[1] = (struct contribution){PROFILE_VALUES * (size_t)(sum->link.layer - 1) + PROFILE_ENERGY,
                                      to[0].weight};
}

void measure_weigh(const struct observable *observable, const struct layer_sum *sum,
                   struct contribution to[CONTRIBUTIONS])
{
    const double per_layer = 1.0 / observable->film->L;
    to[0] = to[1] = (struct contribution){0, 0};
    if (observable->measure == MEASURE_DH && sum->kind != SUM_SPINS) {
        to[0].weight = bond_strength(sum->link.bond, 0, observable->setting) -
                       bond_strength(sum->link.bond, 1, observable->setting);
    } else if (observable->measure == MEASURE_ENERGY) {
        to[0].weight = energy_weight(observable, sum);
    } else if (observable->measure == MEASURE_STRESS && sum->kind != SUM_SPINS) {
        const int directions = system_dimension(&observable->film->system) - 1;
        const double weight = -energy_weight(observable, sum) * per_layer;
        to[0] =
            (struct contribution){STRESS_ANISOTROPY, sum->kind == SUM_LINK ? weight : -weight / directions};
        to[1] = (struct contribution){STRESS_BONDS, weight};
    } else if (observable->measure == MEASURE_PROFILE) {
        weigh_profile(observable, sum, to);
    }
}

bool measure_is_fixed(enum measure measure)
{
    return measure == MEASURE_DH;
}

void measure_add(const struct observable *observable, const struct layer_sum *sum, double per_area,
                 double *values, size_t stride)
{
    struct contribution to[CONTRIBUTIONS];
    measure_weigh(observable, sum, to);
    for (int k = 0; k < CONTRIBUTIONS; k++)
        values[to[k].value * stride] += to[k].weight * per_area;
}
