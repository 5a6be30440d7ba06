/* A spatial index over a flat list of boxes. */
#ifndef GFUN_GEOMETRY_CURVE_BOXES_H
#define GFUN_GEOMETRY_CURVE_BOXES_H

#include "base/memory.h"
#include "geometry/curve/hull.h"

typedef struct Box {
    double low[2], high[2];
} Box;

/* Both are widened to cover the rounding of the centre. */
Box box_around(Complex centre, double half_side);
Box box_of_hull(const Hull *hull, double margin);

static inline bool box_overlaps(const Box *a, const Box *b) {
    return a->low[0] <= b->high[0] && b->low[0] <= a->high[0] && a->low[1] <= b->high[1] &&
           b->low[1] <= a->high[1];
}

typedef struct Boxes {
    const Box *boxes;
    size_t count;
    size_t *order; /* the indices, with those of each node of the tree together */
    Box *nodes;    /* a heap: node k halves into 2 k + 1 and 2 k + 2 */
} Boxes;

/* The index lives in the arena, and borrows the boxes. */
bool boxes_index(Boxes *index, const Box *boxes, size_t count, Arena *arena, Error *err);

/* Visits each box that overlaps `query`, until a visit returns false; then so does this. A visit
 * may shrink the query. */
typedef bool BoxVisit(void *context, size_t index);
bool boxes_visit(const Boxes *index, const Box *query, BoxVisit *visit, void *context);

#endif
