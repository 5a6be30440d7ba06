/* Edges of constant curvature: segments, rays, arcs and circles. */
#ifndef GFUN_GEOMETRY_CURVE_CIRCLINE_H
#define GFUN_GEOMETRY_CURVE_CIRCLINE_H

#include "geometry/curve/edge.h"

extern const EdgeKind circline_kind;

Edge circline_segment(XComplex a, XComplex b);
Edge circline_ray(XComplex a, PreciseComplex direction);

/* Counter-clockwise between two angles, as direction_sweep has it; 0 and 2 pi give a circle. */
Edge circline_arc(XComplex centre, XReal radius, XReal from, XReal to);

/* From a to b through a third point. False if that lies on their line but not between them. */
bool circline_through(XComplex a, XComplex through, XComplex b, Edge *edge);

static inline bool edge_is_circline(const Edge *edge) {
    return edge->kind == &circline_kind;
}

static inline bool edge_is_segment(const Edge *edge) {
    return edge_is_circline(edge) && edge->curvature == 0 && !edge_is_ray(edge);
}

/* A whole circle, whose parameter may run on past its span. The ends of a very short arc may be one
 * point too, but it does not turn through nearly 2 pi. */
static inline bool edge_is_circle(const Edge *edge) {
    return edge_is_circline(edge) && edge->from == edge->to &&
           xfabs(edge->curvature) * edge->span > 6;
}

static inline PreciseComplex circline_tangent(const Edge *edge) {
    return (PreciseComplex){edge->tangent, edge->tangent_rest};
}

static inline Precise circline_curvature(const Edge *edge) {
    return (Precise){edge->curvature, edge->curvature_rest};
}

/* The centre of an arc; the second is the first, rounded. */
static inline PreciseComplex circline_precise_centre(const Edge *edge) {
    return cprecise_add(
        edge_precise_point(edge, precise(0)),
        cprecise_over(cprecise_left(circline_tangent(edge)), circline_curvature(edge)));
}

static inline XComplex circline_centre(const Edge *edge) {
    return circline_precise_centre(edge).value;
}

/* Near the edge's line or circle, the distance to its left. */
static inline Quadratic circline_quadratic(const Edge *edge) {
    return (Quadratic){edge_precise_point(edge, precise(0)), cprecise_left(circline_tangent(edge)),
                       circline_curvature(edge)};
}

#endif
