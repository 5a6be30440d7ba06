/* An edge is one smooth curve z(t), 0 <= t <= span. Each kind of curve fills in an EdgeKind; every
 * question about edges is answered from those few operations. */
#ifndef GFUN_GEOMETRY_CURVE_EDGE_H
#define GFUN_GEOMETRY_CURVE_EDGE_H

#include "geometry/curve/chart.h"
#include "geometry/curve/hull.h"
#include "geometry/curve/quadratic.h"
#include "numerics/roots.h"

#include <stdint.h>

/* The span of a ray: beyond every coordinate, so that geometry can treat it as a segment. */
#define RAY_SPAN 1e75

/* A computed parameter is off by at most this many roundings of the edge's span. */
enum { PARAMETER_ROUNDINGS = 16 };

typedef struct Edge Edge;

typedef struct EdgeKind {
    /* z(t). The second is just the value of the first, and in the wide build is much quicker. */
    PreciseComplex (*precise_point)(const Edge *edge, Precise t);
    XComplex (*point)(const Edge *edge, XReal t);
    XComplex (*velocity)(const Edge *edge, XReal t);
    /* Positive where the curve turns left. */
    XReal (*curvature)(const Edge *edge, XReal t);
    /* The length from t0 up to t1, to within 1%. */
    XReal (*length)(const Edge *edge, XReal t0, XReal t1);
    /* Visits, in order, the t strictly between t0 and t1 at which the quadratic is stationary. */
    void (*turns)(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1, Visit *visit,
                  void *context);
    /* The zero of a quadratic that is monotonic from t0 to t1 and changes sign. */
    XReal (*crossing)(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1);
    /* A step forward from t over which the curve is nearly straight. */
    XReal (*stride)(const Edge *edge, XReal t);
    /* Applies a similarity to the kind's own fields. */
    void (*move)(Edge *edge, const Similarity *s);
    /* Completes a chart whose anchor and range are set; false if that is too long for one. */
    bool (*chart)(const Edge *edge, Chart *chart);
    /* Stirs the kind's own fields into a hash. Edges with the same ends and hash are one curve. */
    uint64_t (*signature)(const Edge *edge, uint64_t hash);
} EdgeKind;

struct Edge {
    const EdgeKind *kind;
    int filled;   /* the side that belongs to the set: 1 left, -1 right, 0 neither */
    double noise; /* what the rounding of the user's numbers leaves unknown of its position */
    bool sampled; /* known from samples in double precision, not from a formula */
    Complex from_rest, to_rest; /* see precise.h */
    XComplex from, to;
    XReal span;
    union {
        struct { /* a circline: t is arc length, to a rounding */
            XComplex tangent;
            XReal curvature;
            Complex tangent_rest;
            double curvature_rest;
        };
        struct { /* a spline: t runs from `begin` in the spline's own parameter */
            const struct Spline *spline;
            double begin;
            Similarity place;
        };
    };
};

/* z(t), as in EdgeKind; at the ends, exactly `from` and `to`. */
PreciseComplex edge_precise_point(const Edge *edge, Precise t);
XComplex edge_point(const Edge *edge, XReal t);

/* z(t) to 64 bits or more, as quickly as the build allows. That is enough for every comparison with
 * the noise, which is some roundings of a double. */
static inline PreciseComplex edge_quick_point(const Edge *edge, XReal t) {
    return NARROW_BUILD ? edge_precise_point(edge, precise(t)) : cprecise(edge_point(edge, t));
}

/* z(t1) - z(t0), from points of 64 bits or more. */
XComplex edge_chord(const Edge *edge, XReal t0, XReal t1);

/* As in EdgeKind. */
XComplex edge_velocity(const Edge *edge, XReal t);
XReal edge_curvature(const Edge *edge, XReal t);
XReal edge_length(const Edge *edge, XReal t0, XReal t1);

Edge edge_moved(const Edge *edge, const Similarity *s);

/* Whether an edge ends where it starts. */
static inline bool edge_is_closed(const Edge *edge) {
    return edge->from == edge->to && (!NARROW_BUILD || edge->from_rest == edge->to_rest);
}

/* Puts the end of an edge on its start. */
static inline void edge_close(Edge *edge) {
    edge->to = edge->from;
    edge->to_rest = edge->from_rest;
}

static inline bool edge_is_ray(const Edge *edge) {
    return edge->span == RAY_SPAN;
}

/* The noise at the point z of an edge; along a ray it grows. */
static inline double edge_noise(const Edge *edge, XComplex z) {
    return edge_is_ray(edge) ? edge->noise + DBL_EPSILON * modulus(z - edge->from) : edge->noise;
}

/* How much a tolerance must grow from the start of an edge to its point z: 0, but along a ray. Two
 * points that are compared may each be off by twice their noise. */
static inline double edge_added_slack(const Edge *edge, XComplex z) {
    return 4 * (edge_noise(edge, z) - edge->noise);
}

/* How far from the curve that the user's numbers define an edge may have been put. The noise is a
 * few roundings of a double at the edge's size and place, and a formula adds as many precise
 * roundings. A sampled curve is off by the rounding of its samples, for which its noise allows
 * eight times over. */
static inline double edge_roundoff(const Edge *edge) {
    return edge->noise * (edge->sampled ? 0.125 : PRECISE_EPSILON / DBL_EPSILON);
}

/* A parameter well inside (t0, t1), at the given share of the way if the stretch is finite. */
XReal edge_between(const Edge *edge, XReal t0, XReal t1, double share);

/* The value of a quadratic at z(t), from that point in 64 bits or more. */
static inline XReal edge_value(const Edge *edge, const Quadratic *quadratic, XReal t) {
    return quadratic_value(quadratic, edge_quick_point(edge, t));
}

/* The least and the greatest value of a quadratic for t0 <= t <= t1, and where it takes them. */
typedef struct Range {
    XReal least, greatest, t_least, t_greatest;
} Range;

Range edge_range(const Edge *edge, const Quadratic *quadratic, XReal t0, XReal t1);

/* The same for the distance from z, which is a precise point or a plain one. */
Range edge_distances_from(const Edge *edge, PreciseComplex z, XReal t0, XReal t1);

static inline Range edge_distances(const Edge *edge, XComplex z, XReal t0, XReal t1) {
    return edge_distances_from(edge, cprecise(z), t0, t1);
}

/* A hull of the stretch from t0 to t1, laid along its chord. */
Hull edge_hull(const Edge *edge, XReal t0, XReal t1);

/* Visits, in order, the t from t0 to t1 at which the edge crosses or touches the zero set of a
 * quadratic. Values within `noise` count as zero, and a stretch of them as its ends. `crosses` is
 * false for those, and true where the quadratic passes from one side of the noise to the other. */
typedef void ZeroVisit(void *context, XReal t, bool crosses);
void edge_zeros(const Edge *edge, const Quadratic *quadratic, double noise, XReal t0, XReal t1,
                ZeroVisit *visit, void *context);

/* A crossing that edge_zeros found at t, to all the digits of a precise number. They matter where
 * the edge grazes the contour, and where it is long beside the distance of the crossing from 0. */
Precise edge_precise_crossing(const Edge *edge, const Quadratic *quadratic, XReal t);

/* A chart from t0, its anchor, to t1, in either direction; t0 may be the far end of a ray.
 * False if the stretch turns too much for one chart. */
bool edge_chart(const Edge *edge, Precise t0, Precise t1, Chart *chart);

#endif
