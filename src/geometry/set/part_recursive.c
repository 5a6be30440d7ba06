#include "geometry/set/part_recursive.h"

#include "geometry/curve/circline.h"

#include <stdlib.h>

/* The vertices of a chain of copies. Each copy takes the curve from 0 to 1 onto one link. */
typedef PreciseComplex Vertices[MAX_GENERATOR + 1];

/* The tree of the links from vertex `first` to vertex `last`. Its pairs keep the order of the
 * chain, and each knows the joint of its halves. */
static const Node *chain_of_copies(const Node *curve, const Vertices vertices, int first, int last,
                                   Arena *arena, Error *err) {
    if (last == first + 1) {
        Similarity place = similarity_of_precise(cprecise_sub(vertices[last], vertices[first]),
                                                 vertices[first], false);
        return node_copy(curve, &place, arena, err);
    }
    int middle = (first + last) / 2;
    const Node *a = chain_of_copies(curve, vertices, first, middle, arena, err);
    const Node *b = a ? chain_of_copies(curve, vertices, middle, last, arena, err) : NULL;
    XComplex *joint = b ? TAKE(arena, XComplex, 1, err) : NULL;
    Node *pair = joint ? node_pair(a, b, arena, err) : NULL;
    if (pair) {
        *joint = vertices[middle].value;
        pair->joint = joint;
        node_tighten(pair);
    }
    return pair;
}

static const Node *tree_of_sides(Part *part, Error *err) {
    const Recursion *r = part->recursion;
    Vertices generator = {cprecise(0)}, initiator;
    for (int k = 0; k < r->bend_count; k++) {
        const Bend *bend = &r->bends[k];
        PreciseComplex step = cprecise_over(cprecise(bend->factor), precise(bend->divisor));
        generator[k + 1] = cprecise_add(cprecise(bend->from_end), step);
    }
    generator[r->bend_count + 1] = cprecise(1);
    for (int k = 0; k <= r->corner_count; k++)
        initiator[k] = cprecise(r->corners[k % r->corner_count]);
    part->only = node_of_edge(part->edges);
    const Node *curve = &part->only;
    for (int level = 0; curve && level < r->level; level++)
        curve = chain_of_copies(curve, generator, 0, r->bend_count + 1, &part->arena, err);
    return curve ? chain_of_copies(curve, initiator, 0, r->corner_count, &part->arena, err) : NULL;
}

/* Lists the vertices from a up to, but not including, b. Each step is rounded to a double, as it is
 * in a script that makes the same polygon. Returns the end of the list. */
static Corner *list_side(const Recursion *r, Complex a, Complex b, int level, Corner *list) {
    if (level == 0) {
        list->z = a;
        return list + 1;
    }
    Complex from = a;
    for (const Bend *bend = r->bends; bend < r->bends + r->bend_count; bend++) {
        Complex step = cprecise_mul(cprecise(b - a), cprecise(bend->factor)).value;
        Complex to = (bend->from_end ? b : a) + step / bend->divisor;
        list = list_side(r, from, to, level - 1, list);
        from = to;
    }
    return list_side(r, from, b, level - 1, list);
}

Corner *recursive_corners(const Part *part, Error *err) {
    const Recursion *r = part->recursion;
    if (part->node.edges > MAX_LISTED_SIDES) {
        error_set(err, "the polygon has more than %d sides, too many to list one by one",
                  MAX_LISTED_SIDES);
        return NULL;
    }
    Corner *corners = NEW(Corner, (size_t)part->node.edges, err), *end = corners;
    for (int k = 0; corners && k < r->corner_count; k++)
        end = list_side(r, r->corners[k], r->corners[(k + 1) % r->corner_count], r->level, end);
    return corners;
}

static uint64_t fingerprint_of_recursion(const Recursion *r) {
    uint64_t print = FINGERPRINT("recursion", r->corner_count, r->level);
    for (int k = 0; k < r->corner_count; k++)
        print = fingerprint_point(print, r->corners[k]);
    for (const Bend *bend = r->bends; bend < r->bends + r->bend_count; bend++)
        print = fingerprint_word(print,
                                 FINGERPRINT("bend", bend->factor, bend->divisor, bend->from_end));
    return print;
}

static bool sign(Part *part, Error *err) {
    if (part->node.edges > MAX_LISTED_SIDES)
        return part_signed(part, fingerprint_of_recursion(part->recursion));
    Corner *corners = recursive_corners(part, err);
    if (!corners)
        return false;
    part->print = part_chain_fingerprint(corners, (size_t)part->node.edges, true);
    free(corners);
    return true;
}

Part *part_recursive(const Recursion *recursion, Error *err) {
    Part *part = part_begin("polygon", 1, err);
    Recursion *kept = part ? TAKE(&part->arena, Recursion, 1, err) : NULL;
    const Node *sides = NULL;
    if (kept) {
        *kept = *recursion;
        part->recursion = kept;
        part->edges[0] = circline_segment(0, 1);
        part->edges[0].filled = 1;
        sides = tree_of_sides(part, err);
    }
    if (sides)
        part_set_tree(part, sides);
    if (sides && sign(part, err))
        return part;
    part_free(part);
    return NULL;
}

/* The ends of a stretch are handed down, so that the steps join up to the last bit. */
static void tour_stretch(const Placed *stretch, XComplex from, XComplex to, const Tour *tour) {
    Hull hull = placed_hull(stretch);
    if (stretch->node->kind == NODE_EDGE || !tour->opens(tour->context, &hull)) {
        tour->visit(tour->context, from, to);
        return;
    }
    XComplex joint = similarity_apply(&stretch->place, *stretch->node->joint);
    Placed first = placed_child(stretch, 0), second = placed_child(stretch, 1);
    tour_stretch(&first, from, joint, tour);
    tour_stretch(&second, joint, to, tour);
}

void recursive_tour(const Placed *part, const Tour *tour) {
    XComplex start = similarity_apply(&part->place, part->node->part->recursion->corners[0]);
    Placed sides = placed_child(part, 0);
    tour_stretch(&sides, start, start, tour);
}

/* Counts the crossings of the ray from z to the right, modulo 2. */
typedef struct Crossings {
    XComplex z;
    double distance;
    bool odd;
} Crossings;

/* A hull is convex. So if it does not hold z, its stretch winds round z just as the chord does. */
static bool may_hold_point(void *context, const Hull *hull) {
    const Crossings *c = context;
    return 2 * hull->radius >= c->distance && hull_near(hull, c->z) < c->distance / 2;
}

static void count_crossing(void *context, XComplex from, XComplex to) {
    Crossings *c = context;
    XComplex a = from - c->z, b = to - c->z;
    if ((ximag(a) > 0) != (ximag(b) > 0) && (xcross(a, b) > 0) == (ximag(b) > 0))
        c->odd = !c->odd;
}

bool recursive_encloses(const Placed *part, XComplex z, double distance) {
    Crossings crossings = {z, distance, false};
    recursive_tour(part, &(Tour){may_hold_point, count_crossing, &crossings});
    return crossings.odd;
}
