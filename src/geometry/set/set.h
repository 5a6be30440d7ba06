/* Questions about a set, answered by descending its tree and pruning. Where copies overlap so much
 * that pruning fails, each gives up with an error. */
#ifndef GFUN_GEOMETRY_SET_SET_H
#define GFUN_GEOMETRY_SET_SET_H

#include "geometry/set/part.h"

/* A point of a set's boundary. */
typedef struct Spot {
    XReal distance, t;
    Placed part, leaf; /* the leaf is the node of its edge */
} Spot;

/* The edge of a spot, where it stands. */
static inline Edge spot_edge(const Spot *spot) {
    return placed_edge(&spot->leaf, spot->leaf.node->edge);
}

/* These improve *spot, whose distance the caller starts at INFINITY or at -1. */
bool set_nearest(const Placed *set, XComplex z, Spot *spot, Error *err);
bool set_farthest(const Placed *set, XComplex z, Spot *spot, Error *err);

/* How deep z lies in one part: its distance from the boundary, negative outside. */
bool set_depth(const Placed *part, XComplex z, XReal *depth, Spot *spot, Error *err);

/* Finds a part that holds z at a depth of more than `margin` + `slack` times the part's noise; with
 * a negative slack, the boundary counts. part->node is NULL if there is none. */
bool set_covering(const Placed *set, XComplex z, double margin, double slack, Placed *part,
                  Error *err);

/* xmin, ymin, xmax, ymax; infinite where the set is unbounded. */
bool set_bounds(const Placed *set, double bounds[4], Error *err);

/* A general descent. The visitor says for each node whether to go into it. */
typedef enum Descent { DESCENT_SKIP, DESCENT_OPEN, DESCENT_FAIL } Descent;
typedef Descent SetVisit(void *context, const Placed *placed, const Hull *hull, Error *err);
bool set_descend(const Placed *set, SetVisit *visit, void *context, Error *err);

/* Counts one more step of a search; false when there were too many, or on an interrupt. */
bool set_count_visit(long *visits, Error *err);

/* "disk with centre (1, 0) and radius 0.4" */
void set_describe(const Placed *part, char *text, size_t size);

#endif
