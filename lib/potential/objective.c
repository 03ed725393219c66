#include "potential/objective.h"

#include <math.h>
#include <string.h>

/* The parameters that move, as the variables of a least-squares problem. */
struct moving {
    const struct objective *objective;
    double value[PARAMETERS];
    size_t count;
    enum parameter which[PARAMETERS];
    double coordinate[PARAMETERS];
    struct variable variables[PARAMETERS];
};

size_t objective_size(const struct objective *objective)
{
    return objective->prediction->measurement->count + PARAMETERS;
}

void objective_residuals(const struct objective *objective, const double value[PARAMETERS],
                         double curve_shift, double *residuals)
{
    const struct potential_model *model = &objective->model;
    const size_t rows = objective->prediction->measurement->count;
    double own[PARAMETERS];
    memcpy(own, value, sizeof own);
    if (objective->pivot != 0)
        own[PARAMETER_XI] *= pow(fmax(fabs(model_tau(model, value, objective->pivot)), 1e-15), model->nu);
    predict(objective->prediction, model, own, curve_shift);
    for (size_t i = 0; i < rows; i++)
        residuals[i] = sqrt(objective->weight) * prediction_residual(objective->prediction, i);
    for (enum parameter k = 0; k < PARAMETERS; k++) {
        const struct knowledge *known = &model->known[k];
        residuals[rows + k] = known->role == ROLE_PRIOR ? (own[k] - known->value) / known->error : 0;
    }
}

struct variable objective_variable(const struct objective *objective, enum parameter parameter)
{
    const struct range *range = &objective->model.range[parameter];
    const bool is_logarithm = parameter_about(parameter)->coordinate == COORDINATE_LOGARITHM;
    return (struct variable){NULL, is_logarithm ? 1 : parameter_to_coordinate(parameter, range->scale),
                             parameter_to_coordinate(parameter, range->least),
                             parameter_to_coordinate(parameter, range->most)};
}

static void follow_variables(struct moving *moving)
{
    for (size_t k = 0; k < moving->count; k++)
        moving->value[moving->which[k]] = parameter_from_coordinate(moving->which[k], moving->coordinate[k]);
}

static void evaluate(void *context, double *residuals)
{
    struct moving *moving = context;
    follow_variables(moving);
    objective_residuals(moving->objective, moving->value, 0, residuals);
}

static struct least_squares problem_of(struct moving *moving, const double start[PARAMETERS], unsigned held)
{
    memcpy(moving->value, start, sizeof moving->value);
    for (enum parameter k = 0; k < PARAMETERS; k++) {
        if (!model_varies(&moving->objective->model, k) || held & ONLY(k))
            continue;
        const size_t next = moving->count++;
        moving->which[next] = k;
        moving->coordinate[next] = parameter_to_coordinate(k, start[k]);
        moving->variables[next] = objective_variable(moving->objective, k);
        moving->variables[next].value = &moving->coordinate[next];
    }
    return (struct least_squares){evaluate, moving, objective_size(moving->objective), moving->variables,
                                  moving->count};
}

struct solution objective_minimise(const struct objective *objective, const double start[PARAMETERS],
                                   unsigned held, struct effort effort)
{
    struct moving moving = {objective};
    struct least_squares problem = problem_of(&moving, start, held);
    problem.iterations = effort.iterations;
    problem.tolerance = effort.tolerance;
    struct solution solution = {.sum = least_squares_minimise(&problem)};
    follow_variables(&moving);
    memcpy(solution.value, moving.value, sizeof solution.value);
    return solution;
}

gsl_matrix *objective_jacobian(const struct objective *objective, const double value[PARAMETERS])
{
    struct moving moving = {objective};
    const struct least_squares problem = problem_of(&moving, value, 0);
    return least_squares_jacobian(&problem);
}
