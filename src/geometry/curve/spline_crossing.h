/* Whether a closed curve is simple. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_CROSSING_H
#define GFUN_GEOMETRY_CURVE_SPLINE_CROSSING_H

#include "geometry/curve/spline.h"

/* Each spline starts where the one before it ends, and the first where the last ends. They may meet
 * there in cusps, but nowhere else: the error gives the two t of a crossing. */
bool spline_check_simple(const Spline *splines, size_t count, Error *err);

#endif
