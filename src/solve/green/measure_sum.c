/* Summing a harmonic measure over the boundary in a region: a disk about the base, or a set. */
#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/set.h"
#include "solve/green/density.h"
#include "solve/green/doubt.h"
#include "solve/green/measure.h"

#include <stdlib.h>

enum { MOST_DESCENTS = 20000 };

typedef struct Summer {
    double radius; /* of the disk, if `set` is NULL */
    const Placed *set;
    double light; /* a cluster of less mass is not gone into */
    const Measure *measure;
    XReal sums[1 + DOUBTS]; /* of the measure, then of its doubts */
    double doubt;           /* from clusters not gone into, and from vague crossings */
    bool some_in, some_out; /* of the boundary; with only one, the answer is exact */
    long descents;
    Edge edge; /* in hand, with its hull and the cuts found on it */
    Hull hull;
    XReal t[2];
    ARRAY(XReal) cuts;
    bool ok;
    Error *err;
} Summer;

typedef enum Side { OUT, IN, BOTH } Side;

static void add_cut(void *context, XReal t) {
    Summer *s = context;
    s->ok = s->ok && (t < s->t[0] || t > s->t[1] || PUSH(&s->cuts, s->err, t));
}

static void add_meeting(void *context, XReal own, XReal other) {
    Summer *s = context;
    (void)other;
    add_cut(s, own);
    if (s->t[1] > s->edge.span) /* a stretch of a circle may run on past its seam */
        add_cut(s, own + s->edge.span);
}

static bool apart(const Hull *a, const Hull *b, double margin) {
    return hull_is_bounded(a) && hull_is_bounded(b) &&
           (hull_near(a, b->centre) > b->radius + margin ||
            hull_near(b, a->centre) > a->radius + margin);
}

static Descent cut_by_set(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Summer *s = context;
    (void)err;
    if (apart(hull, &s->hull, 8 * s->edge.noise))
        return DESCENT_SKIP;
    if (placed->node->kind != NODE_EDGE)
        return DESCENT_OPEN;
    Edge other = placed_edge(placed, placed->node->edge);
    meeting_visit(&s->edge, &other, add_meeting, s);
    return s->ok ? DESCENT_SKIP : DESCENT_FAIL;
}

static double disk_noise(const Summer *s) {
    return lesser(scene_noise(&s->edge, s->radius), 1e-3 * s->hull.radius);
}

/* Whether the edge in hand lies in the region from a to b, between which it is not cut. */
static bool holds(Summer *s, XReal a, XReal b) {
    if (!s->set)
        return scene_side(&s->edge, a, b, s->radius, disk_noise(s)) != OUTSIDE_CIRCLE;
    Placed cover = {0};
    for (int k = 0; k < 2 && s->ok && (k == 0 || cover.node); k++) {
        XComplex z = edge_point(&s->edge, edge_between(&s->edge, a, b, k ? 0.79 : 0.43));
        double noise = lesser(edge_noise(&s->edge, z), 1e-3 * s->hull.radius);
        s->ok = set_covering(s->set, z, -4 * noise, -4, &cover, s->err);
    }
    return cover.node != NULL;
}

static int ascending(const void *a, const void *b) {
    XReal x = *(const XReal *)a, y = *(const XReal *)b;
    return (x > y) - (x < y);
}

/* The measure's masses on an element, then its doubts, and NULL after the last. */
static const double *column_of(const Summer *s, const Density *d, const Element *e, int column) {
    if (column == 0)
        return d->masses + e->first;
    bool kept = s->measure->doubts && d->solution == &s->measure->solution && column <= DOUBTS;
    return kept ? s->measure->doubts + (column - 1) * d->solution->mesh.unknowns + e->first : NULL;
}

static double mass_of(const Element *e, const double *masses) {
    double mass = 0;
    for (int j = 0; j < e->n; j++)
        mass += masses[j];
    return mass;
}

/* The mass from the low end of the element up to the parameter t of the edge in hand. */
static double mass_below(const Summer *s, const Element *e, const double *moments, XReal t) {
    if (t <= s->t[0] || t >= s->t[1])
        return t <= s->t[0] ? 0 : moments[0];
    double mass = element_mass_up_to(e, moments, t * (e->piece->strand->edge.span / s->edge.span));
    return e->t[0] < e->t[1] ? mass : moments[0] - mass;
}

/* The mass that a cut at t may miss, as the edge's place is known only to its blur. That matters on
 * a part that is tiny for its distance, and where the circle grazes the edge. */
static double vagueness(const Summer *s, const Element *e, const double *moments, XReal t) {
    XComplex z = edge_point(&s->edge, t), v = edge_velocity(&s->edge, t);
    bool is_cut =
        s->set ? t > s->t[0] && t < s->t[1] : xfabs(xmodulus(z) - s->radius) <= 2 * disk_noise(s);
    double slope = s->set ? xmodulus(v) : xfabs(xdot(z, v)) / s->radius;
    if (!is_cut || slope < DBL_EPSILON * modulus(v)) /* a touch is taken to be exact */
        return 0;
    XReal shift = (s->edge.sampled ? 1 : 3) * edge_roundoff(&s->edge) / slope;
    if (shift < 100 * DBL_EPSILON * s->edge.span) /* so little is within the scene's own blur */
        return 0;
    return fabs(mass_below(s, e, moments, t + shift) - mass_below(s, e, moments, t - shift)) / 2;
}

static void sum_stretches(Summer *s, const Density *d, const Element *e) {
    double moments[MAX_NODES];
    qsort(s->cuts.at, s->cuts.n, sizeof(XReal), ascending);
    for (size_t k = 1; k < s->cuts.n; k++) {
        XReal a = s->cuts.at[k - 1], b = s->cuts.at[k];
        const double *masses;
        bool held = b > a && holds(s, a, b);
        s->some_in |= held;
        s->some_out |= b > a && !held;
        if (!held)
            continue;
        for (int c = 0; (masses = column_of(s, d, e, c)); c++) {
            rule_moments(e->rule, masses, moments);
            s->sums[c] += mass_below(s, e, moments, b) - mass_below(s, e, moments, a);
            s->doubt += c ? 0 : vagueness(s, e, moments, a) + vagueness(s, e, moments, b);
        }
    }
}

static void sum_edge(Summer *s, const Density *d, const Element *e) {
    const Edge *own = &e->piece->strand->edge;
    s->edge = edge_moved(own, &d->place);
    s->cuts.n = 0;
    for (int end = 0; end < 2; end++) {
        XReal t = e->t[e->t[0] < e->t[1] ? end : !end];
        s->t[end] = t == own->span ? s->edge.span : t * (s->edge.span / own->span);
    }
    add_cut(s, s->t[0]);
    add_cut(s, s->t[1]);
    Quadratic circle = quadratic_depth(s->radius);
    if (s->set)
        s->ok = s->ok && set_descend(s->set, cut_by_set, s, s->err);
    else
        edge_zeros(&s->edge, &circle, disk_noise(s), s->t[0], s->t[1], add_cut, s);
    if (s->ok)
        sum_stretches(s, d, e);
}

/* The search for what a set does to a group. */
typedef struct Overlap {
    Hull hull;
    Placed group;
    Side side;
} Overlap;

static bool same_copy(const Placed *a, const Placed *b, double size) {
    return a->node->signature == b->node->signature && a->place.reflects == b->place.reflects &&
           xmodulus(a->place.a - b->place.a) <= 1e-13 * xmodulus(a->place.a) &&
           xmodulus(a->place.b - b->place.b) <= 1e-13 * size + 16 * XEPSILON * xmodulus(a->place.b);
}

/* Whether a flat hull lies along the straight edge that is nearest to its centre. */
static bool lies_along(const Hull *hull, const Spot *spot) {
    Edge edge = placed_edge(&spot->part, spot->edge);
    bool along = hull_is_flat(hull) && edge_is_circline(&edge) && edge.curvature == 0;
    for (int end = -1; along && end <= 1; end += 2) {
        XReal t;
        along = meeting_on_edge(&edge, 0, edge.span, hull->centre + end * hull->radius * hull->axis,
                                lesser(4 * edge.noise, 1e-3 * hull->radius), &t);
    }
    return along;
}

static Descent find_overlap(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Overlap *o = context;
    if (o->side == IN || apart(hull, &o->hull, 1e-3 * o->hull.radius))
        return DESCENT_SKIP;
    if (same_copy(placed, &o->group, o->hull.radius)) {
        o->side = IN;
    } else if (placed->node->kind == NODE_PART) {
        Spot spot;
        XReal depth;
        if (!set_depth(placed, o->hull.centre, &depth, &spot, err))
            return DESCENT_FAIL;
        o->side = depth > o->hull.radius || lies_along(&o->hull, &spot) ? IN
                  : -depth > 1.001 * o->hull.radius                     ? o->side
                                                                        : BOTH;
    } else if (hull->radius > 0.9 * o->hull.radius) {
        return DESCENT_OPEN;
    } else {
        o->side = BOTH;
    }
    return DESCENT_SKIP;
}

/* Where an element lies, as far as its hull tells; that is left in s->hull. */
static Side side_of(Summer *s, const Density *d, const Element *e) {
    s->hull = e->kind == CLUSTER  ? e->group->hull
              : e->kind == SERIES ? e->piece->strand->hull
              : e->size == INFINITY
                  ? UNBOUNDED_HULL
                  : hull_of_disk(cprecise(element_anchor(e) + e->middle), e->size);
    s->hull = hull_moved(&s->hull, &d->place);
    double margin = 1e-3 * lesser(s->hull.radius, s->radius);
    if (!s->set)
        return hull_far(&s->hull, 0) + 4 * DBL_EPSILON * s->radius + margin < s->radius    ? IN
               : hull_near(&s->hull, 0) - 4 * DBL_EPSILON * s->radius - margin > s->radius ? OUT
                                                                                           : BOTH;
    if (e->kind != CLUSTER)
        return BOTH;
    Overlap overlap = {s->hull, e->group->placed, OUT};
    overlap.group.place = similarity_compose(&d->place, &overlap.group.place);
    s->ok = set_descend(s->set, find_overlap, &overlap, s->err);
    return overlap.side;
}

static void sum_density(Summer *s, const Density *d) {
    const Mesh *mesh = &d->solution->mesh;
    for (const Element *e = mesh->elements.at; s->ok && e < mesh->elements.at + mesh->elements.n;
         e++) {
        Side side = side_of(s, d, e);
        const double *masses;
        s->some_in |= side == IN;
        s->some_out |= side == OUT;
        if (side == OUT)
            continue;
        double mass = mass_of(e, d->masses + e->first);
        if (side == IN) {
            for (int c = 0; (masses = column_of(s, d, e, c)); c++)
                s->sums[c] += mass_of(e, masses);
        } else if (e->kind != CLUSTER) {
            sum_edge(s, d, e);
        } else if (fabs(mass) <= s->light || ++s->descents > MOST_DESCENTS) {
            s->some_in = s->some_out = true;
            s->sums[0] += mass / 2;
            s->doubt += fabs(mass) / 2;
        } else {
            Density inner = {0};
            s->ok = s->ok && interrupt_poll(s->err) && density_inside(d, e, &inner, s->err);
            if (s->ok)
                sum_density(s, &inner);
            free(inner.owned);
        }
    }
}

static bool sum_region(const Measure *measure, Summer s, Estimate *estimate) {
    const Solution *solution = &measure->solution;
    double tol = solution->problem.tol / (1 - MEASURE_UNSPLIT);
    Density density = density_of(solution);
    s.light = tol * MEASURE_UNSPLIT / 1000;
    s.measure = measure;
    s.ok = true;
    sum_density(&s, &density);
    free(s.cuts.at);
    double moved = measure->doubt;
    for (int c = 1; c <= DOUBTS; c++)
        moved = greater(moved, xfabs(s.sums[c]));
    /* The error of the potential allows for as much mass as the open boundary lets it move. */
    double error = lesser(greater(solution->error, 2 * moved) + s.doubt +
                              scene_roundoff_error(&solution->scene, s.sums[0]),
                          1);
    *estimate = (Estimate){clamp(s.sums[0], 0, 1), error, error <= tol, solution->mesh.unknowns};
    if (!s.some_in || !s.some_out)
        *estimate = (Estimate){s.some_in, 0, true, solution->mesh.unknowns};
    return s.ok;
}

bool measure_within(const Measure *measure, double r, Estimate *estimate, Error *err) {
    return sum_region(measure, (Summer){r, .err = err}, estimate);
}

bool measure_in_set(const Measure *measure, const Node *set, Estimate *estimate, Error *err) {
    Placed root = node_root(set, similarity_shift(-measure->domain->base), false);
    return sum_region(measure, (Summer){1, &root, .err = err}, estimate);
}
