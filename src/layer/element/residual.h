/* The error of one element, from the residual at its check points. docs/green.md derives it.
 *
 * Let sigma and mu be the computed primal and dual densities, and p and q their residuals: the data
 * less the potential. Let V be the single layer, and mu' the true dual density. Then
 *
 *     the error of the potential is at most max |p|, by the maximum principle;
 *     the error of the integral is  int p dmu'  =  int p dmu  +  <p, V^-1 q>.
 *
 * The last two are called the first-order and the second-order term. */
#ifndef GFUN_LAYER_ELEMENT_RESIDUAL_H
#define GFUN_LAYER_ELEMENT_RESIDUAL_H

#include "layer/element/element.h"

/* What is measured at finitely many points is multiplied by this. `make stress` reports how much of
 * the margin is used. */
#define RESIDUAL_SAFETY 3.0

/* ElementKind.estimate, for a kind that matches the data at its nodes. */
ElementError residual_estimate(const Element *e, const LocalSolution *local);

/* The pieces of it that a kind with an estimate of its own also needs. */

/* The value at check i of the interpolant of values at the nodes. */
double residual_interpolate(const Rule *rule, int i, const double *values);

/* The residual that rounding alone leaves on an element. */
double residual_noise(const Element *e, const LocalSolution *local);

/* Sets `weight` and `decay`, and adds the error of the point masses, which no residual shows. */
void residual_finish(const Element *e, const LocalSolution *local, ElementError *error);

#endif
