/* z(t) = from + T (exp(i k t) - 1) / (i k), for the tangent T and the curvature k. No formula uses
 * the centre, so a nearly straight arc is as accurate as a segment. */
#include "geometry/curve/circline.h"

#include "base/fingerprint.h"
#include "geometry/curve/direction.h"

/* A stride turns through this angle, which puts its chord within 1.3% of its length of the arc. */
static const double STRIDE_ANGLE = 0.1;

/* One chart turns through at most twice this, so its pole stays 0.7 of its length away. */
static const double WIDEST_HALF_ANGLE = 0.3 * PI;

/* An arc through three points that turns through less than twice the first of these is a segment,
 * to the rounding of the points. One that falls short of a whole turn by less than twice the second
 * has a radius of which the points fix fewer than seven digits, and is refused. */
static const double STRAIGHT_HALF_ANGLE = 1e-15, LEAST_HALF_GAP = 1e-9;

/* (exp(i k t) - 1) / (i k) = exp(i k t / 2) 2 sin(k t / 2) / k, in which nothing cancels. */
static ALWAYS_INLINE PreciseComplex precise_point(const Edge *edge, Precise t) {
    PreciseComplex from = {edge->from, edge->from_rest}, tangent = circline_tangent(edge);
    if (edge->curvature == 0)
        return cprecise_add(from, cprecise_times(tangent, t));
    Precise half_curvature = precise_mul(circline_curvature(edge), precise(0.5));
    PreciseComplex half = precise_cis(precise_mul(half_curvature, t));
    Precise chord = precise_div(cprecise_imag(half), half_curvature);
    return cprecise_add(from, cprecise_times(cprecise_mul(tangent, half), chord));
}

static XComplex point(const Edge *edge, XReal t) {
    return precise_point(edge, precise(t)).value;
}

static ALWAYS_INLINE PreciseComplex precise_velocity(const Edge *edge, XReal t) {
    if (edge->curvature == 0 || t == 0)
        return circline_tangent(edge);
    Precise angle = precise_mul(circline_curvature(edge), precise(t));
    return cprecise_mul(circline_tangent(edge), precise_cis(angle));
}

static XComplex velocity(const Edge *edge, XReal t) {
    return precise_velocity(edge, t).value;
}

static XReal curvature(const Edge *edge, XReal t) {
    (void)t;
    return edge->curvature;
}

static XReal length(const Edge *edge, XReal t0, XReal t1) {
    (void)edge;
    return t1 - t0;
}

/* The first two derivatives of a quadratic q along the edge. From them
 *     q(z(t + u)) = q(z(t)) + first sin(k u) / k + second (1 - cos(k u)) / k^2.
 * Both are small differences where the edge nearly follows a contour of q. */
typedef struct Derivatives {
    XReal first, second;
} Derivatives;

static Derivatives derivatives_at(const Edge *edge, const Quadratic *quadratic, XReal t) {
    PreciseComplex v = precise_velocity(edge, t);
    PreciseComplex gradient = quadratic_precise_gradient(quadratic, edge_quick_point(edge, t));
    Precise of_edge = precise_mul(circline_curvature(edge), cprecise_cross(v, gradient));
    Precise of_contour = precise_mul(quadratic->bend, cprecise_dot(v, v));
    return (Derivatives){cprecise_dot(v, gradient).value, precise_sub(of_edge, of_contour).value};
}

/* By that formula from t = 0, the quadratic is stationary where tan(k t) = -k first / second: once
 * on a line, and after every half turn on a circle. */
static void turns(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1, Visit *visit,
                  void *context) {
    Derivatives d = derivatives_at(edge, quadratic, 0);
    XReal k = edge->curvature, first = d.first, second = d.second;
    if (k == 0) {
        if (second != 0 && -first / second > t0 && -first / second < t1)
            visit(context, -first / second);
        return;
    }
    XReal half_turn = XPI / xfabs(k);
    XReal start = second != 0 ? xatan(-k * first / second) / k : half_turn / 2;
    for (int j = 0; start + j * half_turn < t1; j++)
        if (start + j * half_turn > t0)
            visit(context, start + j * half_turn);
}

/* In s = (2 / k) tan(k u / 2), that formula vanishes where a s^2 + b s + c = 0, with c = q(z(t)),
 * b = first and a = c k^2 / 4 + second / 2. It is taken from the end at which |q| is less, which
 * keeps the digits of a grazing crossing; signs are turned to make c positive and s run inwards. */
static XReal crossing(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1) {
    XReal at_t0 = edge_value(edge, quadratic, t0), k = edge->curvature;
    XReal at_t1 = t1 != RAY_SPAN ? edge_value(edge, quadratic, t1) : INFINITY;
    bool backwards = xfabs(at_t1) < xfabs(at_t0);
    XReal start = backwards ? t1 : t0, heading = backwards ? -1 : 1;
    XReal value = backwards ? at_t1 : at_t0, sign = value > 0 ? 1 : -1;
    if (value == 0)
        return start;
    Derivatives d = derivatives_at(edge, quadratic, start);
    XReal c = sign * value, b = sign * heading * d.first;
    XReal a = c * k * k / 4 + sign * d.second / 2;
    XReal s = 2 * c / (xsqrt(xfmax(b * b - 4 * a * c, 0)) - b); /* the least positive root */
    XReal t = start + heading * xfabs(k == 0 ? s : 2 * xatan(k * s / 2) / k);
    return xfmin(xfmax(t, t0), t1);
}

static XReal stride(const Edge *edge, XReal t) {
    (void)t;
    return edge->curvature == 0 ? edge->span : STRIDE_ANGLE / xfabs(edge->curvature);
}

/* The span is stored rounded, and yet z(span) must be the end of the edge. So the parameter is
 * stretched by that rounding, and the tangent and the curvature make up for it. */
static void set_course(Edge *edge, PreciseComplex tangent, Precise k, Precise span) {
    if (span.rest != 0) {
        Precise stretch = {1, span.rest / span.value};
        tangent = cprecise_times(tangent, stretch);
        k = precise_mul(k, stretch);
    }
    edge->span = span.value;
    edge->tangent = tangent.value;
    edge->tangent_rest = tangent.rest;
    edge->curvature = k.value;
    edge->curvature_rest = k.rest;
}

static void move(Edge *edge, const Similarity *s) {
    if (s->a == 1 && s->a_rest == 0 && !s->reflects)
        return;
    XReal scale = similarity_scale(s);
    set_course(edge,
               cprecise_over(similarity_precise_turn(s, circline_tangent(edge)), precise(scale)),
               precise_div(circline_curvature(edge), precise(s->reflects ? -scale : scale)),
               edge_is_ray(edge) ? precise(RAY_SPAN) : precise_two_product(edge->span, scale));
}

/* With h half the angle that the stretch turns through, F(s) = scale s / (1 - i s tan h). */
static bool chart(const Edge *edge, Chart *chart) {
    double half_angle = edge->curvature * chart->t_span / 2;
    if (fabs(half_angle) > WIDEST_HALF_ANGLE)
        return false;
    chart->form = CHART_MOBIUS;
    chart->bend = tan(half_angle);
    chart->scale = velocity(edge, chart->t_anchor) * chart->t_span *
                   (half_angle != 0 ? chart->bend / half_angle : 1);
    chart->horizon = fabs(chart->bend) > 1 / NO_HORIZON ? CMPLX(0, -1 / chart->bend) : NO_HORIZON;
    return true;
}

static uint64_t signature(const Edge *edge, uint64_t hash) {
    return fingerprint_real(fingerprint_precise(hash, circline_tangent(edge)), edge->curvature);
}

const EdgeKind circline_kind = {precise_point, point,  velocity, curvature, length,   turns,
                                crossing,      stride, move,     chart,     signature};

/* The noise is a rounding of each end, and of the bulge between them. */
static Edge circline(PreciseComplex from, PreciseComplex to, PreciseComplex tangent, Precise k,
                     Precise span) {
    double size = span.value == RAY_SPAN ? modulus(from.value) : modulus(to.value) + span.value / 2;
    Edge edge = {&circline_kind,     .noise = DBL_EPSILON * (modulus(from.value) + size),
                 .from = from.value, .from_rest = from.rest,
                 .to = to.value,     .to_rest = to.rest};
    set_course(&edge, tangent, k, span);
    return edge;
}

Edge circline_segment(XComplex a, XComplex b) {
    PreciseComplex chord = cprecise_sub(cprecise(b), cprecise(a));
    Precise span = precise(xmodulus(chord.value));
    return circline(cprecise(a), cprecise(b), cprecise_over(chord, span), precise(0), span);
}

Edge circline_ray(XComplex a, PreciseComplex direction) {
    PreciseComplex tangent = cprecise_over(direction, precise(xcabs(direction.value)));
    return circline(cprecise(a), cprecise(a + tangent.value * RAY_SPAN), tangent, precise(0),
                    precise(RAY_SPAN));
}

static PreciseComplex on_circle(XComplex centre, XReal radius, XReal angle) {
    return cprecise_add(cprecise(centre),
                        cprecise_times(direction_of_angle(angle), precise(radius)));
}

Edge circline_arc(XComplex centre, XReal radius, XReal from, XReal to) {
    Precise sweep = direction_sweep(from, to);
    PreciseComplex start = on_circle(centre, radius, from);
    Edge edge =
        circline(start, sweep.value >= 2 * XPI ? start : on_circle(centre, radius, to),
                 cprecise_left(direction_of_angle(from)), precise_div(precise(1), precise(radius)),
                 precise_mul(precise(radius), sweep));
    edge.noise = 2 * DBL_EPSILON * (modulus(centre) + radius);
    return edge;
}

/* If the path a, through, b turns by the angle h, the arc turns by 2 h. It leaves a at the angle -h
 * to its chord, and has the curvature 2 sin(h) / |b - a|. */
bool circline_through(XComplex a, XComplex through, XComplex b, Edge *edge) {
    PreciseComplex turn = cprecise_mul(cprecise_sub(cprecise(b), cprecise(through)),
                                       cprecise_conj(cprecise_sub(cprecise(through), cprecise(a))));
    Precise half = cprecise_arg(turn);
    if (turn.value == 0 || xfabs(half.value) > XPI - LEAST_HALF_GAP)
        return false;
    *edge = circline_segment(a, b);
    if (xfabs(half.value) > STRAIGHT_HALF_ANGLE) {
        PreciseComplex lean = precise_cis(half);
        Precise k = precise_div(cprecise_imag(lean), precise(edge->span / 2));
        *edge = circline(cprecise(a), cprecise(b),
                         cprecise_mul(circline_tangent(edge), cprecise_conj(lean)), k,
                         precise_div(precise_add(half, half), k));
    }
    return true;
}
