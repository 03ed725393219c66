/* A pair potential as simulation codes read it. Distances are between the centres, in nm, and energies in kT.
 */
#ifndef POTENTIAL_PAIR_FORMATS_H
#define POTENTIAL_PAIR_FORMATS_H

#include "potential/pair.h"

#include <stdio.h>

/* For pair_style table, with a section for each pair. Its points are even in the square of the distance, as
 * those of LAMMPS' own table are. */
void pair_write_lammps(FILE *out, const struct history *history, const struct pair *pairs, size_t count,
                       size_t points);

/* For md.pair.Table: even points from r_min, which leave out r_cut. */
void pair_write_hoomd(FILE *out, const struct history *history, const struct pair *pair, size_t points);

#endif
