#include "geometry/set/set.h"

#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/part_recursive.h"

#include <assert.h>
#include <stdio.h>

/* About half a second of searching. */
enum { MAX_VISITS = 6000000 };

/* A chord of this share of an edge's length leans from the tangent by about as much, which is far
 * above rounding, and yet by too little to pass an edge that leaves at a real angle. */
static const double SHORT_CHORD = 1e-4;

/* A vertex is a cusp if its edges leave within this angle of each other. */
static const double CUSP_ANGLE = 1e-3;

/* The two sides of a cusp may be one to rounding near its tip, but not at this share of their
 * length: even if they differ only in the fifth derivative they are then 1e-10 apart. */
static const double CUSP_LENGTH = 1e-2;

/* A bound on the noise of a part in roundings of its coordinates, over the copies that place it. */
enum { MOST_ROUNDINGS = 32 };

bool set_count_visit(long *visits, Error *err) {
    return ++*visits <= MAX_VISITS
               ? interrupt_poll(err)
               : FAIL(err,
                      "the shape is too large for this query: more than %d of its nodes bear on it",
                      MAX_VISITS);
}

/* The search for the nearest point to z (sign 1) or the farthest (sign -1): for the least of
 * sign * distance. */
typedef struct Extreme {
    XComplex z;
    int sign;
    Spot *spot;
    long visits;
    Error *err;
} Extreme;

static void try_edge(Extreme *search, const Placed *placed, const Placed *part) {
    Edge edge = placed_edge(placed, placed->node->edge);
    Range range = edge_distances(&edge, search->z, 0, edge.span);
    Spot spot = {range.least, range.t_least, *part, *placed};
    if (search->sign < 0) {
        spot.distance = edge_is_ray(&edge) ? INFINITY : range.greatest;
        spot.t = range.t_greatest;
    }
    if (search->sign * spot.distance < search->sign * search->spot->distance)
        *search->spot = spot;
}

/* Whether all points of a hull are equally far from z, to rounding. */
static bool is_speck(const Hull *hull, double distance) {
    return hull->radius <
           DBL_EPSILON / 8 * fabs(distance) + PRECISE_EPSILON * modulus(hull->centre);
}

/* A large node must promise more than the rounding of its bound. Otherwise a straight row of tiny
 * parts would be searched for as far as it is equally distant to that rounding. */
static bool may_gain(const Extreme *search, const Node *node, double bound) {
    double rounding = node->edges > MAX_VISITS ? 2 * DBL_EPSILON * fabs(bound) : 0;
    return bound + lesser(rounding, DBL_MAX) < (double)(search->sign * search->spot->distance);
}

/* Branch and bound: the child whose hull promises more goes first. In a speck the bounds prune
 * nothing, and any point will do. */
static bool search_extreme(Extreme *search, const Placed *placed, const Placed *part,
                           bool in_speck) {
    int count = node_children(placed->node);
    part = placed->node->kind == NODE_PART ? placed : part;
    if (count == 0)
        try_edge(search, placed, part);
    Placed children[2];
    Hull hulls[2];
    double bounds[2] = {0, INFINITY};
    for (int k = 0; k < count; k++) {
        children[k] = placed_child(placed, k);
        hulls[k] = placed_hull(&children[k]);
        bounds[k] =
            search->sign > 0 ? hull_near(&hulls[k], search->z) : -hull_far(&hulls[k], search->z);
    }
    for (int k = bounds[1] < bounds[0], turn = 0; turn < count; turn++, k = !k) {
        if ((in_speck ? turn == 0 : may_gain(search, children[k].node, bounds[k])) &&
            !search_extreme(search, &children[k], part, is_speck(&hulls[k], bounds[k])))
            return false;
    }
    return set_count_visit(&search->visits, search->err);
}

bool set_nearest(const Placed *set, XComplex z, Spot *spot, Error *err) {
    return search_extreme(&(Extreme){z, 1, spot, 0, err}, set, set, false);
}

bool set_farthest(const Placed *set, XComplex z, Spot *spot, Error *err) {
    return search_extreme(&(Extreme){z, -1, spot, 0, err}, set, set, false);
}

/* Whether the direction v from a point of an edge leads to its filled side. */
static bool leads_inside(const Edge *edge, XReal t, XComplex v) {
    return edge->filled * xcross(edge_velocity(edge, t), v) > 0;
}

/* One end of an edge. */
typedef struct EdgeEnd {
    Edge edge;
    bool last;
} EdgeEnd;

/* The parameter at about the given distance from the end. */
static XReal parameter_from(const EdgeEnd *end, XReal distance) {
    XReal t = end->last ? end->edge.span : 0;
    if (distance == 0)
        return t;
    XReal step = distance / xmodulus(edge_velocity(&end->edge, t));
    return end->last ? t - step : step;
}

static XComplex chord_from(const EdgeEnd *end, XReal length) {
    return edge_chord(&end->edge, parameter_from(end, 0), parameter_from(end, length));
}

static XComplex heading_from(const EdgeEnd *end) {
    return edge_velocity(&end->edge, parameter_from(end, 0)) * (end->last ? -1 : 1);
}

/* The end of the part's next edge that meets this end of the spot's edge. */
static EdgeEnd adjoining_end(const Spot *spot, const EdgeEnd *end) {
    const Part *part = spot->part.node->part;
    size_t index = spot->leaf.node->edge - part->edges;
    bool forward = end->last || (edge_is_ray(&end->edge) && index == 0);
    Edge other = placed_edge(&spot->part,
                             &part->edges[(index + (forward ? 1 : part->count - 1)) % part->count]);
    return (EdgeEnd){other, !forward && !edge_is_ray(&other)};
}

/* Whether the thin gap between the two sides of a cusp is filled. They are compared `length` from
 * the tip. */
static bool cusp_is_filled(const EdgeEnd *a, const EdgeEnd *b, XReal length) {
    XComplex z = edge_point(&a->edge, parameter_from(a, length));
    XReal t0 = parameter_from(b, 0), t1 = parameter_from(b, 4 * length);
    XReal t = edge_distances(&b->edge, z, xfmin(t0, t1), xfmax(t0, t1)).t_least;
    return leads_inside(&b->edge, t, z - edge_point(&b->edge, t));
}

/* Whether the direction v leads inside from the vertex of two ends. Where they disagree it does so
 * at a reflex vertex, which chords of the given length tell. */
static bool inside_at_vertex(const EdgeEnd *a, const EdgeEnd *b, XComplex v, XReal length) {
    bool inside = leads_inside(&a->edge, parameter_from(a, 0), v);
    if (inside == leads_inside(&b->edge, parameter_from(b, 0), v))
        return inside;
    XReal turn = xcross(chord_from(a, length), chord_from(b, length));
    return a->edge.filled * (a->last ? -turn : turn) < 0;
}

/* Whether a point is inside a filled part, if it is v away from its nearest spot, on this edge.
 * Near the tip of a cusp rounding may have swapped the two sides; but a point that is farther from
 * them than from the tip is not in the gap between them. */
static bool is_on_filled_side(const Spot *spot, const Edge *edge, XComplex v) {
    assert(spot->leaf.node);
    EdgeEnd a = {*edge, spot->t > edge->span / 2};
    XReal from_tip = xmodulus(edge_chord(edge, parameter_from(&a, 0), spot->t));
    if (from_tip > xmodulus(v))
        return leads_inside(edge, spot->t, v);
    EdgeEnd b = adjoining_end(spot, &a);
    XReal length = xfmin(edge_length(edge, 0, edge->span), edge_length(&b.edge, 0, b.edge.span));
    XComplex turn = heading_from(&a) * xconj(heading_from(&b));
    if (xfabs(ximag(turn)) < CUSP_ANGLE * xreal(turn) && !edge_is_ray(edge) &&
        from_tip < CUSP_LENGTH * length)
        return !cusp_is_filled(&a, &b, CUSP_LENGTH * length);
    return spot->t == parameter_from(&a, 0) ? inside_at_vertex(&a, &b, v, SHORT_CHORD * length)
                                            : leads_inside(edge, spot->t, v);
}

/* Whether z is on the filled side of its nearest point. The sides of a recursive polygon may be too
 * short for rounding to tell which is nearest, so there the winding number decides. */
static bool is_inside(const Spot *spot, XComplex z) {
    assert(spot->part.node); /* a search from an infinite distance always finds a spot */
    if (spot->part.node->part->recursion)
        return spot->distance > 0 &&
               recursive_encloses(&spot->part, z, spot->distance) != spot->part.inverted;
    Edge edge = spot_edge(spot);
    XComplex v = cprecise_sub(cprecise(z), edge_precise_point(&edge, precise(spot->t))).value;
    return edge.filled && is_on_filled_side(spot, &edge, v);
}

bool set_depth(const Placed *part, XComplex z, XReal *depth, Spot *spot, Error *err) {
    *spot = (Spot){.distance = INFINITY};
    if (!set_nearest(part, z, spot, err))
        return false;
    *depth = is_inside(spot, z) ? spot->distance : -spot->distance;
    return true;
}

static bool descend(const Placed *placed, SetVisit *visit, void *context, long *visits,
                    Error *err) {
    Hull hull = placed_hull(placed);
    Descent descent =
        set_count_visit(visits, err) ? visit(context, placed, &hull, err) : DESCENT_FAIL;
    for (int k = 0; descent == DESCENT_OPEN && k < node_children(placed->node); k++) {
        Placed child = placed_child(placed, k);
        if (!descend(&child, visit, context, visits, err))
            return false;
    }
    return descent != DESCENT_FAIL;
}

bool set_descend(const Placed *set, SetVisit *visit, void *context, Error *err) {
    long visits = 0;
    return descend(set, visit, context, &visits, err);
}

typedef struct Covering {
    XComplex z;
    double margin, slack;
    Placed *part;
} Covering;

static Descent try_covering(void *context, const Placed *placed, const Hull *hull, Error *err) {
    const Covering *c = context;
    double rounding = MOST_ROUNDINGS * DBL_EPSILON *
                      (modulus(placed->place.b) + modulus(hull->centre) + hull->radius);
    rounding = lesser(rounding, hull->radius); /* no part's noise counts for more than its size */
    if (c->part->node ||
        (!placed->inverted && hull_near(hull, c->z) > (c->slack < 0 ? rounding - c->margin : 0)))
        return DESCENT_SKIP;
    if (placed->node->kind != NODE_PART)
        return DESCENT_OPEN;
    if (c->slack >= 0 && !part_is_filled(placed->node->part))
        return DESCENT_SKIP;
    Spot spot;
    XReal depth;
    if (!set_depth(placed, c->z, &depth, &spot, err))
        return DESCENT_FAIL;
    Edge edge = spot_edge(&spot);
    double noise =
        lesser(edge_noise(&edge, c->z), c->slack < 0 ? GREATEST_SNAP * hull->radius : INFINITY);
    if (depth >= c->margin + c->slack * noise)
        *c->part = *placed;
    return DESCENT_SKIP;
}

bool set_covering(const Placed *set, XComplex z, double margin, double slack, Placed *part,
                  Error *err) {
    part->node = NULL;
    return set_descend(set, try_covering, &(Covering){z, margin, slack, part}, err);
}

void set_describe(const Placed *part, char *text, size_t size) {
    const Part *own = part->node->part;
    Complex from = similarity_apply(&part->place,
                                    own->recursion ? own->recursion->corners[0] : own->edges->from);
    Complex to = similarity_apply(&part->place, own->edges->to);
    Complex centre =
        own->radius > 0 ? similarity_apply(&part->place, own->centre) : placed_hull(part).centre;
    if (own->radius > 0)
        snprintf(text, size, "%s with centre (%g, %g) and radius %g", own->name, creal(centre),
                 cimag(centre), own->radius * modulus(part->place.a));
    else if (own->node.edges == 1 && edge_is_segment(own->edges))
        snprintf(text, size, "%s from (%g, %g) to (%g, %g)", own->name, creal(from), cimag(from),
                 creal(to), cimag(to));
    else if (edge_is_ray(own->edges))
        snprintf(text, size, "%s at (%g, %g)", own->name, creal(from), cimag(from));
    else if (edge_is_circline(own->edges))
        snprintf(text, size, "%s of %.15g sides from (%g, %g)", own->name, own->node.edges,
                 creal(from), cimag(from));
    else
        snprintf(text, size, "%s through (%g, %g)", own->name, creal(from), cimag(from));
}
