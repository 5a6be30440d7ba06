/* The search tree of a set. A subtree that the user's recursion shares is stored once, so a set of
 * 2^32 parts takes 32 levels. Nodes are immutable, and any thread may read them. */
#ifndef GFUN_GEOMETRY_SET_NODE_H
#define GFUN_GEOMETRY_SET_NODE_H

#include "base/memory.h"
#include "geometry/curve/edge.h"

#include <stdint.h>

typedef enum NodeKind {
    NODE_EDGE,
    NODE_PART, /* a primitive; below it lie its edges alone */
    NODE_PAIR,
    NODE_COPY,
} NodeKind;

typedef struct Node {
    NodeKind kind;
    int depth;
    double parts, edges; /* counts, which may pass 2^64 */
    double finest;       /* the radius of the smallest edge */
    Hull hull;
    const struct Node *below[2];
    uint64_t signature; /* a hash of the subtree: equal ones are the same set */
    union {
        const Edge *edge;
        const struct Part *part;
        const Similarity *place;
        const XComplex *joint; /* of a pair in a recursive polygon: where its halves meet */
    };
} Node;

/* A node where it stands in the plane. */
typedef struct Placed {
    const Node *node;
    bool inverted; /* the set is the complement of the filled part: an outer boundary */
    Similarity place;
    /* The greatest shift of a copy on the way here, at the scale of the plane. Copies that should
     * touch may miss by its rounding, even where the shifts cancel. */
    double greatest_shift;
} Placed;

Node node_of_edge(const Edge *edge);

/* Stirs every bit of a similarity into a hash. */
uint64_t node_stir_place(uint64_t hash, const Similarity *place);

/* These return a node in the arena, or NULL. */
const Node *node_copy(const Node *of, const Similarity *place, Arena *arena, Error *err);
Node *node_pair(const Node *a, const Node *b, Arena *arena, Error *err);

/* Joins count >= 1 nodes into a binary tree, keeping near ones together; reorders them. */
const Node *node_join(const Node **nodes, size_t count, Arena *arena, Error *err);

/* Fits the hull of a pair to nodes some levels below it. A union of turned rectangles is loose, and
 * in a recursion each level would add to that. */
void node_tighten(Node *pair);

/* `node` under `outer`, looking through copies: the result is never a NODE_COPY. */
Placed node_place(const Node *node, const Placed *outer);

static inline Placed node_root(const Node *node, Similarity place, bool inverted) {
    Placed root = node_place(node, &(Placed){NULL, inverted, place, 0});
    root.greatest_shift = 0; /* it moves the whole set, and parts nothing */
    return root;
}

static inline int node_children(const Node *node) {
    return node->kind == NODE_PAIR ? 2 : node->kind != NODE_EDGE;
}

static inline Placed placed_child(const Placed *placed, int k) {
    return node_place(placed->node->below[k], placed);
}

static inline Hull placed_hull(const Placed *placed) {
    return hull_moved(&placed->node->hull, &placed->place);
}

/* An edge of the node's, where it stands. */
Edge placed_edge(const Placed *placed, const Edge *edge);

#endif
