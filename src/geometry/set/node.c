#include "geometry/set/node.h"

#include "base/fingerprint.h"
#include "base/sort.h"

#include <stdlib.h>

/* The smaller side of a parting has at least one in this many of the nodes, so the depth of a tree
 * grows like the logarithm of their number. */
enum { MOST_UNEVEN = 16 };

/* A hull is fitted to this many nodes. Unless copies overlap, those are at most an eighth of its
 * size, and so only that share of their looseness is handed on. */
enum { FITTED_NODES = 64 };

uint64_t node_stir_place(uint64_t hash, const Similarity *place) {
    return fingerprint_precise(fingerprint_precise(hash + place->reflects, similarity_a(place)),
                               similarity_b(place));
}

static uint64_t edge_signature(const Edge *edge) {
    uint64_t hash = fingerprint_precise(edge->filled, edge_precise_point(edge, precise(0)));
    hash = fingerprint_precise(hash, edge_precise_point(edge, precise(edge->span)));
    return edge->kind->signature(edge, hash);
}

Node node_of_edge(const Edge *edge) {
    Hull hull = edge_hull(edge, 0, edge->span);
    return (Node){NODE_EDGE,    .depth = 1,
                  .edges = 1,   .finest = hull.radius,
                  .hull = hull, .signature = edge_signature(edge),
                  .edge = edge};
}

const Node *node_copy(const Node *of, const Similarity *place, Arena *arena, Error *err) {
    if (place->a == 1 && place->a_rest == 0 && place->b == 0 && !place->reflects)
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
    double low, high;
    double low_after; /* the least `low` of this shadow and of all later ones */
    const Node *node;
} Shadow;

static int by_middle(const void *a, const void *b) {
    const Shadow *s = a, *t = b;
    return (s->low + s->high > t->low + t->high) - (s->low + s->high < t->low + t->high);
}

static Complex widest_axis(const Node **nodes, size_t count) {
    double low_x = 0, high_x = 0, low_y = 0, high_y = 0;
    for (size_t k = 1; k < count; k++) {
        Complex z = hull_offset(&nodes[0]->hull, hull_centre(&nodes[k]->hull));
        low_x = lesser(low_x, creal(z));
        high_x = greater(high_x, creal(z));
        low_y = lesser(low_y, cimag(z));
        high_y = greater(high_y, cimag(z));
    }
    return high_x - low_x >= high_y - low_y ? 1 : I;
}

/* Sorts the nodes and chooses where to part them: at a wide gap, which makes clusters that are far
 * from one another, and near the middle, which keeps the tree shallow. Parting after k of n
 * nodes scores the gap times k (n - k). Returns that k, or 0 on an error. */
static size_t sort_and_part(const Node **nodes, size_t count, Shadow *shadows, Error *err) {
    Complex axis = widest_axis(nodes, count);
    for (size_t k = 0; k < count; k++) {
        double middle = dot(axis, hull_offset(&nodes[0]->hull, hull_centre(&nodes[k]->hull)));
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
        if (score > 0 && score > best && MOST_UNEVEN * k >= count &&
            MOST_UNEVEN * (count - k) >= count) {
            best = score;
            split = k;
        }
    }
    return split;
}

Node *node_pair(const Node *a, const Node *b, Arena *arena, Error *err) {
    Node *pair = TAKE(arena, Node, 1, err);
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

static const Node *join(const Node **nodes, size_t count, Shadow *shadows, Arena *arena,
                        Error *err) {
    if (count == 1)
        return nodes[0];
    size_t split = sort_and_part(nodes, count, shadows, err);
    const Node *a = split ? join(nodes, split, shadows, arena, err) : NULL;
    const Node *b = a ? join(nodes + split, count - split, shadows, arena, err) : NULL;
    return b ? node_pair(a, b, arena, err) : NULL;
}

const Node *node_join(const Node **nodes, size_t count, Arena *arena, Error *err) {
    Shadow *shadows = NEW(Shadow, count, err);
    const Node *root = shadows ? join(nodes, count, shadows, arena, err) : NULL;
    free(shadows);
    return root;
}

/* The index of the largest of some nodes that has others below it, or -1. */
static int largest_to_open(const Placed *nodes, const Hull *hulls, int count) {
    int largest = -1;
    for (int k = 0; k < count; k++)
        if (nodes[k].node->edges > 1 && (largest < 0 || hulls[k].radius > hulls[largest].radius))
            largest = k;
    return largest;
}

void node_tighten(Node *pair) {
    if (!hull_is_bounded(&pair->hull) || hull_is_flat(&pair->hull))
        return;
    Placed nodes[FITTED_NODES];
    Hull hulls[FITTED_NODES];
    int count = 1, k;
    nodes[0] = node_root(pair, similarity_shift(0), false);
    hulls[0] = pair->hull;
    while (count < FITTED_NODES && (k = largest_to_open(nodes, hulls, count)) >= 0) {
        if (nodes[k].node->kind == NODE_PAIR) {
            nodes[count] = placed_child(&nodes[k], 1);
            hulls[count] = placed_hull(&nodes[count]);
            count++;
        }
        nodes[k] = placed_child(&nodes[k], 0);
        hulls[k] = placed_hull(&nodes[k]);
    }
    pair->hull = hull_tightened(&pair->hull, hulls, count);
}

Placed node_place(const Node *node, const Placed *outer) {
    Placed placed = *outer;
    for (; node->kind == NODE_COPY; node = node->below[0]) {
        Complex shift = (Complex)placed.place.a * (Complex)node->place->b;
        placed.greatest_shift =
            greater(placed.greatest_shift, greater(fabs(creal(shift)), fabs(cimag(shift))));
        placed.place = similarity_compose(&placed.place, node->place);
    }
    placed.node = node;
    return placed;
}

Edge placed_edge(const Placed *placed, const Edge *edge) {
    Edge moved = edge_moved(edge, &placed->place);
    moved.filled = placed->inverted ? -moved.filled : moved.filled;
    moved.noise = greater(moved.noise, DBL_EPSILON * placed->greatest_shift);
    return moved;
}
