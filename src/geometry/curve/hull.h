/* A bound on a set: it lies in both a turned rectangle and a disk with the same centre. */
#ifndef GFUN_GEOMETRY_CURVE_HULL_H
#define GFUN_GEOMETRY_CURVE_HULL_H

#include "geometry/curve/similarity.h"

typedef struct Hull {
    XComplex centre;
    Complex axis; /* of modulus 1 */
    double half_length, half_width, radius;
    Complex
        centre_rest; /* see precise.h; 64 bits are enough for a bound, so the wide build has 0 */
} Hull;

#define UNBOUNDED_HULL ((Hull){0, 1, INFINITY, INFINITY, INFINITY, 0})

/* Joining the hulls of collinear parts adds a few roundings to the width at each of up to some
 * thirty levels of a tree. A hull this slim is still taken as a segment. */
#define FLAT_ASPECT 1e-14

static inline Hull hull_of_disk(PreciseComplex centre, double radius) {
    return (Hull){centre.value, 1, radius, radius, radius, centre.rest};
}

static inline PreciseComplex hull_centre(const Hull *hull) {
    return (PreciseComplex){hull->centre, hull->centre_rest};
}

/* z less the centre. It keeps its digits however small the hull is for its distance from 0. */
static inline Complex hull_offset(const Hull *hull, PreciseComplex z) {
    return cprecise_sub(z, hull_centre(hull)).value;
}

static inline bool hull_is_bounded(const Hull *hull) {
    return hull->radius < INFINITY;
}

/* Whether the set lies on one line, to rounding. */
static inline bool hull_is_flat(const Hull *hull) {
    return hull->half_width < FLAT_ASPECT * hull->half_length;
}

/* The map that takes the unit disk to the hull's disk, and 1 to the end of its axis. */
static inline Similarity hull_frame(const Hull *hull) {
    return similarity_of_precise(cprecise(hull->axis * hull->radius), hull_centre(hull), false);
}

Hull hull_moved(const Hull *hull, const Similarity *s);
Hull hull_union(const Hull *a, const Hull *b);

/* A hull of the union of some bounded hulls, which `loose` also holds. It is `loose` itself unless
 * there is a clearly smaller one. */
Hull hull_tightened(const Hull *loose, const Hull *members, int count);

/* No point of the set is nearer to z than hull_near or farther than hull_far. */
double hull_near(const Hull *hull, XComplex z);
double hull_far(const Hull *hull, XComplex z);

/* hull_near, for a point that is known precisely, such as the centre of another hull. */
double hull_near_point(const Hull *hull, PreciseComplex z);

/* Whether the sets in two hulls are surely more than `margin` apart. */
bool hull_apart(const Hull *a, const Hull *b, double margin);

/* A bound on dot(direction, z - centre) over the set, for a direction of modulus 1. */
double hull_reach(const Hull *hull, Complex direction);

#endif
