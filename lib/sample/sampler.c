#include "sample/sampler.h"

#include "lattice/pattern.h"

#include <math.h>

/* From about this scaled field on, a wall holds as much of the film as a fixed one does. */
static const double STRONG_WALL = 3;

/* Each wall's phase fills a part of the film that grows with its strength. */
static bool is_up_between_walls(const struct lane_state *conditions, const struct film *film, int z)
{
    const double scaled[] = {conditions->setting[SETTING_H1_SCALED], conditions->setting[SETTING_HL_SCALED]};
    if (isinf(scaled[0]) && isinf(scaled[1]))
        return film_ordered_spin(film, z) > 0;
    const double lower = film->system.bc->lower * fmax(-1, fmin(1, scaled[0] / STRONG_WALL));
    const double upper = film->system.bc->upper * fmax(-1, fmin(1, scaled[1] / STRONG_WALL));
    return ((z - 0.5) * (lower * lower + upper * upper) <= film->L * lower * lower ? lower : upper) >= 0;
}

bool layer_starts_at_random(const struct chain_setup *setup, size_t lanes, const struct film *film, int z)
{
    bool at_random = setup->start == START_RANDOM && z >= 1 && z <= film->L;
    for (size_t lane = 0; at_random && film_layer_bond(film, z) == BOND_SURFACE && lane < lanes; lane++)
        at_random = setup->conditions[lane].setting[SETTING_JS] <= 1;
    return at_random;
}

int lane_first_spin(const struct lane_state *conditions, const struct film *film, int z)
{
    const struct model *model = film->system.model;
    if (z < 1 || z > film->L)
        return film_ordered_spin(film, z);
    if (conditions->phase == PHASE_VACANT)
        return model_spin_near(model, 0);
    const bool up = conditions->phase == PHASE_OF_WALLS ? is_up_between_walls(conditions, film, z)
                                                        : conditions->phase == PHASE_UP;
    return model_spin_near(model, up ? SPIN_LIMIT : -SPIN_LIMIT);
}

int lane_wall_spin(const struct lane_state *conditions, const struct film *film, int z, size_t column,
                   double uniform)
{
    struct film own = *film;
    own.system.setting[SETTING_PATTERN] = conditions->setting[SETTING_PATTERN];
    return pattern_wall_spin(&own, z, (int)(column % (size_t)film->system.Lx), uniform);
}

double diffusive_relaxation(double size)
{
    return 2 * size * size;
}

bool isa_supported(enum isa isa)
{
#ifdef X86_KERNELS
    if (isa == ISA_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (isa == ISA_AVX2)
        return __builtin_cpu_supports("avx2");
#endif
    return isa == ISA_AUTO || isa == ISA_PORTABLE;
}

enum isa isa_best(void)
{
    return isa_supported(ISA_AVX512) ? ISA_AVX512 : isa_supported(ISA_AVX2) ? ISA_AVX2 : ISA_PORTABLE;
}
