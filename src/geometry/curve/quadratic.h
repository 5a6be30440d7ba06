/* The function q(z) = dot(normal, z - at) - bend |z - at|^2 / 2. Its contours are concentric
 * circles, or parallel lines if the bend is 0. Where q is stationary along an edge, and where it
 * vanishes, are the two questions from which all others follow: nearest points, bounds, and
 * crossings with the capture circle and with other edges. */
#ifndef GFUN_GEOMETRY_CURVE_QUADRATIC_H
#define GFUN_GEOMETRY_CURVE_QUADRATIC_H

#include "base/precise.h"

typedef struct Quadratic {
    PreciseComplex at, normal;
    Precise bend;
} Quadratic;

/* normal - bend (z - at). */
static ALWAYS_INLINE PreciseComplex quadratic_precise_gradient(const Quadratic *q,
                                                               PreciseComplex z) {
    return cprecise_sub(q->normal, cprecise_times(cprecise_sub(z, q->at), q->bend));
}

static inline XComplex quadratic_gradient(const Quadratic *q, XComplex z) {
    return q->normal.value - q->bend.value * (z - q->at.value);
}

/* q(z) = dot(normal - bend (z - at) / 2, z - at). The second is the value of the first. */
static ALWAYS_INLINE Precise quadratic_precise_value(const Quadratic *q, PreciseComplex z) {
    PreciseComplex way = cprecise_sub(z, q->at);
    Precise half_bend = {q->bend.value / 2, q->bend.rest / 2};
    return cprecise_dot(cprecise_sub(q->normal, cprecise_times(way, half_bend)), way);
}

static inline XReal quadratic_value(const Quadratic *q, PreciseComplex z) {
    return quadratic_precise_value(q, z).value;
}

/* dot(direction, z - at): the height above `at` in a direction. */
static inline Quadratic quadratic_height(XComplex at, XComplex direction) {
    return (Quadratic){cprecise(at), cprecise(direction), precise(0)};
}

/* -|z - centre|^2 / 2, which is greatest at the centre and falls with the distance from it. */
static inline Quadratic quadratic_about(XComplex centre) {
    return (Quadratic){cprecise(centre), cprecise(0), precise(1)};
}

/* (r^2 - |z|^2) / (2 r), which near the circle |z| = r is the depth inside it. */
static inline Quadratic quadratic_depth(XReal r) {
    return (Quadratic){cprecise(r), cprecise(-1), precise_div(precise(1), precise(r))};
}

#endif
