/* Reversing a whole film, or some of its layers, in one step.
 *
 * Below Tc no local update crosses between the two phases. A reversal changes only the energy in the field,
 * at the walls and on the weak bonds, and is accepted by that, with the heat bath's probability. So a film
 * leaves a phase that a weak field disfavours, and visits both where both have weight. */
#ifndef SAMPLE_FLIP_H
#define SAMPLE_FLIP_H

#include "sample/sampler.h"

/* What the flips of one chain need to know about that chain. It never changes, so no checkpoint holds it. */
struct flipper;

enum { FLIP_PERIOD = 8 }; /* sweeps */

/* Whether a film of `system` is so cold at `beta` that its loose layer orders by itself, and so narrow that
 * the layer may yet reverse. `with_fields` is as in struct chain_setup. */
bool flip_is_rare_event(const struct system *system, double beta, bool with_fields);

/* Whether a film of `system` has an interface, and is so cold at `beta` and so narrow that the interface
 * moves only when a slab of layers is reversed. */
bool flip_needs_slabs(const struct system *system, double beta);

/* Whether a film of `system` has an interface that is smooth at `beta`, and so wide that it may stay where it
 * started for a whole run. Nothing in the samples would show that. */
bool flip_leaves_interface_stuck(const struct system *system, double beta);

/* Returns the flipper for the chain that `sampler` makes from `setup`. It is NULL if no lane can gain from
 * flips, or if the sampler, the model or a sphere allows none. The caller frees it with flipper_free(), which
 * accepts NULL. */
struct flipper *flipper_create(const struct sampler *sampler, const struct chain_setup *setup);
void flipper_free(struct flipper *flipper);

/* Whether flips follow the sweep with the number `sweep`. The first ones wait until the film has relaxed:
 * before that, replicas that start in two lasting phases would all fall into the one of lower energy,
 * whichever has the lower free energy. */
bool flip_is_due(uint64_t sweep);

/* In each lane and lattice of `chain`, proposes to reverse the whole film, then its loose layer, and then
 * each surface that has bonds of its own. In a cold and narrow film with an interface, a slab of random
 * layers follows. The random numbers follow from the number `sweep`. */
void flipper_apply(const struct flipper *flipper, struct chain *chain, uint64_t sweep);

#endif
