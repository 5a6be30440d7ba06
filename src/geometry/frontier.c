#include "geometry/frontier.h"

#include "base/interrupt.h"
#include "geometry/circline.h"
#include "geometry/rate.h"

#include <stdlib.h>

enum { COUNT_AFTER = 20000 };

/* The siblings of a node and of its ancestors, which make up the rest of the set. */
typedef struct Others {
    const Placed *set;
    const struct Others *more;
} Others;

typedef struct Descent {
    Frontier *frontier;
    const Opening *opening;
    const Hull *part; /* of the part in hand, in its own frame */
    double *counted;  /* if not NULL, items are only counted */
    Error *err;
} Descent;

static double rate_of_others(const Descent *d, const Hull *hull, const Others *others,
                             double rate) {
    for (; others && rate > 1; others = others->more)
        rate = rate_of_set(hull, others->set, d->opening->radius, rate);
    return rate;
}

static double rate_of_points(const Opening *opening, const Hull *hull) {
    double rate = FAR_RATE;
    for (int k = 0; k < opening->point_count; k++)
        rate = lesser(rate, rate_of_point(hull, opening->points[k]));
    return rate;
}

static double rate_of_capture(const Opening *opening, const Hull *hull) {
    return opening->radius < INFINITY ? rate_of_mirror(hull, opening->radius) : FAR_RATE;
}

static bool has_room(const Descent *d, double more) {
    Frontier *frontier = d->frontier;
    double items = d->counted ? *d->counted : (double)(frontier->strands.n + frontier->groups.n);
    frontier->overflowed = items + more > d->opening->most_items;
    return !frontier->overflowed ||
           FAIL(d->err,
                "the problem is too large: more than %.0f edges would have to be taken one by one",
                d->opening->most_items);
}

static bool count_item(const Descent *d) {
    bool ok = has_room(d, 1);
    ++*d->counted;
    return ok;
}

static bool descend_roots(const Descent *d);

/* Counting is much quicker than listing, so a frontier that grows long is counted to its end. */
static bool will_fit(const Descent *d) {
    return d->frontier->strands.n != COUNT_AFTER ||
           descend_roots(
               &(Descent){d->frontier, d->opening, &UNBOUNDED_HULL, &(double){0}, d->err});
}

static bool add_strand(const Descent *d, const Placed *placed, const Hull *hull,
                       const Others *others) {
    Edge edge = placed_edge(placed, placed->node->edge);
    Strand strand = {edge, *hull, 1, edge, 0};
    XComplex origin = similarity_apply(&placed->place, d->part->centre);
    if (d->part->radius * modulus(placed->place.a) < 1e-2 * modulus(origin)) {
        Similarity home = similarity_shift(-d->part->centre);
        Edge centred = edge_moved(placed->node->edge, &home);
        strand.local =
            edge_moved(&centred, &(Similarity){placed->place.a, 0, placed->place.reflects});
        strand.origin = origin;
    }
    if (edge_is_circle(&strand.edge) || edge_is_segment(&strand.edge)) {
        double rate = lesser(rate_of_points(d->opening, hull), rate_of_capture(d->opening, hull));
        strand.rate = rate_of_others(d, hull, others, rate);
    }
    return has_room(d, 1) && will_fit(d) && PUSH(&d->frontier->strands, d->err, strand);
}

/* Adds the node as a group if it can be one, and says so in *taken. */
static bool try_group(const Descent *d, const Placed *placed, const Hull *hull,
                      const Others *others, bool *taken) {
    const Opening *o = d->opening;
    bool small = hull->radius < o->dust, many = placed->node->edges >= o->least_edges;
    if (!hull_is_bounded(hull) || placed->node->parts == 0 || placed->inverted ||
        !(small || many) || (o->opens_roots && !others))
        return true;
    double points = rate_of_points(o, hull), mirror = rate_of_capture(o, hull);
    bool clear = mirror >= 2.5;
    if (points < o->point_rate || !(clear ? many : small))
        return true;
    Group group = {*placed, *hull,
                   rate_of_others(d, hull, others, clear ? lesser(points, mirror) : points), NULL};
    if (clear && group.rate >= o->neighbour_rate && !o->accept(o->context, &group, d->err))
        return false;
    *taken = clear ? group.response != NULL : true;
    if (*taken && d->counted)
        return count_item(d);
    return !*taken || (has_room(d, 1) && PUSH(&d->frontier->groups, d->err, group));
}

static bool descend(const Descent *d, const Placed *placed, const Others *others) {
    Hull hull = placed_hull(placed);
    double rounding = 16 * DBL_EPSILON * (modulus(placed->place.b) + modulus(hull.centre));
    if (hull_near(&hull, 0) > d->opening->radius + lesser(rounding, hull.radius))
        return true;
    if (placed->node->kind == NODE_EDGE)
        return d->counted ? count_item(d) : add_strand(d, placed, &hull, others);
    /* Where there can be no groups, a refusal need not wait for the edges to be listed. */
    if (d->opening->least_edges == INFINITY && d->opening->dust == 0 &&
        hull_far(&hull, 0) <= d->opening->radius && !has_room(d, placed->node->edges))
        return false;
    bool taken = false;
    if (!interrupt_poll(d->err) || !try_group(d, placed, &hull, others, &taken))
        return false;
    if (taken)
        return true;
    Placed first = placed_child(placed, 0);
    if (node_children(placed->node) == 1)
        return descend(&(Descent){d->frontier, d->opening, &placed->node->hull, d->counted, d->err},
                       &first, others);
    Placed second = placed_child(placed, 1);
    return descend(d, &first, &(Others){&second, others}) &&
           descend(d, &second, &(Others){&first, others});
}

static bool descend_roots(const Descent *d) {
    const Opening *opening = d->opening;
    for (int k = 0; k < opening->root_count; k++) {
        Others other = {&opening->roots[opening->root_count - 1 - k], NULL};
        if (!descend(d, &opening->roots[k], opening->root_count > 1 ? &other : NULL))
            return false;
    }
    return true;
}

bool frontier_open(Frontier *frontier, const Opening *opening, Error *err) {
    return descend_roots(&(Descent){frontier, opening, &UNBOUNDED_HULL, NULL, err});
}

void frontier_clear(Frontier *frontier) {
    free(frontier->strands.at);
    free(frontier->groups.at);
    *frontier = (Frontier){0};
}
