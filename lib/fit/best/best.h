/* The fit of the best ansatz: the universal function, with an error that includes the corrections to scaling.
 */
#ifndef FIT_BEST_BEST_H
#define FIT_BEST_BEST_H

#include "fit/best/model.h"

/* Uses the request's window, intervals, Ls and g_tau. Release the result with best_free(), after a failure
 * too. */
bool best_fit(const struct data *data, const struct request *request, struct best *best,
              struct report *report);
void best_free(struct best *best);

/* Beyond the data the curve goes over into its prior. The response is the error of theta over that of the
 * unknown function, which may be its logarithm. The functional gives the errors of theta, and not its value.
 */
double best_response(const struct best *best, double x);
struct functional best_functional(const struct best *best, double x);
struct result best_curve(const struct best *best, double x);
struct peak best_peak(const struct best *best);
struct result best_parameter(const struct best *best, size_t model, size_t index);

/* In conflicts.c. The first is a cheap sign that the forces may contradict a known constant. The second warns
 * of each that a fit without them contradicts, and returns whether a measured one is among those. */
bool best_may_conflict(const struct best *best);
bool best_warn_of_conflicts(const struct best *best, const struct best *unbiased,
                            const struct report *report);

/* In budget.c: what the total error at x is made of, and what would shrink it most. */
struct budget best_budget(const struct best *best, const char *name, double x);
bool best_has_few_sizes(const struct best *best);
bool best_wants_improved_model(const struct best *best, const struct budget *budget);

/* In referee.c. The findings have their curve. */
void best_add_covariances(const struct best *best, double x_peak, struct findings *findings);
void best_add_corrections(const struct best *best, struct findings *findings);

#endif
