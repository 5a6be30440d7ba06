/* How fast a series on a hull converges. A flat hull is taken as a slit and any other as a disk,
 * and w(z) maps the outside of that conformally onto |w| > 1. With x = (z - centre) / radius in the
 * hull's own frame, x = w for a disk and x = (w + 1 / w) / 2 for a slit.
 *
 * The separation of a point from the hull is |w|: a series of order p represents the field of a
 * charge there with an error like |w|^-p. The separation of a set is the least of its points', and
 * is 1 or less if it touches the hull. */
#ifndef GFUN_GEOMETRY_SCENE_SEPARATION_H
#define GFUN_GEOMETRY_SCENE_SEPARATION_H

#include "geometry/set/node.h"

/* The separation from the slit [-1, 1] of the ellipse with those foci and the semi-major axis a.
 * It solves a = (|w| + 1 / |w|) / 2. */
static inline double separation_of_ellipse(double semi_axis) {
    return semi_axis > 1 ? semi_axis + sqrt((semi_axis - 1) * (semi_axis + 1)) : 1;
}

/* The separation of the point x from the slit [-1, 1]. */
static inline double separation_from_interval(Complex x) {
    return separation_of_ellipse((modulus(x - 1) + modulus(x + 1)) / 2);
}

double separation_of_point(const Hull *hull, PreciseComplex z);

/* The point at which w = separation exp(i angle). */
XComplex separation_point(const Hull *hull, double separation, double angle);

/* The separation of the hull's own mirror image in the circle |z| = r. */
double separation_of_mirror(const Hull *hull, double r);

/* A lower estimate of the separation of the part of a set that lies in |z| < r, or `separation` if
 * that is less. A small `separation` spares the search what is farther away. */
double separation_of_set(const Hull *hull, const Placed *set, double r, double separation);

#endif
