/* Whether the forces contradict a constant that was known beforehand. */
#include "fit/best/best.h"

#include <gsl/gsl_math.h>

static const double CONFLICT = 2.5; /* in total errors */

/* A constant of one model: as it was known, its prior, and as `judge` has found it. */
struct comparison {
    struct known_value known;
    struct prior prior;
    double shift, error;
};

static struct comparison compare(const struct best *best, const struct best *judge, size_t index)
{
    const size_t model = index / KNOWNS;
    const struct prior prior =
        best->regression.prior[BEST_MODELS + model * MODEL_PARAMETERS + index % KNOWNS];
    const struct result fitted = best_parameter(judge, model, index % KNOWNS);
    return (struct comparison){best->known[model][index % KNOWNS], prior, fabs(fitted.value - prior.mean),
                               result_total_error(fitted)};
}

/* In a Gaussian fit, the shift from a prior's mean has the variance by which the data have narrowed the
 * prior. A user's prior may be too narrow to show that. */
bool best_may_conflict(const struct best *best)
{
    bool may = false;
    for (size_t i = 0; i < best->data.models * KNOWNS; i++) {
        const struct comparison c = compare(best, best, i);
        const double narrowing =
            fmax(gsl_pow_2(c.prior.width) - gsl_pow_2(c.error), gsl_pow_2(c.prior.width / 5));
        may |= c.known.given || (c.known.error > 0 && c.shift > 2 * sqrt(narrowing));
    }
    return may;
}

/* Forces cannot tell xi0. */
bool best_warn_of_conflicts(const struct best *best, const struct best *unbiased, const struct report *report)
{
    bool measured = false;
    for (size_t i = 0; i < best->data.models * KNOWNS; i++) {
        const struct comparison c = compare(best, unbiased, i);
        const double distance = c.shift / hypot(c.prior.width, c.error);
        if (!(c.known.error > 0 && c.prior.width > 0 && distance > CONFLICT) || i % KNOWNS == KNOWN_XI0)
            continue;
        report_warning(report, "the forces disagree by %.1f errors with the %s %s = %.4g +- %.2g%s", distance,
                       c.known.given ? "prior" : "measured", known_names[i % KNOWNS], c.known.value,
                       c.known.error,
                       c.known.given ? "" : ", so the fit does without the measured constants");
        measured |= !c.known.given;
    }
    return measured;
}
