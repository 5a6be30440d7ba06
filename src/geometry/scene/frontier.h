/* The frontier is the list of nodes at which a descent of the tree stops for one problem: single
 * edges, and groups that are taken whole. A group stands well apart from everything else, or is in
 * a tangle (settings.h) and well apart from the sources and the capture circle. */
#ifndef GFUN_GEOMETRY_SCENE_FRONTIER_H
#define GFUN_GEOMETRY_SCENE_FRONTIER_H

#include "geometry/scene/settings.h"
#include "geometry/set/domain.h"

/* Separations (separation.h) are not told apart above this: a few terms of any series suffice. */
#define FAR_SEPARATION 1e3

/* What has a greater separation than this surely touches nothing: the margin over 1 is far more
 * than any rounding. */
#define CLEAR_SEPARATION 1.001

/* A group that keeps clear has at least this separation, and opens into at most so many items. */
#define LEAST_GROUP_SEPARATION 1.35
enum { MOST_GROUP_ITEMS = 150 };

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
    bool in_group; /* it is listed only for its neighbours' sake: see frontier_collar.c */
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
    /* Of a group that was taken as part of a tangle; else NULL and false. */
    const Setting *setting;
    bool is_finer_than_strands; /* a strand comes near to edges that are too small for its collar */
} Group;

/* Sets group->response, or leaves it NULL to have the node opened. */
typedef bool GroupAccept(void *context, Group *group, Error *err);

/* How a request takes the groups of tangles; all NULL if it does not. */
typedef struct TangleRequest {
    const Settings *settings;
    GroupAccept *accept;
    void *context;
} TangleRequest;

typedef struct SceneRequest {
    const Placed *roots; /* one or two trees, which make up the boundary */
    int root_count;
    double radius;          /* only what meets |z| <= radius is kept; may be INFINITY */
    const XComplex *points; /* sources, such as the base, that groups must be clear of */
    int point_count;
    /* The least separations that a group may have: from the points, and from everything. */
    double point_separation, neighbour_separation;
    double least_edges;  /* a node with fewer edges is opened; INFINITY opens all */
    double dust;         /* a node with a smaller radius, too near the circle, is left as dust */
    double most_items;   /* a longer frontier is an error */
    bool opens_roots;    /* a root is never taken whole */
    bool two_sided;      /* the insides of filled parts count among a vertex's sectors */
    GroupAccept *accept; /* of the groups that keep clear */
    void *context;
    TangleRequest tangles;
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

/* The last step of frontier_open; in frontier_collar.c. */
bool frontier_add_collars(Frontier *frontier, Error *err);

#endif
