/* Reading a curve's function f between two breaks: single values, and the series of one span. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_SAMPLER_H
#define GFUN_GEOMETRY_CURVE_SPLINE_SAMPLER_H

#include "geometry/curve/spline_fit.h"
#include "geometry/curve/spline_parameter.h"

/* f at a double t, and the spline's parameter u there. */
typedef struct Sample {
    double t;
    XReal u;
    Complex z;
} Sample;

typedef struct Sampler {
    const SampledCurve *curve;
    ParameterMap map;    /* from the spline's parameter u to t */
    double magnitude;    /* the greatest coordinate of the curve */
    double noise_factor; /* by which the rounding of f is taken to exceed the usual */
    Sample witness; /* the last sample that a series missed; whatever replaces that must meet it */
    bool halted;    /* f or the system has failed, so that another attempt would be of no use */
    Error *err;
} Sampler;

/* Sets *z to f(t), which must be finite. */
bool sampler_evaluate(Sampler *sampler, double t, Complex *z);

/* Sets the series of a span from SPLINE_TERMS samples, which it also gives, with their noise. */
bool sampler_span(Sampler *sampler, SplineSpan *span, Sample *samples, double *noise);

/* Whether the last coefficients of a span are below the noise. */
bool span_has_converged(const SplineSpan *span, double noise);

/* Sets the series of a span, and finds whether it gives f to the noise, between its nodes too. */
bool sampler_try_span(Sampler *sampler, SplineSpan *span, double *noise, bool *fits);

/* Finds the orders (spline_parameter.h) at the two ends of the sampler's map, which must be linear.
 * An end has the order 1 if one span of the given width fits there, and moves. */
bool sampler_find_orders(Sampler *sampler, double width, double orders[2]);

#endif
