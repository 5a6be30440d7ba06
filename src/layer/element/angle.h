/* The angle on an element: the variable in which the nodes and checks of its rule are about equally
 * spaced. On a circle it is the rule's own variable x. On a slit or a panel x = -cos(angle), and
 * the angle runs from 0 to pi. A point off the element has a complex angle, whose imaginary part is
 * the logarithm of its separation. */
#ifndef GFUN_LAYER_ELEMENT_ANGLE_H
#define GFUN_LAYER_ELEMENT_ANGLE_H

#include "numerics/rule.h"

/* From a node to the next check. */
double angle_step(const Rule *rule);

/* The size of the mass within half a step of an angle, from the two nodes that are nearest. */
double angle_mass_in_step(const Rule *rule, const double *masses, double angle);

/* The barycentric weights of interpolation at a rule's nodes and checks together. */
typedef struct Interpolant {
    const Rule *rule;
    double weights[2 * MAX_NODES + 1];
} Interpolant;

Interpolant angle_interpolant(const Rule *rule);

/* The value at an angle of the interpolant that is 0 at the nodes, and has the given values at the
 * checks. */
double angle_residual(const Interpolant *interpolant, const double *values, double angle);

#endif
