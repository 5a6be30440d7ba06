/* Making splines from a function f(t), 0 <= t <= 1, that can only be sampled. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_FIT_H
#define GFUN_GEOMETRY_CURVE_SPLINE_FIT_H

#include "geometry/curve/spline.h"

typedef bool CurveFunction(void *context, double t, Complex *z, Error *err);

typedef struct SampledCurve {
    CurveFunction *f;
    void *context;
    /* The increasing t, strictly between 0 and 1, at which f need only be continuous. */
    const double *breaks;
    size_t break_count;
    /* It is gfun's own, and known to be analytic, moving and free of narrow features. Its spline
     * then keeps the parameter t. */
    bool is_regular;
} SampledCurve;

/* Fits break_count + 1 splines, one between each two breaks, until f is known to rounding. An error
 * gives the t of a kink, a jump or a stop. Release the splines after an error too. */
bool spline_fit(Spline *splines, const SampledCurve *curve, Error *err);

#endif
