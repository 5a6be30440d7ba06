/* Whether two pieces of a set touch, and whether a piece is connected, however many edges it has.
 * Two trees are descended together where their hulls overlap, down to a pair of edges or to the
 * noise of their positions. */
#ifndef GFUN_GEOMETRY_SCENE_CONTACT_H
#define GFUN_GEOMETRY_SCENE_CONTACT_H

#include "base/table.h"
#include "geometry/set/node.h"

/* A pair of a tree, or a stretch of an edge, where it stands. */
typedef struct Patch {
    Placed placed; /* never a NODE_PART; it means nothing for a stretch */
    Hull hull;
    XReal t[2];
    const Edge *edge; /* of a stretch, where it stands; NULL for a whole node */
    double slack;     /* two patches touch if they come within the sum of their slacks */
} Patch;

Patch patch_of_node(Placed placed);

/* It borrows the edge. */
Patch patch_of_stretch(const Edge *edge, XReal t0, XReal t1);

/* Whether a patch is so small that the noise of its position hides its shape. */
static inline bool patch_is_speck(const Patch *patch) {
    return patch->hull.radius <= patch->slack;
}

static inline bool patch_is_ray(const Patch *patch) {
    return patch->edge && edge_is_ray(patch->edge);
}

/* Whether the hulls of its halves would bound it better: it is no speck, and is not straight. */
bool patch_can_halve(const Patch *patch);

/* A lower bound on the distance from z to a patch, less twice its slack. */
double patch_gap(const Patch *patch, XComplex z);

typedef struct Contact {
    bool touches;
    XComplex z; /* one of the points at which the two touch */
} Contact;

/* Fails if the two nearly touch in too many places. */
bool contact_find(const Patch *a, const Patch *b, Contact *contact, Error *err);

/* What has been found of nodes in their own frames, which serves for all their copies. Start from
 * {0}; release with connections_clear. */
typedef struct Connections {
    Table known;
    Arena arena;
} Connections;

/* The contact of the two halves of a pair, in its own frame. */
bool connections_of_halves(Connections *connections, const Node *pair, Contact *contact,
                           Error *err);

/* Sets *connected if the edges below a node are connected. It may fail to see that they are, but is
 * never wrong to say so. */
bool connections_is_connected(Connections *connections, const Node *node, bool *connected,
                              Error *err);

size_t connections_bytes(const Connections *connections);
void connections_clear(Connections *connections);

#endif
