/* Lists of nodes, checks and targets, and the kernel between them. */
#ifndef GFUN_SOLVE_GREEN_POINTS_H
#define GFUN_SOLVE_GREEN_POINTS_H

#include "solve/green/element.h"

/* In the capture disk, its Green function. In the plane (radius INFINITY), log(ceiling / |z - w|),
 * which is positive definite on a set whose capacity is below the ceiling. */
typedef struct Kernel {
    double radius, ceiling;
} Kernel;

/* A point's offset is rest + fine. Kept apart, they let the points of the panels at one vertex come
 * as close to it as they like. */
typedef struct PointDetail {
    Complex rest, fine;
    bool thin; /* it lies on a panel that is long for its depth */
} PointDetail;

bool points_take(Points *points, size_t count, Arena *arena, Error *err);
void points_set(Points *points, size_t k, Complex anchor, PointDetail detail, double depth);
void points_copy(Points *to, size_t k, const Points *from, size_t j);
Points points_slice(const Points *points, size_t first, size_t count);

static inline Complex points_anchor(const Points *points, size_t k) {
    return CMPLX(points->x[k], points->y[k]);
}

static inline Complex points_offset(const Points *points, size_t k) {
    return CMPLX(points->dx[k], points->dy[k]);
}

/* The offset of a point from an element's anchor. */
static inline Complex points_from(const Points *points, size_t k, const Element *e) {
    const PointDetail *detail = &points->details[k];
    return ((points_anchor(points, k) - e->anchor) + (detail->rest - e->rest)) + detail->fine;
}

/* The way from a point to its mirror image in the capture circle. */
Complex points_to_mirror(const Points *points, size_t k, double r);

/* log|z* / r| for that image z*. */
double points_mirror_log(const Points *points, size_t k, const Kernel *kernel);

/* log(r / |z|), the Green function with its pole at the base; r is the ceiling in the plane. */
double points_green(const Points *points, size_t k, const Kernel *kernel);

#endif
