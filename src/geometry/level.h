/* The function dot(normal, z - at) - bend |z - at|^2 / 2, whose level sets are concentric circles
 * or parallel lines. One question, where it turns or vanishes along an edge, gives nearest points,
 * bounds, and crossings with the capture circle and with other edges. */
#ifndef GFUN_GEOMETRY_LEVEL_H
#define GFUN_GEOMETRY_LEVEL_H

#include "base/number.h"

typedef struct Level {
    XComplex at, normal;
    XReal bend;
} Level;

static inline XComplex level_gradient(const Level *level, XComplex z) {
    return level->normal - level->bend * (z - level->at);
}

static inline XReal level_value(const Level *level, XComplex z) {
    return xdot(level->normal - level->bend / 2 * (z - level->at), z - level->at);
}

/* Greatest at z, and falling with the distance from it. */
static inline Level level_point(XComplex z) {
    return (Level){z, 0, 1};
}

/* Near the circle |z| = r, the depth inside it. */
static inline Level level_circle(XReal r) {
    return (Level){r, -1, 1 / r};
}

#endif
