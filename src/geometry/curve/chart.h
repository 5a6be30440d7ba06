/* A short stretch of an edge as z(s) = anchor + F(s), s in [0, 1], where F continues to complex s.
 * This is all that the solver sees of a curve. Offsets from the anchor keep their relative
 * accuracy however close to it they come. */
#ifndef GFUN_GEOMETRY_CURVE_CHART_H
#define GFUN_GEOMETRY_CURVE_CHART_H

#include "base/precise.h"

enum { CHART_TERMS = 20 };

/* The horizon of a chart that has no singularity to speak of: far enough to bear on no order. */
#define NO_HORIZON 1e6

typedef enum ChartForm {
    CHART_MOBIUS,     /* F = scale s / (1 - i bend s): a segment or an arc */
    CHART_INFINITE,   /* F = scale (1 - s) / s: the rest of a ray, from infinity to the anchor */
    CHART_POLYNOMIAL, /* F = s P(s), with P in Chebyshev polynomials of 2 s - 1 */
} ChartForm;

typedef struct Chart {
    ChartForm form;
    int terms;
    Complex anchor_rest; /* of `anchor`, and of `t_anchor`: see precise.h */
    double t_rest;
    XComplex anchor;
    XReal t_anchor, t_span; /* the edge's parameter at the anchor, and from there to the far end */
    Complex scale;
    double bend;
    Complex horizon; /* the nearest s at which F stops being analytic and one-to-one */
    Complex p[CHART_TERMS];
} Chart;

static inline PreciseComplex chart_anchor(const Chart *chart) {
    return (PreciseComplex){chart->anchor, chart->anchor_rest};
}

/* F(s). */
Complex chart_offset(const Chart *chart, double s);

/* The s at which the edge's parameter is t. */
double chart_parameter(const Chart *chart, Precise t);

/* The s0 nearest to [0, 1] with F(s0) = offset. False if there is none within the horizon. */
bool chart_preimage(const Chart *chart, Complex offset, Complex *s0);

/* squares[j] = |(F(s[j]) - F(s0)) / (s[j] - s0)|^2, without cancellation. */
void chart_slopes(const Chart *chart, Complex s0, int count, const double *s, double *squares);

/* Fits a polynomial chart to the offsets at s = (1 - cos(pi j / CHART_TERMS)) / 2, j = 0 to
 * CHART_TERMS, which are known to within `noise`. False if they are too curved for one chart. */
bool chart_fit(Chart *chart, const Complex *offsets, double noise);

#endif
