/* Parts that follow a smooth function: the user's curves, and ellipses. */
#include "geometry/curve/direction.h"
#include "geometry/curve/spline_crossing.h"
#include "geometry/curve/spline_marks.h"
#include "geometry/set/part.h"

/* Each loop and each break makes an edge, and the scene compares edges in pairs. */
enum { MAX_LOOPS = 256, MAX_BREAKS = 10000 };

/* The fingerprint is taken of this many samples. Checkpoints depend on the number. */
enum { PRINTED_POINTS = 1021 };

/* The ends of a closed curve may miss each other by this many times their noise. */
enum { GAP_NOISES = 16 };

/* Breaks must be this far apart, so that there are doubles enough between them for a fit. */
static const double LEAST_BREAK_GAP = 1e-11;

/* The tip of a thinner ellipse has a radius, b^2 / a, of only a few thousand roundings. */
static const double THINNEST_ELLIPSE = 1e-6;

static bool check_breaks(const SampledCurve *curve, Error *err) {
    const double *breaks = curve->breaks;
    if (curve->break_count > MAX_BREAKS)
        return FAIL(err, "there are %zu breaks, and the limit is %d", curve->break_count,
                    MAX_BREAKS);
    for (size_t k = 0; k < curve->break_count; k++) {
        if (!(breaks[k] >= LEAST_BREAK_GAP && breaks[k] <= 1 - LEAST_BREAK_GAP))
            return FAIL(err,
                        "the break at t = %.15g must lie between 0 and 1, at least %g from each",
                        breaks[k], LEAST_BREAK_GAP);
        if (k > 0 && breaks[k] < breaks[k - 1] + LEAST_BREAK_GAP)
            return FAIL(err, "the breaks must increase, by at least %g, and %.15g follows %.15g",
                        LEAST_BREAK_GAP, breaks[k], breaks[k - 1]);
    }
    return true;
}

/* A part with the splines of a curve, and room for one edge. */
static Part *fitted_part(const char *name, const SampledCurve *curve, Error *err) {
    Part *part = part_begin(name, 1, err);
    if (!part)
        return NULL;
    part->splines = NEW(Spline, curve->break_count + 1, err);
    part->spline_count = part->splines ? curve->break_count + 1 : 0;
    if (part->splines && spline_fit(part->splines, curve, err))
        return part;
    part_free(part);
    return NULL;
}

typedef ARRAY(Edge) Edges;

/* Appends the stretch of a spline between two marks. It is cut at its seams, where the solvers
 * should have a vertex. */
static bool add_stretch(Edges *edges, const Spline *spline, double begin, double end, Error *err) {
    size_t k = (size_t)(spline_span(spline, begin) - spline->spans.at) + 1;
    for (; k < spline->spans.n && spline->spans.at[k].begin < end; k++) {
        if (!spline_has_seam(spline, k))
            continue;
        if (!PUSH(edges, err, spline_edge(spline, begin, spline->spans.at[k].begin)))
            return false;
        begin = spline->spans.at[k].begin;
    }
    return PUSH(edges, err, spline_edge(spline, begin, end));
}

/* An edge never meets itself, so a spline of an open curve is cut inside each of its loops. *loops
 * counts those of the whole curve. */
static bool add_open_spline(Edges *edges, const Spline *spline, int *loops, Error *err) {
    const SplineMark *marks = spline->marks.at;
    size_t first = 0, last = spline->marks.n - 1, loop[2];
    while (marks_find_loop(marks, first, last, NULL, NULL, loop)) {
        size_t cut = (loop[0] + loop[1] + 1) / 2;
        if (++*loops >= MAX_LOOPS)
            return FAIL(err, "the curve has more than %d loops, by t = %.3g", MAX_LOOPS,
                        spline_user_parameter(spline, marks[cut].t));
        if (!add_stretch(edges, spline, marks[first].t, marks[cut].t, err))
            return false;
        first = cut;
    }
    return add_stretch(edges, spline, marks[first].t, 1, err);
}

/* Two splines that meet are each within their noise of the point, and must agree on it exactly. */
static void join_edges(Edge *edge, const Edge *next) {
    edge->to = next->from;
    edge->to_rest = next->from_rest;
}

static bool make_edges(Part *part, bool closed, Error *err) {
    Edges edges = {part->edges, 0, 1};
    int loops = 0;
    bool ok = true;
    for (size_t k = 0; ok && k < part->spline_count; k++)
        ok = closed ? add_stretch(&edges, &part->splines[k], 0, 1, err)
                    : add_open_spline(&edges, &part->splines[k], &loops, err);
    part->edges = edges.at;
    part->count = edges.n;
    for (size_t k = 1; k < part->count; k++)
        join_edges(&part->edges[k - 1], &part->edges[k]);
    return ok;
}

/* The filled side is the left if the area is positive. */
static bool close_curve(Part *part, Error *err) {
    Edge *first = part->edges, *last = first + part->count - 1;
    double gap = xmodulus(last->to - first->from), area = 0;
    if (gap > GAP_NOISES * greater(first->noise, last->noise))
        return FAIL(err, "the curve is called closed, but its ends miss by a gap of %.3g", gap);
    join_edges(last, first);
    for (size_t k = 0; k < part->spline_count; k++)
        area += spline_swept_area(&part->splines[k], first->from);
    for (size_t k = 0; k < part->count; k++)
        part->edges[k].filled = area > 0 ? 1 : -1;
    return spline_check_simple(part->splines, part->spline_count, err);
}

static bool sign_point(Part *part, const SampledCurve *curve, double t, Error *err) {
    Complex z;
    if (!curve->f(curve->context, t, &z, err))
        return false;
    part->print = fingerprint_point(part->print, z);
    return true;
}

/* The fingerprint has samples of its own, since the fit is free to change where it looks. Breaks
 * may mark a feature that falls between those, so f is read at each and half-way from the one
 * before. */
static bool sign_curve(Part *part, const SampledCurve *curve, bool closed, Error *err) {
    bool ok = true;
    part->print = FINGERPRINT("curve", closed);
    for (int k = 0; ok && k < PRINTED_POINTS; k++)
        ok = sign_point(part, curve, (k + 0.5) / PRINTED_POINTS, err);
    for (size_t k = 0; ok && k < curve->break_count; k++) {
        const double *t = part->splines[k].user_ends;
        part->print = fingerprint_real(part->print, t[1]);
        ok = sign_point(part, curve, t[1], err) && sign_point(part, curve, (t[0] + t[1]) / 2, err);
    }
    return ok;
}

Part *part_curve(const SampledCurve *curve, bool closed, Error *err) {
    Part *part = check_breaks(curve, err) ? fitted_part("curve", curve, err) : NULL;
    if (part && sign_curve(part, curve, closed, err) && make_edges(part, closed, err) &&
        (!closed || close_curve(part, err)))
        return part_finish(part, err);
    part_free(part);
    return NULL;
}

static bool ellipse_at(void *axes, double t, Complex *z, Error *err) {
    const double *half = axes;
    XComplex unit = xcis(2 * XPI * t);
    (void)err;
    *z = CMPLX(half[0] * xreal(unit), half[1] * ximag(unit));
    return true;
}

Part *part_ellipse(Complex centre, double a, double b, double angle, Error *err) {
    if (lesser(a, b) < 1 / MAX_COORDINATE || lesser(a, b) < THINNEST_ELLIPSE * greater(a, b)) {
        error_set(err,
                  lesser(a, b) > 0 ? "the semi-axes a = %g and b = %g are too small, or more than "
                                     "1e6 to 1 (use a slit)"
                                   : "the semi-axes a = %g and b = %g must be positive",
                  a, b);
        return NULL;
    }
    SampledCurve curve = {ellipse_at, (double[]){a, b}, .is_regular = true};
    Part *part = fitted_part("ellipse", &curve, err);
    if (!part)
        return NULL;
    part->splines->axes = CMPLX(a, b);
    Edge edge = spline_edge(part->splines, 0, 1); /* about 0, so a small one keeps its digits */
    edge_close(&edge);
    edge.filled = 1;
    Similarity place = similarity_of_precise(direction_of_angle(angle), cprecise(centre), false);
    part->edges[0] = edge_moved(&edge, &place);
    part->print = FINGERPRINT("ellipse", centre, a, b, angle);
    return part_finish(part, err);
}
