/* The boundary that lies in a shape, or on it. */
#include "solve/measure/subset.h"

#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/set.h"

/* Copies whose places agree to this share of their size are the same. */
static const double SAME_PLACE = 1e-13;

static bool apart(const Hull *a, const Hull *b, double margin) {
    return hull_is_bounded(a) && hull_is_bounded(b) &&
           (hull_near(a, b->centre) > b->radius + margin ||
            hull_near(b, a->centre) > a->radius + margin);
}

/* The search for how much of a group the shape includes. */
typedef struct GroupSearch {
    const Hull *hull;
    const Placed *group;
    Inclusion inclusion;
} GroupSearch;

static bool same_copy(const Placed *a, const Placed *b, double size) {
    return a->node->signature == b->node->signature && a->place.reflects == b->place.reflects &&
           xmodulus(a->place.a - b->place.a) <= SAME_PLACE * xmodulus(a->place.a) &&
           xmodulus(a->place.b - b->place.b) <=
               SAME_PLACE * size + 16 * XEPSILON * xmodulus(a->place.b);
}

/* Whether a flat hull lies along the straight edge that is nearest to its centre. */
static bool lies_along(const Hull *hull, const Spot *spot) {
    Edge edge = placed_edge(&spot->part, spot->edge);
    bool along = hull_is_flat(hull) && edge_is_circline(&edge) && edge.curvature == 0;
    for (int end = -1; along && end <= 1; end += 2) {
        XReal t;
        along = meeting_on_edge(&edge, 0, edge.span, hull->centre + end * hull->radius * hull->axis,
                                lesser(4 * edge.noise, SMALL_SHARE_OF_PART * hull->radius), &t);
    }
    return along;
}

static Descent compare_with_group(void *context, const Placed *placed, const Hull *hull,
                                  Error *err) {
    GroupSearch *s = context;
    double size = s->hull->radius;
    if (s->inclusion == INCLUDES_ALL || apart(hull, s->hull, SMALL_SHARE_OF_PART * size))
        return DESCENT_SKIP;
    if (same_copy(placed, s->group, size)) {
        s->inclusion = INCLUDES_ALL;
    } else if (placed->node->kind == NODE_PART) {
        Spot spot;
        XReal depth;
        if (!set_depth(placed, s->hull->centre, &depth, &spot, err))
            return DESCENT_FAIL;
        if (depth > size || lies_along(s->hull, &spot))
            s->inclusion = INCLUDES_ALL;
        else if (-depth <= (1 + SMALL_SHARE_OF_PART) * size)
            s->inclusion = INCLUDES_SOME;
    } else if (hull->radius > 0.9 * size) {
        return DESCENT_OPEN;
    } else {
        s->inclusion = INCLUDES_SOME;
    }
    return DESCENT_SKIP;
}

static bool includes(Subset *subset, const Hull *hull, const Placed *group, Inclusion *inclusion,
                     Error *err) {
    GroupSearch search = {hull, group, group ? INCLUDES_NONE : INCLUDES_SOME};
    bool ok = !group || set_descend(&subset->shape, compare_with_group, &search, err);
    *inclusion = search.inclusion;
    return ok;
}

/* The search for the meetings of a stretch with the shape's edges. */
typedef struct CutSearch {
    const Stretch *stretch;
    Visit *visit;
    void *context;
} CutSearch;

/* A stretch of a circle may run on past the circle's own end. */
static void cut_at_meeting(void *context, XReal own, XReal other) {
    const CutSearch *s = context;
    (void)other;
    s->visit(s->context, own);
    if (s->stretch->t[1] > s->stretch->edge.span)
        s->visit(s->context, own + s->stretch->edge.span);
}

static Descent cut_by_node(void *context, const Placed *placed, const Hull *hull, Error *err) {
    CutSearch *s = context;
    (void)err;
    if (apart(hull, &s->stretch->hull, 8 * s->stretch->edge.noise))
        return DESCENT_SKIP;
    if (placed->node->kind != NODE_EDGE)
        return DESCENT_OPEN;
    Edge other = placed_edge(placed, placed->node->edge);
    meeting_visit(&s->stretch->edge, &other, cut_at_meeting, s);
    return DESCENT_SKIP;
}

static bool cut(const Subset *subset, const Stretch *stretch, Visit *visit, void *context,
                Error *err) {
    return set_descend(&subset->shape, cut_by_node, &(CutSearch){stretch, visit, context}, err);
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

static double crossing_speed(const Subset *subset, const Stretch *stretch, XReal t) {
    (void)subset;
    return t > stretch->t[0] && t < stretch->t[1] ? xmodulus(edge_velocity(&stretch->edge, t)) : 0;
}

Subset subset_shape(Placed shape) {
    static const SubsetKind kind = {includes, cut, holds, crossing_speed};
    return (Subset){&kind, .shape = shape};
}
