#include "base/numerics.h"

#include <gsl/gsl_linalg.h>

static _Thread_local int tolerance;

void numerics_tolerate_failure(bool tolerate)
{
    tolerance += tolerate ? 1 : -1;
}

bool numerics_failure_is_tolerated(void)
{
    return tolerance > 0;
}

bool numerics_cholesky(gsl_matrix *matrix)
{
    numerics_tolerate_failure(true);
    const bool ok = gsl_linalg_cholesky_decomp1(matrix) == GSL_SUCCESS;
    numerics_tolerate_failure(false);
    return ok;
}
