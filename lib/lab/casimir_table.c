#include "lab/casimir_table.h"

#include "lab/fluid.h"
#include <math.h>

enum { STEPS = 150, POINTS = 2 * STEPS + 1 };

/* The points lie at u = UNIT sinh(i/STRETCH), up to about 60 on each side. */
static const double UNIT = 0.3;
static const double STRETCH = 25;

bool casimir_table_create(const struct continuation *curve, struct casimir_table *table,
                          struct report *report)
{
    double u[POINTS];
    double value[POINTS] = {0};
    double error[POINTS];
    bool has_demixed_side = true;
    for (int i = POINTS - 1; i >= 0; i--) {
        u[i] = UNIT * sinh((i - STEPS) / STRETCH);
        const struct theta theta = derjaguin_rings(curve, fluid_x(u[i], curve->nu)).potential;
        value[i] = theta.part[THETA_VALUE];
        error[i] = hypot(theta.part[THETA_ERROR], theta_systematic(&theta));
        if (isnan(value[i]) && i >= STEPS)
            return FAIL(report, "%s: the curve must reach from x = 0 into the mixed phase",
                        curve->curve->points->origin.file);
        if (isnan(value[i])) {
            value[i] = value[STEPS];
            error[i] = fabs(value[i]);
            has_demixed_side = false;
        }
    }
    *table = (struct casimir_table){gsl_spline_alloc(gsl_interp_cspline, POINTS),
                                    gsl_spline_alloc(gsl_interp_linear, POINTS), gsl_interp_accel_alloc(),
                                    has_demixed_side};
    gsl_spline_init(table->value, u, value, POINTS);
    gsl_spline_init(table->error, u, error, POINTS);
    return true;
}

void casimir_table_free(struct casimir_table *table)
{
    gsl_spline_free(table->value);
    gsl_spline_free(table->error);
    gsl_interp_accel_free(table->place);
}

double casimir_table_at(const struct casimir_table *table, double u, double shift)
{
    const double reach = table->value->x[POINTS - 1];
    const double within = u < reach ? (u > -reach ? u : -reach) : reach;
    const double value = gsl_spline_eval(table->value, within, table->place);
    return shift == 0 ? value : value + shift * gsl_spline_eval(table->error, within, table->place);
}
