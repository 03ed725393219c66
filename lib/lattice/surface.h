/* An open surface whose own bonds have the strength Js. At one Js it orders together with the bulk, which is
 * the special transition. Below that it acts on a thick film as any open surface does, and beyond it as a
 * wall. Thin films see the special surface in either case, up to the crossover length. */
#ifndef LATTICE_SURFACE_H
#define LATTICE_SURFACE_H

#include "lattice/film.h"

/* An undecided surface is in the crossover, or may be, so its films lie on no one curve. */
enum surface { SURFACE_ORDINARY, SURFACE_SPECIAL, SURFACE_ORDERED, SURFACE_UNDECIDED };

/* The Js of the special transition of `system`; NAN if there is none, or none is built in. */
double surface_special_Js(const struct system *system);

/* How the surfaces of `system` that have Js act on the thickest films that can be simulated. */
enum surface surface_of(const struct system *system);

/* Fails, with advice, if the surface of `system` is undecided. */
bool surface_check(const struct system *system, struct report *report);

/* The boundary whose scaling function the films of `system` tend to. */
const struct boundary *surface_limit(const struct system *system);

/* The thickness, in lattice spacings, beyond which a film sees that the Js of `system` is not the special
 * one. It allows for the error of the special Js, and is NAN if that Js is unknown. */
double surface_crossover(const struct system *system);

/* How far that Js is from the special one, as a scaling variable of a film of this `thickness`; 0 if the
 * special Js is unknown. */
double surface_scaled_Js(const struct system *system, double thickness);

#endif
