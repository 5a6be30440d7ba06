/* The change of parameter that makes a curve leave its ends at a finite speed that is not 0.
 *
 * A user's f(t) may leave an end like f(t) - f(t0) ~ (t - t0)^m. The order m is 2 at the cusp of a
 * cardioid, and 1.9 at the trailing edge of a Karman-Trefftz airfoil. With a and b the reciprocals
 * of the orders at the two ends, the spline's own parameter u in [0, 1] gives t = t0 + (t1 - t0)
 * I(u; a, b),    I(u; a, b) = int_0^u s^(a-1) (1-s)^(b-1) ds / B(a, b), the regularised incomplete
 * beta function. Near 0 this is u^a times an analytic function, so that f - f(t0) ~ u, and an
 * analytic function of (t - t0)^m is analytic in u. For m = 1 at both ends it is u itself. No
 * result depends on the orders being exact: they only keep the speed moderate. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_PARAMETER_H
#define GFUN_GEOMETRY_CURVE_SPLINE_PARAMETER_H

#include "base/number.h"

/* The series below converge like 2^-k, so this many terms reach the rounding of a double. */
enum { BETA_TERMS = 56 };

typedef struct ParameterMap {
    double t[2];     /* t0 and t1 */
    double power[2]; /* a and b */
    /* The share of t1 - t0 that lies within x <= 1/2 of an end is x^power sum_k series[k] x^k. */
    XReal series[2][BETA_TERMS];
} ParameterMap;

void parameter_map_init(ParameterMap *map, const double t[2], const double orders[2]);

/* A double t, and the u that belongs to it exactly. */
typedef struct ParameterPair {
    double t;
    XReal u;
} ParameterPair;

/* The double nearest to t(u). Its rounding moves u a little, which matters where f is fast. */
ParameterPair parameter_map_at(const ParameterMap *map, XReal u);

#endif
