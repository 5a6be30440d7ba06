/* A smooth curve known from samples: Chebyshev series on consecutive intervals of [0, 1]. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_H
#define GFUN_GEOMETRY_CURVE_SPLINE_H

#include "base/memory.h"
#include "geometry/curve/edge.h"

enum { SPLINE_TERMS = 17 };

typedef struct SplineSpan {
    double begin, end;
    Complex origin; /* the series gives z - origin */
    int terms;
    Complex c[SPLINE_TERMS];
} SplineSpan;

/* The curve is nearly straight from each mark to the next. */
typedef struct SplineMark {
    double t, along; /* `along` is the length of the chords so far */
    Complex z, velocity;
} SplineMark;

typedef struct Spline {
    ARRAY(SplineSpan) spans;
    ARRAY(SplineMark) marks;
    double noise;
    Complex axes; /* an ellipse has its semi-axes here, and its points come from those, exactly */
} Spline;

typedef bool CurveFunction(void *context, double t, Complex *z, Error *err);

/* Samples f until it is known to rounding. An error gives the t of a kink, a jump or a stop.
 * Start from {0}; release with spline_clear, also after an error. */
bool spline_fit(Spline *spline, CurveFunction *f, void *context, Error *err);
void spline_clear(Spline *spline);

/* Finds the first loop that closes between the marks `first` and `last`, and gives the marks at
 * which its two crossing chords start. */
bool spline_find_loop(const Spline *spline, size_t first, size_t last, size_t loop[2]);

/* The span that holds t. */
const SplineSpan *spline_span(const Spline *spline, XReal t);

/* z(t) on one span, and z'(t) if `velocity` is not NULL. */
XComplex spline_span_point(const SplineSpan *span, XReal t, XComplex *velocity);

/* The edge that follows the spline from `begin` to `end`. It borrows the spline. */
Edge spline_edge(const Spline *spline, double begin, double end);

#endif
