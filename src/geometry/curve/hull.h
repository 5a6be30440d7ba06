/* A bound on a set: it lies in both a turned rectangle and a disk with the same centre. */
#ifndef GFUN_GEOMETRY_CURVE_HULL_H
#define GFUN_GEOMETRY_CURVE_HULL_H

#include "geometry/curve/similarity.h"

typedef struct Hull {
    XComplex centre;
    Complex axis; /* of modulus 1 */
    double half_length, half_width, radius;
} Hull;

#define UNBOUNDED_HULL ((Hull){0, 1, INFINITY, INFINITY, INFINITY})

static inline bool hull_is_bounded(const Hull *hull) {
    return hull->radius < INFINITY;
}

/* Whether the set lies on one line, to rounding. */
static inline bool hull_is_flat(const Hull *hull) {
    return hull->half_width < 1e-14 * hull->half_length;
}

Hull hull_moved(const Hull *hull, const Similarity *s);
Hull hull_union(const Hull *a, const Hull *b);

/* No point of the set is nearer to z than hull_near or farther than hull_far. */
double hull_near(const Hull *hull, XComplex z);
double hull_far(const Hull *hull, XComplex z);

/* A bound on dot(direction, z - centre) over the set, for a direction of modulus 1. */
double hull_reach(const Hull *hull, Complex direction);

#endif
