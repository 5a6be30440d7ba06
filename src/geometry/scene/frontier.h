/* The frontier is the list of nodes at which a descent of the tree stops for one problem: single
 * edges, and groups that stand well apart from everything else and so can be taken whole. */
#ifndef GFUN_GEOMETRY_SCENE_FRONTIER_H
#define GFUN_GEOMETRY_SCENE_FRONTIER_H

#include "geometry/set/domain.h"

/* Separations (separation.h) are not told apart above this: a few terms of any series suffice. */
#define FAR_SEPARATION 1e3

/* What has a greater separation than this surely touches nothing: the margin over 1 is far more
 * than any rounding. */
#define CLEAR_SEPARATION 1.001

/* An edge of the frontier, where it stands in the plane. */
typedef struct Strand {
    Edge edge;
    Hull hull;
    /* That of the nearest other boundary, source or mirror image. It is found for circles and
     * segments, which may carry a series, and is 1 for other edges. */
    double separation;
    /* The edge again, less `origin`: a part that is small for its distance from 0 keeps its shape
     * to full precision here. */
    Edge local;
    XComplex origin;
} Strand;

/* Whether it is known to meet neither another edge nor the capture circle. */
static inline bool strand_is_clear(const Strand *strand) {
    return strand->separation > CLEAR_SEPARATION;
}

/* A node of the tree that is taken whole. Dust is a group so small that it may be left out. */
typedef struct Group {
    Placed placed;
    Hull hull;
    double separation;    /* of the nearest other boundary, source or mirror image */
    const void *response; /* what `accept` made of it; NULL if it is dust */
} Group;

typedef struct SceneRequest {
    const Placed *roots; /* one or two trees, which make up the boundary */
    int root_count;
    double radius;          /* only what meets |z| <= radius is kept; may be INFINITY */
    const XComplex *points; /* sources, such as the base, that groups must be clear of */
    int point_count;
    /* The least separations that a group may have: from the points, and from everything. */
    double point_separation, neighbour_separation;
    double least_edges; /* a node with fewer edges is opened; INFINITY opens all */
    double dust;        /* a node with a smaller radius, too near the circle, is left as dust */
    double most_items;  /* a longer frontier is an error */
    bool opens_roots;   /* a root is never taken whole */
    bool two_sided;     /* the insides of filled parts count among a vertex's sectors */
    /* Sets group->response, or leaves it NULL to have the node opened. */
    bool (*accept)(void *context, Group *group, Error *err);
    void *context;
} SceneRequest;

/* The usual `most_items`. A scene of this many strands takes a few hundred megabytes. */
enum { MAX_FRONTIER = 400000 };

/* The request for a domain's boundary within the capture radius r, which may be INFINITY. It takes
 * every edge by itself, until the caller allows groups. */
SceneRequest scene_request(const Domain *domain, double r);

/* Lets a request take any node of at least `least_edges` edges as a group, if `accept` agrees, once
 * it touches nothing else. That is enough for questions about faces. */
void scene_request_clear_groups(SceneRequest *request, double least_edges);

typedef struct Frontier {
    ARRAY(Strand) strands;
    ARRAY(Group) groups;
    bool overflowed; /* the cause of a failure was `most_items` */
} Frontier;

/* Start from {0}; release with frontier_clear, also after an error. */
bool frontier_open(Frontier *frontier, const SceneRequest *request, Error *err);
void frontier_clear(Frontier *frontier);

#endif
