/* Splines as a kind of edge. */
#include "geometry/curve/spline.h"

#include "base/fingerprint.h"
#include "geometry/curve/spline_parameter.h"
#include "numerics/chebyshev.h"

#include <stdlib.h>

/* The curvature is a difference over this share of a stride on each side. Its error, which goes as
 * the square of that, is about 1e-8 of the curvature. */
static const double CURVATURE_STEP = 1e-3;

/* A chart may miss a mark by this many times the spline's noise: each of the terms that it drops
 * may be half of that noise. */
enum { MARK_NOISES = 8 };

void spline_clear(Spline *spline) {
    free(spline->spans.at);
    free(spline->marks.at);
}

/* Rounded to the seven places that a message shows, so that a t next to 0 reads as 0. */
double spline_user_parameter(const Spline *spline, double t) {
    ParameterMap map;
    parameter_map_init(&map, spline->user_ends, spline->orders);
    return round(parameter_map_at(&map, t).t * 1e7) / 1e7;
}

/* Clenshaw's recurrence b_k = c_k + 2 x b_(k+1) - b_(k+2), and its derivative d_k in x. */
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

/* Clenshaw's recurrence again, for a point whose offset from another must keep its digits. */
static PreciseComplex precise_span_point(const SplineSpan *span, Precise t) {
    Precise share =
        precise_div(precise_sub(t, precise(span->begin)), precise_two_sum(span->end, -span->begin));
    Precise x = precise_sub(precise_add(share, share), precise(1)), twice_x = precise_add(x, x);
    PreciseComplex b1 = cprecise(0), b2 = b1;
    for (int k = span->terms - 1; k >= 0; k--) {
        PreciseComplex b = cprecise_add(cprecise(span->c[k]), cprecise_times(b1, k ? twice_x : x));
        b = cprecise_sub(b, b2);
        b2 = b1;
        b1 = b;
    }
    return cprecise_add(cprecise(span->origin), b1);
}

static PreciseComplex precise_point(const Spline *spline, Precise t) {
    if (spline->axes == 0 && !NARROW_BUILD) /* 64 bits are far below the noise of the samples */
        return cprecise(spline_span_point(spline_span(spline, t.value), precise_rounded(t), NULL));
    if (spline->axes == 0)
        return precise_span_point(spline_span(spline, t.value), t);
    Precise turns = precise_sub(t, precise(xround(t.value)));
    PreciseComplex unit = precise_cis(precise_mul(PRECISE_PI, precise_add(turns, turns)));
    return cprecise_of_parts(precise_mul(precise(creal(spline->axes)), cprecise_real(unit)),
                             precise_mul(precise(cimag(spline->axes)), cprecise_imag(unit)));
}

/* The point at an edge's parameter t, in the spline's own frame. */
static PreciseComplex own_point(const Edge *edge, Precise t) {
    return precise_point(edge->spline, precise_add(precise(edge->begin), t));
}

/* z(t) and its velocity, in the spline's own frame. */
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

static PreciseComplex placed_point(const Edge *edge, Precise t) {
    return similarity_precise_apply(&edge->place, own_point(edge, t));
}

static XComplex point(const Edge *edge, XReal t) {
    if (NARROW_BUILD)
        return placed_point(edge, precise(t)).value;
    return similarity_apply(&edge->place, spline_point(edge->spline, edge->begin + t, NULL));
}

static XComplex velocity(const Edge *edge, XReal t) {
    XComplex v;
    spline_point(edge->spline, edge->begin + t, &v);
    return similarity_turn(&edge->place, v);
}

/* A quadratic along an edge. It is taken into the spline's own frame, which changes it only by a
 * constant factor, and so keeps its zeros and its stationary points. */
typedef struct Along {
    const Edge *edge;
    Quadratic quadratic;
    XReal t0, t1;
    Visit *visit;
    void *context;
} Along;

static Quadratic pulled_back(const Edge *edge, const Quadratic *quadratic) {
    Similarity back = similarity_inverse(&edge->place);
    return (Quadratic){similarity_precise_apply(&back, quadratic->at),
                       similarity_precise_turn(&back, quadratic->normal), quadratic->bend};
}

static XReal quadratic_along(const void *context, XReal t) {
    const Along *a = context;
    if (NARROW_BUILD)
        return quadratic_value(&a->quadratic, own_point(a->edge, precise(t)));
    return quadratic_value(&a->quadratic,
                           cprecise(spline_point(a->edge->spline, a->edge->begin + t, NULL)));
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

/* The quadratic's slope along the curve is read at the marks, which need no series, and its zeros
 * are then sought between them. */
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

/* The turn of the tangent over a step that is short beside the stride, over the step's length. */
static XReal curvature(const Edge *edge, XReal t) {
    XReal step = CURVATURE_STEP * stride(edge, t), from = xfmax(t - step, 0),
          to = xfmin(t + step, edge->span);
    XComplex chord = edge_chord(edge, from, to);
    return chord == 0 ? 0
                      : xarg(velocity(edge, to) * xconj(velocity(edge, from))) / xmodulus(chord);
}

/* The length of the chords through the marks, from the spline's start to its parameter t. */
static XReal length_up_to(const Spline *spline, XReal t) {
    const SplineMark *mark = mark_after(spline, t) - 1;
    if (t == mark[0].t || t == mark[1].t)
        return mark[t != mark->t].along;
    return mark->along + xmodulus(spline_point(spline, t, NULL) - mark->z);
}

static XReal length(const Edge *edge, XReal t0, XReal t1) {
    const Spline *spline = edge->spline;
    XReal from = edge->begin + t0, to = edge->begin + t1;
    if (mark_after(spline, from) == mark_after(spline, to))
        return xmodulus(edge_chord(edge, t0, t1));
    return (length_up_to(spline, to) - length_up_to(spline, from)) * modulus(edge->place.a);
}

/* A spline is the same only as itself. */
static uint64_t signature(const Edge *edge, uint64_t hash) {
    return fingerprint_real(hash + (uintptr_t)edge->spline, edge->begin);
}

static void move(Edge *edge, const Similarity *s) {
    edge->place = similarity_compose(s, &edge->place);
}

/* A narrow feature may lie between the points that a chart was fitted to, but it has marks of its
 * own. So the chart must pass through each mark in its stretch. `anchor` is in the spline's frame.
 */
static bool passes_marks(const Edge *edge, const Chart *chart, XComplex anchor) {
    XReal begin = edge->begin + chart->t_anchor, end = begin + chart->t_span;
    double allowed = MARK_NOISES * edge->spline->noise * modulus(edge->place.a);
    const SplineMark *last = mark_after(edge->spline, xfmax(begin, end));
    for (const SplineMark *m = mark_after(edge->spline, xfmin(begin, end)); m < last; m++) {
        Complex offset = chart_offset(chart, (m->t - begin) / chart->t_span);
        if (modulus(offset - similarity_turn(&edge->place, m->z - anchor)) > allowed)
            return false;
    }
    return true;
}

/* A polynomial through offsets from the anchor. Those of an ellipse are known to a few of their own
 * roundings. */
static bool chart(const Edge *edge, Chart *chart) {
    Complex offsets[CHART_TERMS + 1];
    Precise begin = {chart->t_anchor, chart->t_rest};
    PreciseComplex anchor = own_point(edge, begin);
    for (int j = 0; j <= CHART_TERMS; j++) {
        XReal step = chart->t_span * (1 + chebyshev_point(CHART_TERMS + 1, j)) / 2;
        PreciseComplex z = own_point(edge, precise_add(begin, precise(step)));
        offsets[j] = similarity_turn(&edge->place, cprecise_rounded(cprecise_sub(z, anchor)));
    }
    double noise = edge->spline->chart_noise * modulus(edge->place.a);
    if (edge->spline->axes != 0)
        noise = lesser(noise, noise * PRECISE_EPSILON / DBL_EPSILON +
                                  4 * DBL_EPSILON * modulus(offsets[CHART_TERMS]));
    return chart_fit(chart, offsets, noise) &&
           (!edge->sampled || passes_marks(edge, chart, anchor.value));
}

Edge spline_edge(const Spline *spline, double begin, double end) {
    static const EdgeKind kind = {placed_point, point,  velocity, curvature, length,   turns,
                                  crossing,     stride, move,     chart,     signature};
    PreciseComplex from = precise_point(spline, precise(begin)),
                   to = precise_point(spline, precise(end));
    return (Edge){&kind,
                  .noise = spline->noise,
                  .from = from.value,
                  .from_rest = from.rest,
                  .to = to.value,
                  .to_rest = to.rest,
                  .span = (XReal)end - begin,
                  .spline = spline,
                  .begin = begin,
                  .place = similarity_shift(0),
                  .sampled = spline->axes == 0};
}
