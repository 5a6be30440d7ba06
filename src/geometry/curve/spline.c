/* Splines as a kind of edge. */
#include "geometry/curve/spline.h"

#include "numerics/chebyshev.h"

/* Clenshaw's recurrence, and its derivative. */
XComplex spline_span_point(const SplineSpan *span, XReal t, XComplex *velocity) {
    XReal width = (XReal)span->end - span->begin, x = 2 * (t - span->begin) / width - 1;
    XComplex b1 = 0, b2 = 0, d1 = 0, d2 = 0;
    for (int k = span->terms - 1; k > 0; k--) {
        XComplex b = span->c[k] + 2 * x * b1 - b2;
        if (velocity) {
            XComplex d = 2 * b1 + 2 * x * d1 - d2;
            d2 = d1;
            d1 = d;
        }
        b2 = b1;
        b1 = b;
    }
    if (velocity)
        *velocity = (b1 + x * d1 - d2) * (2 / width);
    return span->origin + (span->c[0] + x * b1 - b2);
}

const SplineSpan *spline_span(const Spline *spline, XReal t) {
    size_t low = 0, high = spline->spans.n - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (t < spline->spans.at[middle].end)
            high = middle;
        else
            low = middle + 1;
    }
    return &spline->spans.at[low];
}

static XComplex spline_point(const Spline *spline, XReal t, XComplex *velocity) {
    if (spline->axes != 0) {
        XComplex unit = xcis(2 * XPI * (t - xround(t)));
        XReal a = creal(spline->axes), b = cimag(spline->axes);
        if (velocity)
            *velocity = 2 * XPI * XCMPLX(-a * ximag(unit), b * xreal(unit));
        return XCMPLX(a * xreal(unit), b * ximag(unit));
    }
    return spline_span_point(spline_span(spline, t), t, velocity);
}

/* The first mark beyond t, or the last of all. */
static const SplineMark *mark_after(const Spline *spline, XReal t) {
    size_t low = 1, high = spline->marks.n - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (t < spline->marks.at[middle].t)
            high = middle;
        else
            low = middle + 1;
    }
    return &spline->marks.at[low];
}

static XComplex point(const Edge *edge, XReal t) {
    return similarity_apply(&edge->place, spline_point(edge->spline, edge->begin + t, NULL));
}

static XComplex velocity(const Edge *edge, XReal t) {
    XComplex v;
    spline_point(edge->spline, edge->begin + t, &v);
    return similarity_turn(&edge->place, v);
}

/* A quadratic along an edge, in the spline's own frame up to a constant factor. */
typedef struct Along {
    const Edge *edge;
    Quadratic quadratic;
    XReal t0, t1;
    Visit *visit;
    void *context;
} Along;

static Quadratic pulled_back(const Edge *edge, const Quadratic *quadratic) {
    Similarity back = similarity_inverse(&edge->place);
    return (Quadratic){similarity_apply(&back, quadratic->at),
                       similarity_turn(&back, quadratic->normal), quadratic->bend};
}

static XReal quadratic_along(const void *context, XReal t) {
    const Along *a = context;
    return quadratic_value(&a->quadratic, spline_point(a->edge->spline, a->edge->begin + t, NULL));
}

static XReal slope_along(const void *context, XReal t) {
    const Along *a = context;
    XComplex v, z = spline_point(a->edge->spline, a->edge->begin + t, &v);
    return xdot(v, quadratic_gradient(&a->quadratic, z));
}

static void visit_inside(void *context, XReal t) {
    const Along *a = context;
    if (t > a->t0 && t < a->t1)
        a->visit(a->context, t);
}

static void turns(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1, Visit *visit,
                  void *context) {
    Along along = {edge, pulled_back(edge, quadratic), t0, t1, visit, context};
    RootScan scan = {slope_along, &along, visit_inside, &along, .noise = 0};
    const SplineMark *mark = mark_after(edge->spline, edge->begin + t0) - 1;
    const SplineMark *last = mark_after(edge->spline, edge->begin + t1);
    for (; mark <= last; mark++)
        roots_feed(&scan, (XReal)mark->t - edge->begin,
                   xdot(mark->velocity, quadratic_gradient(&along.quadratic, mark->z)));
}

static XReal crossing(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1) {
    return roots_between(quadratic_along, &(Along){edge, .quadratic = pulled_back(edge, quadratic)},
                         t0, t1);
}

static XReal stride(const Edge *edge, XReal t) {
    const SplineMark *mark = mark_after(edge->spline, edge->begin + t);
    return mark->t - mark[-1].t;
}

static void move(Edge *edge, const Similarity *s) {
    edge->place = similarity_compose(s, &edge->place);
}

static bool chart(const Edge *edge, Chart *chart) {
    Complex offsets[CHART_TERMS + 1];
    XReal begin = edge->begin + chart->t_anchor;
    XComplex anchor = spline_point(edge->spline, begin, NULL);
    for (int j = 0; j <= CHART_TERMS; j++) {
        XReal t = begin + chart->t_span * (1 + chebyshev_point(CHART_TERMS + 1, j)) / 2;
        offsets[j] = similarity_turn(&edge->place, spline_point(edge->spline, t, NULL) - anchor);
    }
    double noise = edge->spline->noise / 2 * modulus(edge->place.a);
    if (edge->spline->axes != 0)
        noise = lesser(noise, noise * XEPSILON / DBL_EPSILON +
                                  4 * DBL_EPSILON * modulus(offsets[CHART_TERMS]));
    return chart_fit(chart, offsets, noise);
}

Edge spline_edge(const Spline *spline, double begin, double end) {
    static const EdgeKind kind = {point, velocity, turns, crossing, stride, move, chart};
    return (Edge){&kind,
                  .noise = spline->noise,
                  .from = spline_point(spline, begin, NULL),
                  .to = spline_point(spline, end, NULL),
                  .span = (XReal)end - begin,
                  .spline = spline,
                  .begin = begin,
                  .place = similarity_shift(0),
                  .sampled = spline->axes == 0};
}
