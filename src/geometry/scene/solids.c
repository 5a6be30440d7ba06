#include "geometry/scene/solids.h"

#include "base/table.h"
#include "geometry/curve/meeting.h"
#include "geometry/scene/hollow.h"
#include "geometry/scene/silhouette.h"
#include "geometry/set/cover.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* A point this many noises outside a silhouette is outside every edge that was merged into it. */
enum { CLEAR_NOISES = 64 };

/* One set lies in another if it does so to this many roundings of its coordinates. */
enum { COORDINATE_ROUNDINGS = 8 };

typedef struct Replacer {
    Solids *solids;
    Table seen_from_outside; /* the replacement of each shared node */
    /* What a tree became, by its signature. The levels of a recursion soon repeat themselves. */
    Table by_signature;
    long visits;
    Error *err;
} Replacer;

/* The replacement of a shared node; NULL for any other. */
static const Node *replacement_of(const Replacer *r, const Node *node) {
    const Entry *entry = table_find(&r->seen_from_outside, node, 0);
    return entry ? entry->pointer : NULL;
}

/* A pair or a copy with other nodes below it; the node itself if they are the same. */
static const Node *rebuilt(Replacer *r, const Node *node, const Node *const below[2]) {
    if (below[0] == node->below[0] && below[1] == node->below[1])
        return node;
    return node->kind == NODE_COPY ? node_copy(below[0], node->place, &r->solids->arena, r->err)
                                   : node_pair(below[0], below[1], &r->solids->arena, r->err);
}

/* The silhouette of a tree if it has one, and otherwise the tree. */
static const Node *solid_or_same(Replacer *r, const Node *tree) {
    Entry *known = table_entry(&r->by_signature, r, tree->signature, r->err);
    if (!known || known->pointer)
        return known ? known->pointer : NULL;
    Part *part;
    if (!silhouette_find(tree, &part, r->err))
        return NULL;
    if (part && !PUSH(&r->solids->parts, r->err, part)) {
        part_free(part);
        return NULL;
    }
    if (part)
        known->pointer = &part->node;
    return part ? &part->node : tree;
}

static const Node *from_outside(Replacer *r, const Node *node);

static const Node *members_from_outside(Replacer *r, const Node *node) {
    const Node *below[2] = {NULL, NULL};
    for (int k = 0; k < node_children(node); k++)
        if (!(below[k] = from_outside(r, node->below[k])))
            return NULL;
    return rebuilt(r, node, below);
}

/* The tree that stands for a node, to a point outside its hull. */
static const Node *from_outside(Replacer *r, const Node *node) {
    if (node->kind == NODE_PART)
        return node;
    const Node *shared = replacement_of(r, node);
    return shared ? shared : members_from_outside(r, node);
}

/* Enters the replacement of a pair, after those of the shared nodes below it. Sets *found if it
 * differs from the pair. */
static bool replace_node(Replacer *r, const Node *node, bool *found) {
    const Node *tree = members_from_outside(r, node);
    if (tree && tree != node)
        node_tighten((Node *)tree); /* a pair that was made just now */
    tree = tree ? solid_or_same(r, tree) : NULL;
    Entry *entry = tree ? table_entry(&r->seen_from_outside, node, 0, r->err) : NULL;
    if (entry)
        entry->pointer = (void *)tree;
    *found = *found || tree != node;
    return entry != NULL;
}

/* Finds whether z is outside a node's hull, or outside the silhouette that stands for the node, by
 * more than any rounding. */
static bool is_clear_of(Replacer *r, const Node *node, const Node *solid, XComplex z, bool *clear) {
    double margin = GREATEST_SNAP * node->hull.radius;
    *clear = hull_near(&node->hull, z) > margin;
    if (*clear || !solid || solid->kind != NODE_PART)
        return true;
    Placed part = node_root(solid, similarity_shift(0), false);
    Spot spot;
    XReal depth;
    if (!set_depth(&part, z, &depth, &spot, r->err))
        return false;
    *clear = -depth > lesser(margin, CLEAR_NOISES * spot_edge(&spot).noise);
    return true;
}

/* The tree that stands for a node, to the point z of the node's own frame. */
static const Node *from_point(Replacer *r, const Node *node, XComplex z) {
    const Node *shared = replacement_of(r, node), *below[2] = {NULL, NULL};
    bool clear;
    if (node->kind == NODE_PART || shared == node)
        return node;
    if (!set_count_visit(&r->visits, r->err) || !is_clear_of(r, node, shared, z, &clear))
        return NULL;
    if (clear)
        return from_outside(r, node);
    if (node->kind == NODE_COPY) {
        Similarity back = similarity_inverse(node->place);
        z = similarity_apply(&back, z);
    }
    for (int k = 0; k < node_children(node); k++)
        if (!(below[k] = from_point(r, node->below[k], z)))
            return NULL;
    return rebuilt(r, node, below);
}

/* The top level of a recursion is used only once, but may be a solid like the levels below it. */
static bool replace_top(Replacer *r, const Node *tree) {
    bool found = true;
    while (tree->kind == NODE_COPY)
        tree = tree->below[0];
    return replacement_of(r, tree) || replace_node(r, tree, &found);
}

const Node *solids_replace(Solids *solids, Shape *shape, const XComplex *viewpoint, Error *err) {
    Replacer r = {solids, .err = err};
    const Node *tree = shape_tree(shape, err);
    bool ok = tree != NULL, found = false;
    for (size_t k = 0; ok && k < shape->shared_count; k++)
        ok = replace_node(&r, shape->shared[k], &found);
    ok = ok && (!found || replace_top(&r, tree));
    if (ok && found)
        tree = viewpoint ? from_point(&r, tree, *viewpoint) : from_outside(&r, tree);
    else if (ok)
        tree = hollow_out(shape, viewpoint, &solids->arena, err);
    free(r.seen_from_outside.entries);
    free(r.by_signature.entries);
    return ok ? tree : NULL;
}

const Node *solids_replace_in_subset(Solids *solids, Shape *subset, const Domain *domain,
                                     Error *err) {
    XComplex base = domain->base;
    const Node *replaced = solids_replace(solids, subset, &base, err);
    if (!replaced || replaced == subset->tree || subset == domain->outside)
        return replaced;
    Placed own = node_root(subset->tree, similarity_shift(-base), false);
    double noise = COORDINATE_ROUNDINGS * DBL_EPSILON * hull_far(&subset->tree->hull, 0);
    bool covered = false;
    if (!domain->written->inverted && !set_covers(domain->written, &own, noise, &covered, err))
        return NULL;
    return covered ? replaced : subset->tree;
}

void solids_clear(Solids *solids) {
    for (size_t k = 0; k < solids->parts.n; k++)
        part_free(solids->parts.at[k]);
    free(solids->parts.at);
    arena_clear(&solids->arena);
    *solids = (Solids){0};
}
