/* Drives a run until its goal is met: chooses the warm-up, watches the clock, and keeps the checkpoint. */
#ifndef SAMPLE_RUN_CAMPAIGN_H
#define SAMPLE_RUN_CAMPAIGN_H

#include "sample/run/evaluate.h"

#include <stdatomic.h>

struct progress {
    uint64_t sweeps;
    double seconds_spent, seconds_left; /* the second is NAN until a pilot run has ended */
    double error;                       /* the error so far, in a run for a target; or 0 */
};

/* The run ends at the first of the limits that are not 0. */
struct goal {
    uint64_t sweeps;
    double seconds;
    double error;
    const double *weights; /* of the lambda nodes; NULL if they give no integral, which `error` needs */

    int threads;
    const char *checkpoint; /* or NULL */
    double checkpoint_every;
    const atomic_bool *interrupted;                /* or NULL */
    void (*show)(const struct progress *progress); /* or NULL */
};

struct outcome {
    struct sample *samples; /* [value][lattice][point] */
    uint64_t *replicas;     /* [point] */
    double sweep_seconds;
};

/* Samples `plan` until `goal` is met, and resumes from the goal's checkpoint if that exists. On success it
 * fills `outcome`, which the caller frees with outcome_free(). Fails if the run is interrupted or would not
 * fit in memory, or if the checkpoint is locked, damaged, of another plan or cannot be written. Warns if the
 * run ends without the sweeps or the error that were asked for. */
bool campaign_run(const struct plan *plan, const struct goal *goal, struct outcome *outcome,
                  struct report *report);
void outcome_free(struct outcome *outcome);

#endif
