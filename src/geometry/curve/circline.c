/* z(t) = from + tangent (exp(i k t) - 1) / (i k), for the curvature k. No formula uses the centre,
 * so a nearly straight arc is as accurate as a segment. */
#include "geometry/curve/circline.h"

static XComplex point(const Edge *edge, XReal t) {
    if (edge->curvature == 0)
        return edge->from + edge->tangent * t;
    XComplex half = xcis(edge->curvature * t / 2);
    return edge->from + edge->tangent * half * (2 * ximag(half) / edge->curvature);
}

static XComplex velocity(const Edge *edge, XReal t) {
    return edge->curvature == 0 || t == 0 ? edge->tangent
                                          : edge->tangent * xcis(edge->curvature * t);
}

/* With m the quadratic's gradient at the start in the frame of the tangent, the quadratic is
 * stationary where tan(k t) = k Re m / (bend - k Im m). */
static void turns(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1, Visit *visit,
                  void *context) {
    XComplex m = quadratic_gradient(quadratic, edge->from) * xconj(edge->tangent);
    XReal k = edge->curvature, below = quadratic->bend - k * ximag(m);
    if (k == 0) {
        if (below != 0 && xreal(m) / below > t0 && xreal(m) / below < t1)
            visit(context, xreal(m) / below);
        return;
    }
    XReal half_turn = XPI / xfabs(k);
    XReal first = below != 0 ? xatan(k * xreal(m) / below) / k : half_turn / 2;
    for (int j = 0; first + j * half_turn < t1; j++)
        if (first + j * half_turn > t0)
            visit(context, first + j * half_turn);
}

/* In s = (2 / k) tan(k (t - t0) / 2) the equation is a quadratic; its least positive root. */
static XReal crossing(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1) {
    XComplex z = edge_point(edge, t0);
    XReal c = quadratic_value(quadratic, z), k = edge->curvature, heading = 1;
    if (t1 != RAY_SPAN && xfabs(quadratic_value(quadratic, edge_point(edge, t1))) < xfabs(c)) {
        z = edge_point(edge, t1); /* the nearer end keeps the digits of a grazing crossing */
        c = quadratic_value(quadratic, z);
        heading = -1;
    }
    XReal start = heading > 0 ? t0 : t1, sign = c > 0 ? 1 : -1;
    XComplex m = quadratic_gradient(quadratic, z) * xconj(velocity(edge, start));
    XReal a = sign * (c * k * k / 4 + (k * ximag(m) - quadratic->bend) / 2);
    XReal b = sign * heading * xreal(m);
    XReal s = 2 * sign * c / (xsqrt(xfmax(b * b - 4 * a * sign * c, 0)) - b);
    XReal t = start + heading * xfabs(k == 0 ? s : 2 * xatan(k * s / 2) / k);
    return xfmin(xfmax(t, t0), t1);
}

static XReal stride(const Edge *edge, XReal t) {
    (void)t;
    return edge->curvature == 0 ? edge->span : 0.1L / xfabs(edge->curvature);
}

static void move(Edge *edge, const Similarity *s) {
    XReal scale = similarity_scale(s);
    edge->tangent = similarity_turn(s, edge->tangent) / scale;
    edge->curvature /= s->reflects ? -scale : scale;
    if (!edge_is_ray(edge))
        edge->span *= scale;
}

static bool chart(const Edge *edge, Chart *chart) {
    double half_angle = edge->curvature * chart->t_span / 2;
    if (fabs(half_angle) > 0.3 * PI)
        return false;
    chart->form = CHART_MOBIUS;
    chart->bend = tan(half_angle);
    chart->scale = velocity(edge, chart->t_anchor) * chart->t_span *
                   (half_angle != 0 ? chart->bend / half_angle : 1);
    chart->horizon = fabs(chart->bend) > 1e-6 ? CMPLX(0, -1 / chart->bend) : 1e6;
    return true;
}

const EdgeKind circline_kind = {point, velocity, turns, crossing, stride, move, chart};

static Edge circline(XComplex from, XComplex to, XComplex tangent, XReal curvature, XReal span) {
    double size = span == RAY_SPAN ? modulus(from) : modulus(to) + span / 2;
    return (Edge){&circline_kind,        .noise = DBL_EPSILON * (modulus(from) + size),
                  .from = from,          .to = to,
                  .span = span,          .tangent = tangent,
                  .curvature = curvature};
}

Edge circline_segment(XComplex a, XComplex b) {
    XReal length = xmodulus(b - a);
    return circline(a, b, (b - a) / length, 0, length);
}

Edge circline_ray(XComplex a, XComplex direction) {
    XComplex tangent = direction / xmodulus(direction);
    return circline(a, a + tangent * RAY_SPAN, tangent, 0, RAY_SPAN);
}

Edge circline_arc(XComplex centre, XReal radius, XReal start, XReal sweep) {
    XComplex outward = start == 0 ? 1 : xcis(start), from = centre + radius * outward;
    XComplex to = sweep >= 2 * XPI ? from : centre + radius * xcis(start + sweep);
    Edge edge = circline(from, to, I * outward, 1 / radius, radius * sweep);
    edge.noise = 2 * DBL_EPSILON * (modulus(centre) + radius);
    return edge;
}

/* The arc turns through twice the angle by which the path a, through, b turns. */
bool circline_through(XComplex a, XComplex through, XComplex b, Edge *edge) {
    XComplex turn = (b - through) * xconj(through - a);
    XReal half = xarg(turn), chord = xmodulus(b - a);
    if (turn == 0 || xfabs(half) > XPI - 1e-9L)
        return false;
    *edge = circline_segment(a, b);
    if (xfabs(half) > 1e-15L) {
        XReal curvature = 2 * xsin(half) / chord;
        *edge = circline(a, b, edge->tangent * xcis(-half), curvature, 2 * half / curvature);
    }
    return true;
}
