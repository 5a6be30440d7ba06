/* The function dot(normal, z - at) - bend |z - at|^2 / 2, whose quadratic sets are concentric
 * circles or parallel lines. One question, where it turns or vanishes along an edge, gives nearest
 * points, bounds, and crossings with the capture circle and with other edges. */
#ifndef GFUN_GEOMETRY_CURVE_QUADRATIC_H
#define GFUN_GEOMETRY_CURVE_QUADRATIC_H

#include "base/number.h"

typedef struct Quadratic {
    XComplex at, normal;
    XReal bend;
} Quadratic;

static inline XComplex quadratic_gradient(const Quadratic *quadratic, XComplex z) {
    return quadratic->normal - quadratic->bend * (z - quadratic->at);
}

static inline XReal quadratic_value(const Quadratic *quadratic, XComplex z) {
    return xdot(quadratic->normal - quadratic->bend / 2 * (z - quadratic->at), z - quadratic->at);
}

/* Greatest at z, and falling with the distance from it. */
static inline Quadratic quadratic_about(XComplex z) {
    return (Quadratic){z, 0, 1};
}

/* Near the circle |z| = r, the depth inside it. */
static inline Quadratic quadratic_depth(XReal r) {
    return (Quadratic){r, -1, 1 / r};
}

#endif
