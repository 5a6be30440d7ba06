/* How fast a series on a hull converges. A flat hull is taken as a slit and any other as a disk;
 * w(z) maps its outside onto |w| > 1. The rate of a point is |w|: a series of order p meets what
 * lies there with an error like |w|^-p. */
#ifndef GFUN_GEOMETRY_RATE_H
#define GFUN_GEOMETRY_RATE_H

#include "geometry/node.h"

/* The ellipse with foci -1 and 1 and this semi-major axis is |w| = rate_of_ellipse(axis). */
static inline double rate_of_ellipse(double semi_axis) {
    return semi_axis > 1 ? semi_axis + sqrt((semi_axis - 1) * (semi_axis + 1)) : 1;
}

static inline double rate_on_interval(Complex x) {
    return rate_of_ellipse((modulus(x - 1) + modulus(x + 1)) / 2);
}

double rate_of_point(const Hull *hull, XComplex z);

/* The point at which w = rate exp(i angle). */
XComplex rate_point(const Hull *hull, double rate, double angle);

/* The rate of the hull's own mirror image in the circle |z| = r. */
double rate_of_mirror(const Hull *hull, double r);

/* The least of `rate` and a lower estimate of the rate of what a set has within |z| < r. */
double rate_of_set(const Hull *hull, const Placed *set, double r, double rate);

#endif
