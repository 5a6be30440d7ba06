#include "geometry/set/cover.h"

#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* The search gives up after this many pairs, which take a tenth of a second; and on an edge that
 * meets the outer set more often than this. */
enum { MOST_PAIRS = 200000, MOST_CUTS = 32 };

static const double SMALL_SHARE = 1e-3;

/* A hull is good to this many roundings of its size and of its distance from 0. */
static const double HULL_ROUNDINGS = 16;

/* What is known of one pair of nodes at one relative position. */
typedef struct Known {
    Similarity place; /* of the outer node, in the frame of the inner */
    bool covered;
    struct Known *next;
} Known;

typedef struct Cover {
    Table known; /* by the two nodes */
    Arena arena;
    long pairs;
    bool ok;
    Error *err;
} Cover;

/* An outer set in the own frame of an inner node, with the noise in that frame. */
typedef struct Pair {
    Placed outer;
    const Node *inner;
    double noise;
} Pair;

static Pair pair_of(const Placed *outer, const Placed *inner, double noise) {
    Similarity back = similarity_inverse(&inner->place);
    return (Pair){{outer->node, false, similarity_compose(&back, &outer->place), 0},
                  inner->node,
                  noise * similarity_scale(&back)};
}

/* The two recursions have rounded their maps differently, and each step down magnifies that. So
 * where two hulls agree to the noise, the outer set is moved to match exactly, and only the
 * rounding of the hulls is left as noise. Their axes may differ by quarter turns. */
static void align(Pair *pair, double tolerance) {
    const Hull *inner = &pair->inner->hull;
    Hull outer = placed_hull(&pair->outer);
    Complex turn = inner->axis * conj(outer.axis);
    for (int k = 0; k < 3 && creal(turn) < fabs(cimag(turn)); k++)
        turn *= I;
    if (!hull_is_bounded(&outer) || xmodulus(outer.centre - inner->centre) > tolerance ||
        fabs(outer.half_length - inner->half_length) > tolerance ||
        fabs(outer.half_width - inner->half_width) > tolerance ||
        modulus(turn - 1) * inner->radius > tolerance)
        return;
    XComplex a = turn * (inner->half_length / outer.half_length);
    Similarity match = similarity_of(a, inner->centre - a * outer.centre, false);
    pair->outer.place = similarity_compose(&match, &pair->outer.place);
    pair->noise = HULL_ROUNDINGS * DBL_EPSILON * (inner->radius + modulus(inner->centre));
}

typedef struct Cuts {
    int count;
    XReal t[MOST_CUTS];
} Cuts;

static void add_cut(void *context, XReal t, XReal other) {
    Cuts *cuts = context;
    int at = cuts->count++;
    (void)other;
    if (at >= MOST_CUTS)
        return;
    for (; at > 0 && cuts->t[at - 1] > t; at--)
        cuts->t[at] = cuts->t[at - 1];
    cuts->t[at] = t;
}

/* An edge is cut where it meets the part's edges, and one point between each two cuts is tried. */
static bool part_covers_edge(Cover *c, const Pair *pair, double tolerance) {
    const Part *part = pair->outer.node->part;
    Edge edge = *pair->inner->edge;
    Cuts cuts = {2, {0, edge.span}};
    edge.noise = greater(edge.noise, tolerance);
    c->pairs += (long)part->count;
    for (size_t k = 0; k < part->count; k++) {
        Edge other = placed_edge(&pair->outer, &part->edges[k]);
        meeting_visit(&edge, &other, add_cut, &cuts);
    }
    bool covered = cuts.count <= MOST_CUTS;
    for (int k = 1; covered && k < cuts.count; k++) {
        Spot spot;
        XReal depth, t = edge_between(&edge, cuts.t[k - 1], cuts.t[k], 0.43);
        c->ok = set_depth(&pair->outer, edge_point(&edge, t), &depth, &spot, c->err);
        covered = c->ok && depth >= -tolerance;
    }
    return covered;
}

/* Whether a part holds the whole of a hull: deep inside it, or flat along a straight edge. */
static bool part_covers_hull(Cover *c, const Placed *part, const Hull *hull, double tolerance) {
    Spot spot;
    XReal depth, t;
    if (!(c->ok = set_depth(part, hull->centre, &depth, &spot, c->err)))
        return false;
    Edge edge = spot_edge(&spot);
    Complex half = hull->radius * hull->axis;
    return depth > hull->radius ||
           (hull_is_flat(hull) && edge_is_circline(&edge) && edge.curvature == 0 &&
            meeting_on_edge(&edge, 0, edge.span, cprecise_sub(hull_centre(hull), cprecise(half)),
                            tolerance, &t) &&
            meeting_on_edge(&edge, 0, edge.span, cprecise_add(hull_centre(hull), cprecise(half)),
                            tolerance, &t));
}

/* Whether a side of a recursive polygon holds both ends of a segment. */
static bool side_covers_edge(const Pair *pair, double tolerance) {
    Edge side = placed_edge(&pair->outer, pair->outer.node->edge);
    const Edge *edge = pair->inner->edge;
    XReal t;
    return edge_is_segment(edge) &&
           meeting_on_edge(&side, 0, side.span, edge_quick_point(edge, 0), tolerance, &t) &&
           meeting_on_edge(&side, 0, side.span, edge_quick_point(edge, edge->span), tolerance, &t);
}

static bool covers(Cover *c, Pair pair);

/* A member of the outer set may cover all of the inner; or else the outer must cover each member of
 * the inner. The sides of a recursive polygon count as its members. */
static bool compare(Cover *c, const Pair *pair, double tolerance) {
    const Placed inner = {pair->inner, false, similarity_shift(0), 0};
    const Node *outer = pair->outer.node;
    if (outer->kind == NODE_EDGE && pair->inner->kind == NODE_EDGE)
        return side_covers_edge(pair, tolerance);
    if (outer->kind == NODE_PART &&
        part_covers_hull(c, &pair->outer, &pair->inner->hull, tolerance))
        return true;
    if (outer->kind != NODE_PART || outer->part->recursion) {
        for (int k = 0; k < node_children(outer); k++)
            if (covers(c, (Pair){placed_child(&pair->outer, k), pair->inner, pair->noise}))
                return true;
    } else if (pair->inner->kind == NODE_EDGE) {
        return c->ok && part_covers_edge(c, pair, tolerance);
    }
    for (int k = 0; k < node_children(pair->inner); k++) {
        Placed child = placed_child(&inner, k);
        if (!covers(c, pair_of(&pair->outer, &child, pair->noise)))
            return false;
    }
    return pair->inner->kind != NODE_EDGE;
}

/* Whether two placings of the outer node agree, over the inner one, to the tolerance. */
static bool same_place(const Pair *pair, const Similarity *other, double tolerance) {
    const Hull *hull = &pair->inner->hull;
    Similarity back = similarity_inverse(other),
               change = similarity_compose(&pair->outer.place, &back);
    return !change.reflects && xmodulus(similarity_apply(&change, hull->centre) - hull->centre) +
                                       xmodulus(change.a - 1) * hull->radius <=
                                   tolerance;
}

/* A hull's rectangle touches its set on every side, or nearly; so if the inner set lies in the
 * outer, its centre is in the outer hull, and its rectangle is not much longer than that hull is
 * wide. */
static bool may_cover(const Pair *pair, double tolerance) {
    const Hull *inner = &pair->inner->hull;
    Hull outer = placed_hull(&pair->outer);
    return !hull_is_bounded(&outer) ||
           (hull_near(&outer, inner->centre) <= tolerance + inner->half_width &&
            inner->half_length <= 1.5 * outer.radius);
}

static bool covers(Cover *c, Pair pair) {
    double tolerance = lesser(pair.noise, SMALL_SHARE * pair.inner->hull.radius);
    c->ok = c->ok && interrupt_poll(c->err);
    if (!c->ok || ++c->pairs > MOST_PAIRS || !may_cover(&pair, tolerance))
        return false;
    align(&pair, tolerance);
    tolerance = lesser(tolerance, pair.noise);
    Entry *entry = table_entry(&c->known, pair.inner, (uintptr_t)pair.outer.node, c->err);
    Known *known = entry ? TAKE(&c->arena, Known, 1, c->err) : NULL;
    if (!known)
        return c->ok = false;
    for (const Known *earlier = entry->pointer; earlier; earlier = earlier->next, c->pairs++)
        if (same_place(&pair, &earlier->place, tolerance))
            return earlier->covered;
    *known = (Known){pair.outer.place, false, entry->pointer};
    entry->pointer = known;
    return known->covered = compare(c, &pair, tolerance);
}

bool set_covers(const Placed *outer, const Placed *inner, double noise, bool *covered, Error *err) {
    Cover c = {.ok = true, .err = err};
    *covered = hull_is_bounded(&inner->node->hull) && covers(&c, pair_of(outer, inner, noise));
    free(c.known.entries);
    arena_clear(&c.arena);
    return c.ok;
}
