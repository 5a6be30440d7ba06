/* The frontier is the list of nodes at which a descent of the tree stops for one problem: single
 * edges, and groups that stand well apart from everything else and so can be taken whole. */
#ifndef GFUN_GEOMETRY_FRONTIER_H
#define GFUN_GEOMETRY_FRONTIER_H

#include "geometry/node.h"

/* Above this, rates are all the same. */
#define FAR_RATE 1e3

/* In both, `rate` is that of the nearest other thing (see rate.h), where a series may be used. */
typedef struct Strand {
    Edge edge;
    Hull hull;
    double rate;
    /* The edge again, less `origin`: a part that is small for its distance from 0 keeps its shape
     * to full precision here. */
    Edge local;
    XComplex origin;
} Strand;

/* Whether it is known to meet neither another edge nor the capture circle. */
static inline bool strand_is_clear(const Strand *strand) {
    return strand->rate > 1.001;
}

typedef struct Group {
    Placed placed;
    Hull hull;
    double rate;
    const void *response; /* what `accept` made of it; NULL if it is dust */
} Group;

typedef struct Opening {
    const Placed *roots;
    int root_count;
    double radius;          /* only what meets |z| <= radius is kept; may be INFINITY */
    const XComplex *points; /* sources, such as the base, that groups must be clear of */
    int point_count;
    double point_rate, neighbour_rate; /* the least that a group may have */
    double least_edges;                /* a node with fewer is opened; INFINITY opens all */
    double dust;       /* a node with a smaller radius, too near the circle, is left as dust */
    double most_items; /* a longer frontier is an error */
    bool opens_roots;  /* a root is never taken whole */
    bool two_sided;    /* the insides of filled parts count among a vertex's sectors */
    /* Sets group->response, or leaves it NULL to have the node opened. */
    bool (*accept)(void *context, Group *group, Error *err);
    void *context;
} Opening;

typedef struct Frontier {
    ARRAY(Strand) strands;
    ARRAY(Group) groups;
    bool overflowed; /* the cause of a failure was `most_items` */
} Frontier;

/* Start from {0}; release with frontier_clear, also after an error. */
bool frontier_open(Frontier *frontier, const Opening *opening, Error *err);
void frontier_clear(Frontier *frontier);

#endif
