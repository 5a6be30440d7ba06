/* A skeleton stands for a group that may touch its neighbours. It is a few of the nodes of a mesh
 * on the group, with masses that have the same potential as the group's own density on all other
 * boundary; and a matrix, which gives the potential that they must answer at those nodes
 * (numerics/reduction.h). It is found once for a setting, in that setting's own frame and with the
 * kernel -log|z - w|. A copy that is scaled by lambda has the same matrix less log(lambda).
 *
 * The rest of the capture disk's kernel is smooth on the group, and is taken at the nodes. */
#ifndef GFUN_LAYER_ELEMENT_SKELETON_H
#define GFUN_LAYER_ELEMENT_SKELETON_H

#include "layer/element/element.h"

/* An element of the mesh that some of the nodes came from, if other boundary is near it. There the
 * potential of those nodes is that element's exact one. */
typedef struct Origin {
    const Element *e;
    Similarity to_offset; /* from the skeleton's frame to an offset from the element's anchor */
    Complex centre, ends[2];
    double near_size; /* no target farther than this from the centre is near */
} Origin;

typedef struct SkeletonNode {
    Complex z;
    int origin, place; /* its origin, or -1; and which node of that it is */
} SkeletonNode;

typedef struct Skeleton {
    int n, origin_count;
    SkeletonNode *nodes;
    Points points; /* the nodes again, for the vector kernels */
    Origin *origins;
    double *matrix;
    /* The matrix Q: for the primal masses s and the dual masses m, the error of an integral is at
     * most about sqrt(s^t Q s  m^t Q m). */
    double *error_form;
    bool is_finest; /* rounding allows no more accurate one */
} Skeleton;

/* Each order of a skeleton is more accurate than the one before by this factor. */
#define SKELETON_ORDER_GAIN 30.0

/* In a tangle, the product of a group's primal and dual mass falls at least like this power of its
 * size: it would be 2 on a smooth curve, and the number of such groups grows like the power -1. */
#define SKELETON_WEIGHT_EXPONENT 0.8

/* What Group.response points to, in a group that has a setting. `find` sets *found to NULL if there
 * is no skeleton of that order; there is one of order 0. */
typedef struct SkeletonSource {
    bool (*find)(struct SkeletonSource *source, const Setting *setting, int order,
                 const Skeleton **found, Error *err);
} SkeletonSource;

extern const ElementKind skeleton_kind;

/* Sets `points` from the nodes. */
bool skeleton_place_points(Skeleton *skeleton, Arena *arena, Error *err);

bool origin_may_be_near(const Origin *origin, Complex z);
bool skeleton_may_be_near(const Skeleton *skeleton, Complex z);

/* -log|z - w| for the nodes w, as point masses: a column for each, and a row for each target z. */
void skeleton_point_kernel(const Skeleton *skeleton, size_t count, const Complex *targets,
                           double *out, size_t stride);

/* Overwrites those entries with the exact potentials, where a target is near a node's origin. */
void skeleton_make_exact(const Skeleton *skeleton, size_t count, const Complex *targets,
                         double *out, size_t stride);

#endif
