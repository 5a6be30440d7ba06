/* Parts that follow a smooth function: the user's curves, and ellipses. */
#include "geometry/curve/direction.h"
#include "geometry/set/part.h"

enum { MAX_LOOPS = 256, PRINTED_POINTS = 1021 };

static bool close_curve(Part *part, Error *err) {
    const Spline *spline = &part->spline;
    const SplineMark *marks = spline->marks.at;
    size_t last = spline->marks.n - 1, loop[2];
    Edge edge = spline_edge(spline, 0, 1);
    double gap = xmodulus(edge.to - edge.from), area = 0;
    if (gap > 16 * spline->noise)
        return FAIL(err, "the curve is called closed, but its ends miss by a gap of %.3g", gap);
    if (spline_find_loop(spline, 0, last - 1, loop) || spline_find_loop(spline, 1, last, loop))
        return FAIL(err, "the closed curve crosses itself, near t = %.3g and t = %.3g",
                    marks[loop[0]].t, marks[loop[1]].t);
    for (size_t k = 1; k < last; k++)
        area += cross(marks[k].z - marks[0].z, marks[k + 1].z - marks[0].z);
    edge_close(&edge);
    edge.filled = area > 0 ? 1 : -1;
    part->edges[part->count++] = edge;
    return true;
}

/* An edge never meets itself, so an open curve is cut inside each of its loops. */
static bool cut_at_loops(Part *part, Error *err) {
    const Spline *spline = &part->spline;
    for (size_t first = 0, last = spline->marks.n - 1, loop[2]; first < last;) {
        size_t end =
            spline_find_loop(spline, first, last, loop) ? (loop[0] + loop[1] + 1) / 2 : last;
        if (part->count == MAX_LOOPS)
            return FAIL(err, "the curve has more than %d loops, by t = %.3g", MAX_LOOPS,
                        spline->marks.at[first].t);
        part->edges[part->count++] =
            spline_edge(spline, spline->marks.at[first].t, spline->marks.at[end].t);
        first = end;
    }
    return true;
}

/* From samples of its own, since the fit is free to change where it looks. */
static bool sign_curve(Part *part, CurveFunction *f, void *context, bool closed, Error *err) {
    part->print = FINGERPRINT("curve", closed);
    for (int k = 0; k < PRINTED_POINTS; k++) {
        Complex z;
        if (!f(context, (k + 0.5) / PRINTED_POINTS, &z, err))
            return false;
        part->print = fingerprint_point(part->print, z);
    }
    return true;
}

Part *part_curve(CurveFunction *f, void *context, bool closed, Error *err) {
    Part *part = part_begin("curve", closed ? 1 : MAX_LOOPS, err);
    if (!part)
        return NULL;
    part->count = 0;
    if (spline_fit(&part->spline, f, context, err) && sign_curve(part, f, context, closed, err) &&
        (closed ? close_curve(part, err) : cut_at_loops(part, err)))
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
    if (lesser(a, b) < 1 / MAX_COORDINATE || lesser(a, b) < 1e-6 * greater(a, b)) {
        error_set(err,
                  lesser(a, b) > 0 ? "the semi-axes a = %g and b = %g are too small, or more than "
                                     "1e6 to 1 (use a slit)"
                                   : "the semi-axes a = %g and b = %g must be positive",
                  a, b);
        return NULL;
    }
    Part *part = part_begin("ellipse", 1, err);
    if (!part || !spline_fit(&part->spline, ellipse_at, (double[]){a, b}, err)) {
        part_free(part);
        return NULL;
    }
    part->spline.axes = CMPLX(a, b);
    Edge edge = spline_edge(&part->spline, 0, 1); /* about 0, so a small one keeps its digits */
    edge_close(&edge);
    edge.filled = 1;
    Similarity place = similarity_of_precise(direction_of_angle(angle), cprecise(centre), false);
    part->edges[0] = edge_moved(&edge, &place);
    part->print = FINGERPRINT("ellipse", centre, a, b, angle);
    return part_finish(part, err);
}
