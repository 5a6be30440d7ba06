/* A cluster stands for a group of parts that keeps clear of all else. It is a series on the group's
 * hull, with masses m that have the same potential outside as the group's own density.
 *
 * The group answers an incoming potential v at the nodes with the masses T v. Let A be the rows
 * that a plain series would have, and S its potential on itself in the group's own frame. What
 * comes in is then v = data - (A - S) m, so the cluster's equation is m + T (A - S) m = T data.
 *
 * In a group's own frame its hull has the centre 0, the axis 1 and the radius 1, and the kernel is
 * the plane's with the length OWN_LENGTH. */
#ifndef GFUN_LAYER_ELEMENT_CLUSTER_H
#define GFUN_LAYER_ELEMENT_CLUSTER_H

#include "layer/element/element.h"

/* Any length above the hull's capacity, which is at most 1, would do. */
#define OWN_LENGTH 4.0

/* T in the basis of modes. Group.response points to one; layer/group/responses.h finds it. */
typedef struct Response {
    const Rule *rule;  /* of the highest order at which it may be used */
    double separation; /* it holds for sources at this separation or beyond */
    double *matrix;    /* from the modes of the incoming potential to the moments of the masses */
    double error;      /* for unit masses */
} Response;

extern const ElementKind cluster_kind;

/* The modes of a rule, continued harmonically to the point z of a group's own frame. They are
 * written `stride` apart. */
void cluster_modes_at(const Rule *rule, Complex z, double *out, size_t stride);

/* The modes of the incoming potential v = S m + (data - A m), from the masses m and the residuals
 * at the nodes. They are padded with zeros to MAX_NODES. */
void cluster_incoming(const Element *e, const double *masses, const double *residuals,
                      double *modes);

/* The potential S m of the masses on the hull, at an offset from the anchor. */
double cluster_hull_potential(const Element *e, const double *masses, Complex offset);

#endif
