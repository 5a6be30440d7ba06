/* The distance to a set, in double precision and for millions of points: the set's tree, compiled
 * so that each edge, and each shared subtree, is seen in a frame of its own. A caller that stays
 * near one subtree can go on in its frame, which is quicker and keeps the digits of any small
 * part. */
#ifndef GFUN_SOLVE_WALK_CLEARANCE_H
#define GFUN_SOLVE_WALK_CLEARANCE_H

#include "geometry/curve/spline.h"
#include "geometry/set/node.h"

/* A Hull in double precision. If it is unbounded, only its radius is infinite. */
typedef struct Bound {
    Complex centre, axis;
    double half_length, half_width, radius;
} Bound;

/* The most members of a group. Their bounds are tried in one loop, which is cheaper than the three
 * or four levels of the binary tree that they replace. */
enum { MAX_MEMBERS = 12 };

typedef enum CellKind {
    CELL_GROUP,
    CELL_FRAME,  /* another cell, under a similarity */
    CELL_CIRCLE, /* the unit circle */
    CELL_ARC,    /* of length 2, along the real axis at its middle, 0; perhaps straight */
    CELL_RAY,    /* the positive real axis */
    CELL_SPLINE, /* a spline from one mark to the next */
} CellKind;

typedef struct Cell {
    CellKind kind;
    Bound bound;
    union {
        struct {
            const struct Cell *members;
            int count;
            double far_distance; /* from this far off, the distance to the bound is used */
        };
        struct { /* the point w of `inner` is at origin + turn w, or at origin + turn conj(w) */
            const struct Cell *inner;
            Complex origin, turn, inverse_turn;
            double scale, noise;
            bool reflects;
        } frame;
        struct {
            double curvature;
            Complex end, heading; /* at the right-hand end */
        } arc;
        struct {
            const SplineSpan *span;
            double from, to; /* in the span's variable, which runs from -1 to 1 */
        } spline;
    };
} Cell;

static inline bool cell_is_leaf(const Cell *cell) {
    return cell->kind > CELL_FRAME;
}

/* Compiles the union of 1 to MAX_MEMBERS sets, which must outlive the result, into the arena. Or
 * NULL. */
const Cell *clearance_compile(const Placed *sets, int count, Arena *arena, Error *err);

typedef struct Clearance {
    double distance;    /* exact near the set; away from it, a lower bound of the same order */
    double uncertainty; /* of the distance: the noise of the set, and our roundoff */
    /* The focus is the smallest cell that is clearly nearer than all else. The rest of the set is
     * at least `room` away, which is more than the distance. */
    const Cell *focus;
    double room;
    Complex z, turn; /* the point in the frame of the focus, and the way back as in a CELL_FRAME */
    double scale;
    bool reflects;
} Clearance;

/* A search visits a few cells for each level of the tree, unless copies overlap. This limit keeps
 * one step to about ten milliseconds then. */
enum { MAX_CLEARANCE_VISITS = 1000000 };

/* False if copies overlap so much that more than MAX_CLEARANCE_VISITS cells bear on the point. */
bool clearance_find(const Cell *cell, Complex z, Clearance *clearance);

/* The nearest point of a leaf. */
typedef struct Foot {
    double distance;
    double size; /* within about this of the point the leaf is nearly straight, and has no end */
    Complex z, normal; /* the normal has any length; it is 0 at an end */
} Foot;

/* Far from a spline the distance is a lower bound, and the rest is 0. */
Foot clearance_foot(const Cell *leaf, Complex z);

/* A bound on the roundoff of a point that has been through a change of frame: four roundings. */
static inline double point_roundoff(Complex z) {
    return 4 * DBL_EPSILON * (fabs(creal(z)) + fabs(cimag(z)));
}

#endif
