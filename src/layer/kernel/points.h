/* Lists of points: the nodes and check points of a mesh, and the targets of a potential.
 *
 * A point is held as an anchor plus an offset. The anchor is a vertex or a centre, which many
 * points share, so their differences keep full relative accuracy however close together they lie.
 */
#ifndef GFUN_LAYER_KERNEL_POINTS_H
#define GFUN_LAYER_KERNEL_POINTS_H

#include "base/memory.h"
#include "base/precise.h"
#include "numerics/potential.h"

#include <stdint.h>

/* The point z + rest, where `rest` is what the double z cannot hold of it. */
typedef struct Anchor {
    Complex z, rest;
    double depth; /* d(z + rest), as kernel.h defines it */
} Anchor;

/* The point at an offset from an anchor. */
static inline PreciseComplex anchor_plus(const Anchor *anchor, Complex offset) {
    return cprecise_add(cprecise_add(cprecise(anchor->z), cprecise(anchor->rest)),
                        cprecise(offset));
}

static inline XComplex anchor_point(const Anchor *anchor) {
    return anchor_plus(anchor, 0).value;
}

/* The offset of z from an anchor. */
static inline Complex anchor_offset(const Anchor *anchor, PreciseComplex z) {
    return cprecise_rounded(
        cprecise_sub(cprecise_sub(z, cprecise(anchor->z)), cprecise(anchor->rest)));
}

/* What Points holds beyond the arrays that the vector kernels read. */
typedef struct PointDetail {
    Complex rest;     /* of the point's anchor */
    Complex fine;     /* the offset from the anchor */
    uint32_t element; /* for a node or a check point, the index of the element that it lies on */
    bool thin;        /* it lies in a thin gap along the capture circle: see panel_thin.c */
} PointDetail;

/* Makes room in the arena for `count` points, which the caller sets. */
bool points_take(Points *points, size_t count, Arena *arena, Error *err);
void points_set(Points *points, size_t k, Complex anchor, PointDetail detail, double depth);
void points_copy(Points *to, size_t k, const Points *from, size_t j);

/* A run of the points, in the same memory. */
Points points_slice(const Points *points, size_t first, size_t count);

static inline Complex points_anchor(const Points *points, size_t k) {
    return CMPLX(points->x[k], points->y[k]);
}

static inline Complex points_offset(const Points *points, size_t k) {
    return CMPLX(points->dx[k], points->dy[k]);
}

/* Point k, rounded to a double. */
static inline Complex points_position(const Points *points, size_t k) {
    return points_anchor(points, k) + points_offset(points, k);
}

/* Point k less an anchor. Like terms are subtracted first, so that what is shared cancels exactly.
 */
static inline Complex points_from(const Points *points, size_t k, const Anchor *anchor) {
    const PointDetail *detail = &points->details[k];
    return ((points_anchor(points, k) - anchor->z) + (detail->rest - anchor->rest)) + detail->fine;
}

#endif
