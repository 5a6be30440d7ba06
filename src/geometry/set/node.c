#include "geometry/set/node.h"

#include "base/fingerprint.h"
#include "base/sort.h"
#include "geometry/curve/circline.h"

#include <stdlib.h>

static uint64_t stir_point(uint64_t hash, XComplex z) {
    Complex high = z, low = z - high;
    return fingerprint_point(fingerprint_point(hash, high), low);
}

uint64_t node_stir_place(uint64_t hash, const Similarity *place) {
    return stir_point(stir_point(hash + place->reflects, place->a), place->b);
}

/* A spline is the same only as itself. */
static uint64_t edge_signature(const Edge *edge) {
    uint64_t hash = stir_point(stir_point(edge->filled, edge->from), edge->to);
    return edge_is_circline(edge)
               ? fingerprint_real(stir_point(hash, edge->tangent), edge->curvature)
               : fingerprint_real(hash + (uintptr_t)edge->spline, edge->begin);
}

Node node_of_edge(const Edge *edge) {
    Hull hull = edge_hull(edge, 0, edge->span);
    return (Node){NODE_EDGE,    .depth = 1,
                  .edges = 1,   .finest = hull.radius,
                  .hull = hull, .signature = edge_signature(edge),
                  .edge = edge};
}

const Node *node_copy(const Node *of, const Similarity *place, Arena *arena, Error *err) {
    if (place->a == 1 && place->b == 0 && !place->reflects)
        return of;
    Node *node = TAKE(arena, Node, 1, err);
    Similarity *kept = TAKE(arena, Similarity, 1, err);
    if (!node || !kept)
        return NULL;
    *kept = *place;
    *node = (Node){NODE_COPY,
                   of->depth + 1,
                   of->parts,
                   of->edges,
                   of->finest * similarity_scale(place),
                   hull_moved(&of->hull, place),
                   {of},
                   node_stir_place(of->signature, place),
                   .place = kept};
    return node;
}

/* A node's shadow on the axis along which its neighbours are sorted. */
typedef struct Shadow {
    double low, high, low_after;
    const Node *node;
} Shadow;

static int by_middle(const void *a, const void *b) {
    const Shadow *s = a, *t = b;
    return (s->low + s->high > t->low + t->high) - (s->low + s->high < t->low + t->high);
}

static Complex widest_axis(const Node **nodes, size_t count) {
    double low_x = 0, high_x = 0, low_y = 0, high_y = 0;
    for (size_t k = 1; k < count; k++) {
        Complex z = nodes[k]->hull.centre - nodes[0]->hull.centre;
        low_x = lesser(low_x, creal(z));
        high_x = greater(high_x, creal(z));
        low_y = lesser(low_y, cimag(z));
        high_y = greater(high_y, cimag(z));
    }
    return high_x - low_x >= high_y - low_y ? 1 : I;
}

/* Sorts the nodes and chooses where to part them: at a wide gap, which makes clusters that are far
 * from one another, and near the middle, which keeps the tree shallow. 0 is a failure. */
static size_t sort_and_part(const Node **nodes, size_t count, Shadow *shadows, Error *err) {
    Complex axis = widest_axis(nodes, count);
    for (size_t k = 0; k < count; k++) {
        double middle = dot(axis, nodes[k]->hull.centre - nodes[0]->hull.centre);
        double reach = lesser(hull_reach(&nodes[k]->hull, axis), MAX_COORDINATE);
        shadows[k] = (Shadow){middle - reach, middle + reach, 0, nodes[k]};
    }
    if (!sort_items(shadows, count, sizeof *shadows, by_middle, err))
        return 0;
    double low = INFINITY, high = -INFINITY, best = -INFINITY;
    for (size_t k = count; k-- > 0;) {
        nodes[k] = shadows[k].node;
        shadows[k].low_after = low = lesser(low, shadows[k].low);
    }
    size_t split = count / 2;
    for (size_t k = 1; k < count; k++) {
        high = greater(high, shadows[k - 1].high);
        double score = (shadows[k].low_after - high) * (double)k * (double)(count - k);
        if (score > 0 && score > best && 16 * k >= count && 16 * (count - k) >= count) {
            best = score;
            split = k;
        }
    }
    return split;
}

static const Node *join(const Node **nodes, size_t count, Shadow *shadows, Arena *arena,
                        Error *err) {
    if (count == 1)
        return nodes[0];
    size_t split = sort_and_part(nodes, count, shadows, err);
    const Node *a = split ? join(nodes, split, shadows, arena, err) : NULL;
    const Node *b = a ? join(nodes + split, count - split, shadows, arena, err) : NULL;
    Node *pair = b ? TAKE(arena, Node, 1, err) : NULL;
    if (pair)
        *pair =
            (Node){NODE_PAIR,
                   1 + (a->depth > b->depth ? a->depth : b->depth),
                   a->parts + b->parts,
                   a->edges + b->edges,
                   lesser(a->finest, b->finest),
                   hull_union(&a->hull, &b->hull),
                   .below = {a, b},
                   .signature = fingerprint_word(fingerprint_word(0, a->signature), b->signature)};
    return pair;
}

const Node *node_join(const Node **nodes, size_t count, Arena *arena, Error *err) {
    Shadow *shadows = NEW(Shadow, count, err);
    const Node *root = shadows ? join(nodes, count, shadows, arena, err) : NULL;
    free(shadows);
    return root;
}

Placed node_place(const Node *node, const Placed *outer) {
    Placed placed = {node, outer->inverted, outer->place};
    for (; placed.node->kind == NODE_COPY; placed.node = placed.node->below[0])
        placed.place = similarity_compose(&placed.place, placed.node->place);
    return placed;
}

Edge placed_edge(const Placed *placed, const Edge *edge) {
    Edge moved = edge_moved(edge, &placed->place);
    moved.filled = placed->inverted ? -moved.filled : moved.filled;
    return moved;
}
