#include "geometry/scene/tangle.h"

#include "geometry/scene/frontier.h"

#include <stdlib.h>

/* A recursion has at least this many edges for each node that is stored, and no more such nodes
 * than MOST_STORED. */
static const double EDGES_A_STORED_NODE = 4, MOST_STORED = 20000;

/* Counts *room down for each node that is not yet in the table, until it is below 0. */
static bool count_stored(const Node *node, Table *seen, double *room, Error *err) {
    if (*room < 0)
        return true;
    Entry *entry = table_entry(seen, node, 0, err);
    if (!entry || entry->pointer)
        return entry != NULL;
    entry->pointer = seen;
    *room -= node->kind != NODE_COPY;
    for (int k = 0; k < node_children(node); k++)
        if (!count_stored(node->below[k], seen, room, err))
            return false;
    return true;
}

static bool accept_any(void *context, Group *group, Error *err) {
    (void)context;
    (void)err;
    group->response = group->placed.node;
    return true;
}

/* Whether the node falls into few items, if every group that keeps clear is one item. */
static bool falls_apart(const Node *node, double most_items, bool *does, Error *err) {
    Placed root = node_root(node, similarity_shift(-node->hull.centre), false);
    SceneRequest request = {&root,
                            1,
                            INFINITY,
                            .neighbour_separation = LEAST_GROUP_SEPARATION,
                            .least_edges = 2,
                            .most_items = most_items,
                            .opens_roots = true,
                            .accept = accept_any};
    Frontier frontier = {0};
    *does = frontier_open(&frontier, &request, err);
    bool ok = *does || frontier.overflowed;
    frontier_clear(&frontier);
    return ok;
}

static bool test_node(const Node *node, double least_edges, bool *is_tangle, Error *err) {
    bool is_candidate = hull_is_bounded(&node->hull), is_loose = true;
    *is_tangle = is_candidate && node->parts <= 1;
    if (!is_candidate || *is_tangle)
        return true;
    if (!falls_apart(node, lesser(least_edges / 2, MOST_GROUP_ITEMS), &is_loose, err))
        return false;
    Table seen = {0};
    double room = lesser(node->edges / EDGES_A_STORED_NODE, MOST_STORED);
    bool ok = is_loose || count_stored(node, &seen, &room, err);
    *is_tangle = !is_loose && room >= 0;
    free(seen.entries);
    return ok;
}

bool tangle_find(const Node *node, double least_edges, Table *known, Tangled *tangled, Error *err) {
    while (node->kind == NODE_COPY)
        node = node->below[0];
    *tangled = TANGLE_NONE;
    if (node->edges < least_edges)
        return true;
    Entry *entry = table_find(known, node, 0);
    if (entry) {
        *tangled = (Tangled)entry->number;
        return true;
    }
    bool is_tangle;
    if (!test_node(node, least_edges, &is_tangle, err))
        return false;
    for (int k = 0; !is_tangle && k < node_children(node); k++) {
        Tangled below;
        if (!tangle_find(node->below[k], least_edges, known, &below, err))
            return false;
        *tangled = below == TANGLE_NONE ? *tangled : TANGLE_BELOW;
    }
    *tangled = is_tangle ? TANGLE_HERE : *tangled;
    if ((entry = table_entry(known, node, 0, err)))
        entry->number = *tangled;
    return entry != NULL;
}
