/* Proxies. Within a circle, the potential of any masses outside it is also that of masses on it,
 * plus a constant. So a few points of a circle round some sources stand for everything beyond. */
#ifndef GFUN_LAYER_KERNEL_PROXY_H
#define GFUN_LAYER_KERNEL_PROXY_H

#include "layer/kernel/kernel.h"

/* The circle has this many times the radius of the sources. */
#define PROXY_RADII 1.5

/* One row is the constant, and each of the others a point of the circle. */
enum { PROXY_ROWS = 48 };

/* Writes PROXY_ROWS rows of a matrix that has a column for each of the sources, which lie within
 * `radius` of `centre`. */
void proxy_fill(const Kernel *kernel, Complex centre, double radius, const Points *sources,
                double *out, size_t stride);

#endif
