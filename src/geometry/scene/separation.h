/* How fast a series on a hull converges. A flat hull is taken as a slit and any other as a disk;
 * w(z) maps its outside onto |w| > 1. The separation of a point is |w|: a series of order p meets
 * what lies there with an error like |w|^-p. */
#ifndef GFUN_GEOMETRY_SCENE_SEPARATION_H
#define GFUN_GEOMETRY_SCENE_SEPARATION_H

#include "geometry/set/node.h"

/* The ellipse with foci -1 and 1 and this semi-major axis is |w| = separation_of_ellipse(axis). */
static inline double separation_of_ellipse(double semi_axis) {
    return semi_axis > 1 ? semi_axis + sqrt((semi_axis - 1) * (semi_axis + 1)) : 1;
}

static inline double separation_from_interval(Complex x) {
    return separation_of_ellipse((modulus(x - 1) + modulus(x + 1)) / 2);
}

double separation_of_point(const Hull *hull, XComplex z);

/* The point at which w = separation exp(i angle). */
XComplex separation_point(const Hull *hull, double separation, double angle);

/* The separation of the hull's own mirror image in the circle |z| = r. */
double separation_of_mirror(const Hull *hull, double r);

/* The least of `separation` and a lower estimate of the separation of what a set has within |z| <
 * r. */
double separation_of_set(const Hull *hull, const Placed *set, double r, double separation);

#endif
