/* Edges of constant curvature: segments, rays, arcs and circles. */
#ifndef GFUN_GEOMETRY_CURVE_CIRCLINE_H
#define GFUN_GEOMETRY_CURVE_CIRCLINE_H

#include "geometry/curve/edge.h"

extern const EdgeKind circline_kind;

Edge circline_segment(XComplex a, XComplex b);
Edge circline_ray(XComplex a, XComplex direction);

/* Counter-clockwise from the angle `start` through `sweep`; a whole circle if that is 2 pi. */
Edge circline_arc(XComplex centre, XReal radius, XReal start, XReal sweep);

/* From a to b through a third point. False if that lies on their line but not between them. */
bool circline_through(XComplex a, XComplex through, XComplex b, Edge *edge);

static inline bool edge_is_circline(const Edge *edge) {
    return edge->kind == &circline_kind;
}

static inline bool edge_is_segment(const Edge *edge) {
    return edge_is_circline(edge) && edge->curvature == 0 && !edge_is_ray(edge);
}

/* A whole circle, whose parameter may run on past its span. */
static inline bool edge_is_circle(const Edge *edge) {
    return edge_is_circline(edge) && edge->from == edge->to &&
           xfabs(edge->curvature) * edge->span > 6;
}

static inline XComplex circline_centre(const Edge *edge) {
    return edge->from + I * edge->tangent / edge->curvature;
}

/* Near the edge's line or circle, the distance to its left. */
static inline Quadratic circline_quadratic(const Edge *edge) {
    return (Quadratic){edge->from, I * edge->tangent, edge->curvature};
}

#endif
