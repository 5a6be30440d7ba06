/* Directions that the user gives. A double cannot hold pi / 2, so an angle within rounding of an
 * axis is taken to lie on it: a ray at the angle math.pi has imaginary part 0 all along. */
#ifndef GFUN_GEOMETRY_CURVE_DIRECTION_H
#define GFUN_GEOMETRY_CURVE_DIRECTION_H

#include "base/precise.h"

/* exp(i angle), which on an axis is exactly 1, i, -1 or -i. */
PreciseComplex direction_of_angle(XReal angle);

/* The counter-clockwise angle between two directions: to - from, plus a turn if that is negative.
 * Within rounding of 0 or of a whole turn it is exactly that, and it is never negative. */
Precise direction_sweep(XReal from, XReal to);

/* v, less a real or an imaginary part that is within rounding of 0 beside the other. */
PreciseComplex direction_of_vector(PreciseComplex v);

#endif
