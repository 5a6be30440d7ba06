#include "geometry/curve/edge.h"

PreciseComplex edge_precise_point(const Edge *edge, Precise t) {
    bool whole = t.rest == 0;
    if (t.value == 0 && whole)
        return (PreciseComplex){edge->from, edge->from_rest};
    if (t.value == edge->span && whole)
        return (PreciseComplex){edge->to, edge->to_rest};
    return edge->kind->precise_point(edge, t);
}

XComplex edge_point(const Edge *edge, XReal t) {
    return t == 0 ? edge->from : t == edge->span ? edge->to : edge->kind->point(edge, t);
}

XComplex edge_chord(const Edge *edge, XReal t0, XReal t1) {
    return cprecise_sub(edge_quick_point(edge, t1), edge_quick_point(edge, t0)).value;
}

XComplex edge_velocity(const Edge *edge, XReal t) {
    return edge->kind->velocity(edge, t);
}

XReal edge_curvature(const Edge *edge, XReal t) {
    return edge->kind->curvature(edge, t);
}

XReal edge_length(const Edge *edge, XReal t0, XReal t1) {
    return edge->kind->length(edge, t0, t1);
}

Edge edge_moved(const Edge *edge, const Similarity *s) {
    Edge moved = *edge;
    PreciseComplex from =
        similarity_precise_apply(s, (PreciseComplex){edge->from, edge->from_rest});
    PreciseComplex to = similarity_precise_apply(s, (PreciseComplex){edge->to, edge->to_rest});
    moved.from = from.value;
    moved.from_rest = from.rest;
    moved.to = to.value;
    moved.to_rest = to.rest;
    moved.filled = s->reflects ? -edge->filled : edge->filled;
    moved.noise = edge->noise * modulus(s->a) + DBL_EPSILON * modulus(s->b);
    edge->kind->move(&moved, s);
    return moved;
}

/* A ray is taken to end well beyond t0 and beyond the size of its own coordinates, which is
 * noise / DBL_EPSILON. */
XReal edge_between(const Edge *edge, XReal t0, XReal t1, double share) {
    if (t1 == RAY_SPAN)
        t1 = 2 * t0 + 2 * edge->noise / DBL_EPSILON + 1 / MAX_COORDINATE;
    return t0 + share * (t1 - t0);
}

typedef struct RangeSearch {
    const Edge *edge;
    const Quadratic *quadratic;
    Range range;
} RangeSearch;

static void widen_range(void *context, XReal t) {
    RangeSearch *search = context;
    Range *range = &search->range;
    XReal value = edge_value(search->edge, search->quadratic, t);
    if (value < range->least) {
        range->least = value;
        range->t_least = t;
    }
    if (value > range->greatest) {
        range->greatest = value;
        range->t_greatest = t;
    }
}

Range edge_range(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1) {
    RangeSearch search = {edge, quadratic, {INFINITY, -INFINITY, t0, t0}};
    widen_range(&search, t0);
    widen_range(&search, t1);
    edge->kind->turns(edge, quadratic, t0, t1, widen_range, &search);
    return search.range;
}

/* The distance from z to the tangent at t. */
static XReal distance_across(const Edge *edge, PreciseComplex z, XReal t) {
    XComplex velocity = edge_velocity(edge, t);
    XComplex way = cprecise_sub(z, edge_quick_point(edge, t)).value;
    return xfabs(xcross(velocity, way)) / xmodulus(velocity);
}

/* The rounding of t moves the nearest point along the edge. If z is all but on the edge, that is
 * most of the distance found, so the distance is then measured across the edge. */
Range edge_distances_from(const Edge *edge, PreciseComplex z, XReal t0, XReal t1) {
    Quadratic quadratic = quadratic_about(0);
    quadratic.at = z;
    Range values = edge_range(edge, &quadratic, t0, t1);
    Range range = {xsqrt(xfabs(2 * values.greatest)), xsqrt(xfabs(2 * values.least)),
                   values.t_greatest, values.t_least};
    if (range.t_least > t0 && range.t_least < t1 &&
        range.least < PARAMETER_ROUNDINGS * XEPSILON / DBL_EPSILON * edge_noise(edge, z.value))
        range.least = xfmin(range.least, distance_across(edge, z, range.t_least));
    return range;
}

Hull edge_hull(const Edge *edge, XReal t0, XReal t1) {
    if (t1 == RAY_SPAN)
        return UNBOUNDED_HULL;
    /* Measured from its own start, an edge keeps its size however small and far away it is. */
    PreciseComplex start = edge_precise_point(edge, precise(0));
    Similarity home = similarity_centring(start);
    Edge local = edge_moved(edge, &home);
    Complex chord = edge_point(&local, t1) - edge_point(&local, t0);
    Complex axis = norm2(chord) > 0 ? chord / modulus(chord) : 1;
    Quadratic along = quadratic_height(0, axis), across = quadratic_height(0, I * axis);
    Range x = edge_range(&local, &along, t0, t1), y = edge_range(&local, &across, t0, t1);
    XComplex middle = axis * XCMPLX(x.least + x.greatest, y.least + y.greatest) / 2;
    PreciseComplex centre = cprecise_add(start, cprecise(middle));
    return (Hull){centre.value,
                  axis,
                  (x.greatest - x.least) / 2,
                  (y.greatest - y.least) / 2,
                  edge_distances(&local, middle, t0, t1).greatest,
                  NARROW_BUILD ? centre.rest : 0};
}

/* The search passes the ends of a stretch and the points between at which the quadratic is
 * stationary: its stations. */
typedef struct ZeroSearch {
    const Edge *edge;
    const Quadratic *quadratic;
    double noise;
    ZeroVisit *visit;
    void *context;
    XReal t;   /* the last station */
    int sign;  /* of the quadratic there; 0 within the noise */
    int zeros; /* the number of stations in a row, up to that one, at which the sign was 0 */
} ZeroSearch;

/* The quadratic is monotonic from the last station to this one. */
static void pass_station(void *context, XReal t) {
    ZeroSearch *s = context;
    PreciseComplex z = edge_quick_point(s->edge, t);
    XReal value = quadratic_value(s->quadratic, z);
    double noise = s->noise + edge_added_slack(s->edge, z.value);
    int sign = value > noise ? 1 : value < -noise ? -1 : 0;
    if (sign == 0 && s->zeros == 0 && t != RAY_SPAN)
        s->visit(s->context, t, false);
    else if (sign != 0 && s->zeros > 1)
        s->visit(s->context, s->t, false);
    else if (sign * s->sign < 0)
        s->visit(s->context, s->edge->kind->crossing(s->edge, s->quadratic, s->t, t), true);
    s->zeros = sign ? 0 : s->zeros + 1;
    s->sign = sign;
    s->t = t;
}

void edge_zeros(const Edge *edge, const Quadratic *quadratic, double noise, XReal t0, XReal t1,
                ZeroVisit *visit, void *context) {
    ZeroSearch search = {edge, quadratic, noise, visit, context, t0, 0, 0};
    pass_station(&search, t0);
    edge->kind->turns(edge, quadratic, t0, t1, pass_station, &search);
    pass_station(&search, t1);
    if (search.zeros > 1 && t1 != RAY_SPAN)
        visit(context, t1, false);
}

/* Newton's method. A step takes the error e to e^2 / c, where c is half the chord that the contour
 * cuts off the edge. One step mostly does; a few are needed where c is only some hundreds of e. */
Precise edge_precise_crossing(const Edge *edge, const Quadratic *quadratic, XReal t) {
    enum { MOST_STEPS = 5 };
    Precise zero = precise(t);
    for (int step = 0; KEEPS_REST && step < MOST_STEPS; step++) {
        PreciseComplex z = edge_precise_point(edge, zero);
        XReal value = precise_rounded(quadratic_precise_value(quadratic, z));
        XReal slope =
            xdot(quadratic_precise_gradient(quadratic, z).value, edge_velocity(edge, zero.value));
        if (slope == 0 || xfabs(value) <= PRECISE_EPSILON * xmodulus(z.value))
            break;
        zero = precise_two_sum(zero.value, zero.rest - value / slope);
    }
    return zero;
}

bool edge_chart(const Edge *edge, Precise t0, Precise t1, Chart *chart) {
    bool infinite = t0.value == RAY_SPAN;
    Precise t = infinite ? t1 : t0;
    PreciseComplex anchor = edge_precise_point(edge, t);
    chart->anchor = anchor.value;
    chart->anchor_rest = anchor.rest;
    chart->t_anchor = t.value;
    chart->t_rest = t.rest;
    if (!infinite) {
        chart->t_span = precise_rounded(precise_sub(t1, t0));
        return edge->kind->chart(edge, chart);
    }
    chart->form = CHART_INFINITE;
    chart->t_span = xmodulus(anchor.value); /* s = 1/2 lies as far again from 0 as the anchor */
    chart->scale = chart->t_span * edge->tangent;
    chart->bend = 0;
    chart->horizon = NO_HORIZON;
    return true;
}
