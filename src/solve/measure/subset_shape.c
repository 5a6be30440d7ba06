/* The boundary that lies in a shape, or on it. */
#include "solve/measure/subset.h"

#include "geometry/curve/meeting.h"
#include "geometry/set/cover.h"
#include "geometry/set/set.h"

/* A group lies on the shape if it does so to this many roundings of its coordinates. */
static const double COORDINATE_ROUNDINGS = 8;

static bool apart(const Hull *a, const Hull *b, double margin) {
    return hull_is_bounded(a) && hull_is_bounded(b) &&
           (hull_near_point(a, hull_centre(b)) > b->radius + margin ||
            hull_near_point(b, hull_centre(a)) > a->radius + margin);
}

/* The search for a part of the shape that comes near a group. */
typedef struct ContactSearch {
    const Hull *hull; /* of the group */
    bool found;
} ContactSearch;

/* A node that is smaller than the group is not opened: it is the group's turn to be. */
static Descent find_contact(void *context, const Placed *placed, const Hull *hull, Error *err) {
    ContactSearch *s = context;
    double size = s->hull->radius;
    if (s->found || apart(hull, s->hull, SMALL_SHARE_OF_PART * size))
        return DESCENT_SKIP;
    if (placed->node->kind != NODE_PART) {
        s->found = hull->radius <= size / 2;
        return s->found ? DESCENT_SKIP : DESCENT_OPEN;
    }
    Spot spot;
    XReal depth;
    if (!set_depth(placed, s->hull->centre, &depth, &spot, err))
        return DESCENT_FAIL;
    s->found = -depth <= (1 + SMALL_SHARE_OF_PART) * size;
    return DESCENT_SKIP;
}

/* A shape that is finer than the boundary covers none of its groups, and each test of that goes
 * down all the levels. So the tests stop once this many more have failed than a few for each
 * success. */
enum { SPARE_FAILURES = 500, FAILURES_A_SUCCESS = 8 };

/* The user's coordinates are about the group's distance from the base, plus the shape's shift. */
static bool includes(Subset *subset, const Hull *hull, const Placed *group, Inclusion *inclusion,
                     Error *err) {
    ContactSearch contact = {hull, false};
    bool covered = false;
    *inclusion = INCLUDES_SOME;
    if (!group)
        return true;
    double noise =
        COORDINATE_ROUNDINGS * DBL_EPSILON * (hull_far(hull, 0) + modulus(subset->shape.place.b));
    bool is_hopeless = subset->not_covered > SPARE_FAILURES + FAILURES_A_SUCCESS * subset->covered;
    if (!set_descend(&subset->shape, find_contact, &contact, err) ||
        (contact.found && !is_hopeless && !set_covers(&subset->shape, group, noise, &covered, err)))
        return false;
    subset->covered += covered;
    subset->not_covered += contact.found && !covered;
    *inclusion = covered ? INCLUDES_ALL : contact.found ? INCLUDES_SOME : INCLUDES_NONE;
    return true;
}

/* The search for the meetings of a stretch with the shape's edges. */
typedef struct CutSearch {
    const Stretch *stretch;
    CutVisit *visit;
    void *context;
    Edge other; /* the shape's edge in hand */
} CutSearch;

/* A stretch of a circle may run on past the circle's own end. */
static void cut_at_meeting(void *context, XReal own, XReal other) {
    const CutSearch *s = context;
    Precise t = precise(own), on_other = precise(other);
    meeting_refine(&s->stretch->edge, &s->other, &t, &on_other);
    s->visit(s->context, t);
    if (s->stretch->t[1] > s->stretch->edge.span)
        s->visit(s->context, precise_add(t, precise(s->stretch->edge.span)));
}

static Descent cut_by_node(void *context, const Placed *placed, const Hull *hull, Error *err) {
    CutSearch *s = context;
    (void)err;
    if (apart(hull, &s->stretch->hull, 8 * s->stretch->edge.noise))
        return DESCENT_SKIP;
    if (placed->node->kind != NODE_EDGE)
        return DESCENT_OPEN;
    s->other = placed_edge(placed, placed->node->edge);
    meeting_visit(&s->stretch->edge, &s->other, cut_at_meeting, s);
    return DESCENT_SKIP;
}

static bool cut(const Subset *subset, const Stretch *stretch, CutVisit *visit, void *context,
                Error *err) {
    return set_descend(&subset->shape, cut_by_node,
                       &(CutSearch){stretch, visit, .context = context}, err);
}

/* Two points are tried, at shares of the way that are no likely points of contact. Each must be in
 * the shape, or within four noises of it. */
static bool holds(const Subset *subset, const Stretch *stretch, XReal a, XReal b, bool *held,
                  Error *err) {
    static const double shares[] = {0.43, 0.79};
    *held = true;
    for (int k = 0; *held && k < 2; k++) {
        XComplex z = edge_point(&stretch->edge, edge_between(&stretch->edge, a, b, shares[k]));
        double noise =
            lesser(edge_noise(&stretch->edge, z), SMALL_SHARE_OF_PART * stretch->hull.radius);
        Placed cover;
        if (!set_covering(&subset->shape, z, -4 * noise, -4, &cover, err))
            return false;
        *held = cover.node != NULL;
    }
    return true;
}

static double crossing_speed(const Subset *subset, const Stretch *stretch, Precise cut) {
    XReal t = cut.value;
    (void)subset;
    return t > stretch->t[0] && t < stretch->t[1] ? xmodulus(edge_velocity(&stretch->edge, t)) : 0;
}

Subset subset_shape(Placed shape) {
    static const SubsetKind kind = {includes, cut, holds, crossing_speed};
    return (Subset){&kind, .shape = shape};
}
