/* How the capture circle meets the parts of a domain as it grows. */
#include "base/sort.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/domain.h"
#include "geometry/set/set.h"

/* Radii that differ by no more than this share are one: each is a few roundings from the input. */
static const double SAME_RADIUS = 8 * DBL_EPSILON;

/* A hull is trusted to settle a comparison with a radius only by this share of the radius, which is
 * far more than the rounding of a hull. */
static const double HULL_MARGIN = 1e-9;

/* An edge of length L, square to the radius r, lies within L^2 / r of the circle, whatever its own
 * curvature. So one that is shorter than this share of r is not taken to follow the circle. */
static const double SHORTEST_ON_CIRCLE = 1e-6;

static bool descend_all(const Domain *domain, const Placed *roots, SetVisit *visit, void *context,
                        Error *err) {
    for (int k = 0; k < domain->root_count; k++)
        if (!set_descend(&roots[k], visit, context, err))
            return false;
    return true;
}

/* The least and the greatest distance of a set from the base. */
static bool distances(const Placed *set, double *near, double *far, Error *err) {
    Spot nearest = {.distance = INFINITY}, farthest = {.distance = -1};
    bool ok = set_nearest(set, 0, &nearest, err) && set_farthest(set, 0, &farthest, err);
    *near = nearest.distance;
    *far = farthest.distance;
    return ok;
}

typedef struct Regime {
    double r, enclosed, crossed;
} Regime;

/* Whether the capture circle clearly crosses a part that is a circle not round the base. A circle
 * is its own hull, so this needs no search. */
static bool is_plainly_crossed(const Part *part, const Hull *hull, double r) {
    return part->count == 1 && edge_is_circle(part->edges) &&
           fabs(modulus(hull->centre) - r) + HULL_MARGIN * r < hull->radius &&
           hull->radius < modulus(hull->centre);
}

static Descent count_parts(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Regime *regime = context;
    double r = regime->r, slack = lesser(SAME_RADIUS * r, GREATEST_SNAP * hull->radius);
    double near = hull_near(hull, 0), far = hull_far(hull, 0);
    if (near <= r + 2 * slack && far > r) {
        if (placed->node->kind != NODE_PART)
            return DESCENT_OPEN;
        if (!is_plainly_crossed(placed->node->part, hull, r) &&
            !distances(placed, &near, &far, err))
            return DESCENT_FAIL;
    }
    if (far <= r + slack)
        regime->enclosed += placed->node->parts;
    else if (near <= r + slack)
        regime->crossed++;
    return DESCENT_SKIP;
}

bool domain_regime(const Domain *domain, double r, double *enclosed, double *crossed, Error *err) {
    Regime regime = {r, 0, 0};
    bool ok = descend_all(domain, domain->written, count_parts, &regime, err);
    *enclosed = regime.enclosed;
    *crossed = regime.crossed;
    return ok;
}

static bool sort_distinct(Radii *radii, Error *err) {
    size_t kept = 0;
    if (!sort_items(radii->at, radii->n, sizeof *radii->at, sort_by_value, err))
        return false;
    for (size_t k = 0; k < radii->n; k++)
        if (kept == 0 || radii->at[k] > radii->at[kept - 1] * (1 + SAME_RADIUS))
            radii->at[kept++] = radii->at[k];
    radii->n = kept;
    return true;
}

static Descent list_breakpoints(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Radii *radii = context;
    double near, far;
    (void)hull;
    if (placed->node->kind != NODE_PART)
        return DESCENT_OPEN;
    return distances(placed, &near, &far, err) && PUSH(radii, err, near) &&
                   (far == INFINITY || PUSH(radii, err, far))
               ? DESCENT_SKIP
               : DESCENT_FAIL;
}

bool domain_breakpoints(const Domain *domain, Radii *radii, Error *err) {
    double count = 2 * (domain->written[0].node->parts + (domain->root_count > 1));
    if (count > MAX_BREAKPOINTS)
        return FAIL(err, "the answer is too large: up to %.0f breakpoints, and the limit is %d",
                    count, MAX_BREAKPOINTS);
    return descend_all(domain, domain->written, list_breakpoints, radii, err) &&
           sort_distinct(radii, err);
}

typedef struct Kinks {
    double from, to, resolution;
    Radii *kinks, *jumps;
    Edge edge;
    bool ok;
    Error *err;
} Kinks;

static void add_radius(Kinks *k, Radii *list, double r) {
    k->ok = k->ok && (r < k->from || r > k->to || PUSH(list, k->err, r));
}

static void add_kink(void *context, XReal t) {
    Kinks *k = context;
    add_radius(k, k->kinks, xmodulus(edge_point(&k->edge, t)));
}

static void list_edge_kinks(Kinks *k) {
    const Edge *edge = &k->edge;
    Range range = edge_distances(edge, 0, 0, edge->span);
    if (range.greatest - range.least <= edge->noise &&
        edge_length(edge, 0, edge->span) > SHORTEST_ON_CIRCLE * range.least) {
        add_radius(k, k->jumps, range.least);
        return;
    }
    Quadratic quadratic = quadratic_about(0);
    add_radius(k, k->kinks, range.least);
    add_radius(k, k->kinks, range.greatest);
    edge->kind->turns(edge, &quadratic, 0, edge->span, add_kink, k);
    if (edge->from != edge->to) {
        add_kink(k, 0);
        add_kink(k, edge->span);
    }
}

static Descent list_kinks(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Kinks *k = context;
    if (hull_far(hull, 0) < k->from * (1 - HULL_MARGIN) ||
        hull_near(hull, 0) > k->to * (1 + HULL_MARGIN))
        return DESCENT_SKIP;
    if (placed->node->kind == NODE_EDGE) {
        k->edge = placed_edge(placed, placed->node->edge);
        list_edge_kinks(k);
    } else if (hull->radius >= k->resolution || placed->node->edges == 1) {
        return DESCENT_OPEN;
    } else {
        double near, far;
        k->ok = distances(placed, &near, &far, err);
        add_radius(k, k->kinks, near);
        add_radius(k, k->kinks, far);
    }
    return k->ok ? DESCENT_SKIP : DESCENT_FAIL;
}

bool domain_kinks(const Domain *domain, double from, double to, double resolution, Radii *kinks,
                  Radii *jumps, Error *err) {
    Kinks search = {from, to, resolution, kinks, jumps, .ok = true, .err = err};
    return descend_all(domain, domain->roots, list_kinks, &search, err) &&
           sort_distinct(kinks, err) && sort_distinct(jumps, err);
}
