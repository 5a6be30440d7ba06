/* A smooth curve known from samples: Chebyshev series on consecutive spans of its own parameter,
 * which runs from 0 to 1. Its speed is nowhere 0. It need not be analytic at its ends: there the
 * spans shrink until one series fits to rounding. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_H
#define GFUN_GEOMETRY_CURVE_SPLINE_H

#include "base/memory.h"
#include "geometry/curve/edge.h"

/* With 17 terms, 32 spans give most curves to rounding. */
enum { SPLINE_TERMS = 17 };

/* By Markov's inequality, noise e in a series on a span of width w gives its velocity a noise of up
 * to this many times e / w. */
enum { SPLINE_MARKOV = 2 * (SPLINE_TERMS - 1) * (SPLINE_TERMS - 1) };

/* z = origin + sum_k c[k] T_k(x), where x runs from -1 to 1 as the parameter runs over the span. */
typedef struct SplineSpan {
    double begin, end;
    Complex origin;
    int terms;
    Complex c[SPLINE_TERMS];
} SplineSpan;

/* A point of the spline. From each mark to the next the curve is nearly straight, and in one span.
 */
typedef struct SplineMark {
    double t;     /* the spline's own parameter */
    double along; /* the length of the chords from the first mark to this */
    Complex z, velocity;
} SplineMark;

/* Start from {0}; release with spline_clear. */
typedef struct Spline {
    ARRAY(SplineSpan) spans;
    ARRAY(SplineMark) marks;
    double noise;       /* as in Edge */
    double chart_noise; /* a chart may drop terms of this size */
    Complex axes; /* an ellipse has its semi-axes here, and its points come from those, exactly */
    /* The user's t at the two ends, and the orders there: see spline_parameter.h. */
    double user_ends[2], orders[2];
} Spline;

void spline_clear(Spline *spline);

/* The span that holds t. */
const SplineSpan *spline_span(const Spline *spline, XReal t);

/* z(t) on one span, and z'(t) if `velocity` is not NULL. */
XComplex spline_span_point(const SplineSpan *span, XReal t, XComplex *velocity);

/* The user's parameter where the spline's own is t, for messages. */
double spline_user_parameter(const Spline *spline, double t);

/* The edge that follows the spline from `begin` to `end`. It borrows the spline. */
Edge spline_edge(const Spline *spline, double begin, double end);

#endif
