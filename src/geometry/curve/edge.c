#include "geometry/curve/edge.h"

XComplex edge_point(const Edge *edge, XReal t) {
    return t == 0 ? edge->from : t == edge->span ? edge->to : edge->kind->point(edge, t);
}

XComplex edge_velocity(const Edge *edge, XReal t) {
    return edge->kind->velocity(edge, t);
}

Edge edge_moved(const Edge *edge, const Similarity *s) {
    Edge moved = *edge;
    moved.from = similarity_apply(s, edge->from);
    moved.to = similarity_apply(s, edge->to);
    moved.filled = s->reflects ? -edge->filled : edge->filled;
    moved.noise = edge->noise * modulus(s->a) + DBL_EPSILON * modulus(s->b);
    edge->kind->move(&moved, s);
    return moved;
}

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
    XReal value = quadratic_value(search->quadratic, edge_point(search->edge, t));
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

Range edge_distances(const Edge *edge, XComplex z, XReal t0, XReal t1) {
    Quadratic quadratic = quadratic_about(z);
    Range range = edge_range(edge, &quadratic, t0, t1);
    return (Range){xsqrt(xfabs(2 * range.greatest)), xsqrt(xfabs(2 * range.least)),
                   range.t_greatest, range.t_least};
}

Hull edge_hull(const Edge *edge, XReal t0, XReal t1) {
    if (t1 == RAY_SPAN)
        return UNBOUNDED_HULL;
    /* Measured from its own start, an edge keeps its size however small and far away it is. */
    Similarity home = similarity_shift(-edge->from);
    Edge local = edge_moved(edge, &home);
    Complex chord = edge_point(&local, t1) - edge_point(&local, t0);
    Complex axis = norm2(chord) > 0 ? chord / modulus(chord) : 1;
    Range x = edge_range(&local, &(Quadratic){0, axis, 0}, t0, t1);
    Range y = edge_range(&local, &(Quadratic){0, I * axis, 0}, t0, t1);
    XComplex centre = axis * XCMPLX(x.least + x.greatest, y.least + y.greatest) / 2;
    return (Hull){edge->from + centre, axis, (x.greatest - x.least) / 2, (y.greatest - y.least) / 2,
                  edge_distances(&local, centre, t0, t1).greatest};
}

typedef struct ZeroSearch {
    const Edge *edge;
    const Quadratic *quadratic;
    double noise;
    Visit *visit;
    void *context;
    XReal t;
    int sign, run; /* at t; `run` counts the zeros in a row */
} ZeroSearch;

/* The quadratic is monotonic from the last station to this one. */
static void pass_station(void *context, XReal t) {
    ZeroSearch *s = context;
    XComplex z = edge_point(s->edge, t);
    XReal value = quadratic_value(s->quadratic, z);
    double noise = s->noise + 4 * (edge_noise(s->edge, z) - s->edge->noise);
    int sign = value > noise ? 1 : value < -noise ? -1 : 0;
    if (sign == 0 && s->run == 0 && t != RAY_SPAN)
        s->visit(s->context, t);
    else if (sign != 0 && s->run > 1)
        s->visit(s->context, s->t);
    else if (sign * s->sign < 0)
        s->visit(s->context, s->edge->kind->crossing(s->edge, s->quadratic, s->t, t));
    s->run = sign ? 0 : s->run + 1;
    s->sign = sign;
    s->t = t;
}

void edge_zeros(const Edge *edge, const Quadratic *quadratic, double noise, XReal t0, XReal t1,
                Visit *visit, void *context) {
    ZeroSearch search = {edge, quadratic, noise, visit, context, t0, 0, 0};
    pass_station(&search, t0);
    edge->kind->turns(edge, quadratic, t0, t1, pass_station, &search);
    pass_station(&search, t1);
    if (search.run > 1 && t1 != RAY_SPAN)
        visit(context, t1);
}

bool edge_chart(const Edge *edge, XReal t0, XReal t1, Chart *chart) {
    if (t0 == RAY_SPAN) { /* s = 1/2 lies as far again from the origin as the anchor */
        XComplex anchor = edge_point(edge, t1);
        XReal reach = xmodulus(anchor);
        *chart = (Chart){CHART_INFINITE,
                         .anchor = anchor,
                         .t_anchor = t1,
                         .t_span = reach,
                         .scale = reach * edge->tangent,
                         .horizon = 1e6};
        return true;
    }
    chart->anchor = edge_point(edge, t0);
    chart->t_anchor = t0;
    chart->t_span = t1 - t0;
    return edge->kind->chart(edge, chart);
}
