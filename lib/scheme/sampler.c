#include "scheme/sampler.h"

int conditions_first_spin(const struct conditions *conditions, const struct film *film, int z)
{
    const struct model *model = film->system.model;
    if (z < 1 || z > film->L)
        return film_ordered_spin(film, z);
    if (conditions->phase == PHASE_VACANT)
        return model_spin_near(model, 0);
    const bool up =
        conditions->phase == PHASE_OF_WALLS ? film_ordered_spin(film, z) > 0 : conditions->phase == PHASE_UP;
    return model_spin_near(model, up ? SPIN_LIMIT : -SPIN_LIMIT);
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
