#include "geometry/scene/frontier.h"

#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/scene/separation.h"

#include <stdlib.h>

enum { COUNT_AFTER = 20000 };

/* The siblings of a node and of its ancestors, which make up the rest of the set. */
typedef struct Others {
    const Placed *set;
    const struct Others *more;
} Others;

typedef struct Descent {
    Frontier *frontier;
    const SceneRequest *request;
    const Hull *part; /* of the part in hand, in its own frame */
    double *counted;  /* if not NULL, items are only counted */
    Error *err;
} Descent;

static double separation_of_others(const Descent *d, const Hull *hull, const Others *others,
                                   double separation) {
    for (; others && separation > 1; others = others->more)
        separation = separation_of_set(hull, others->set, d->request->radius, separation);
    return separation;
}

static double separation_of_points(const SceneRequest *request, const Hull *hull) {
    double separation = FAR_SEPARATION;
    for (int k = 0; k < request->point_count; k++)
        separation = lesser(separation, separation_of_point(hull, request->points[k]));
    return separation;
}

static double separation_of_capture(const SceneRequest *request, const Hull *hull) {
    return request->radius < INFINITY ? separation_of_mirror(hull, request->radius)
                                      : FAR_SEPARATION;
}

static bool has_room(const Descent *d, double more) {
    Frontier *frontier = d->frontier;
    double items = d->counted ? *d->counted : (double)(frontier->strands.n + frontier->groups.n);
    frontier->overflowed = items + more > d->request->most_items;
    return !frontier->overflowed ||
           FAIL(d->err,
                "the problem is too large: more than %.0f edges would have to be taken one by one",
                d->request->most_items);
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
               &(Descent){d->frontier, d->request, &UNBOUNDED_HULL, &(double){0}, d->err});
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
        double separation =
            lesser(separation_of_points(d->request, hull), separation_of_capture(d->request, hull));
        strand.separation = separation_of_others(d, hull, others, separation);
    }
    return has_room(d, 1) && will_fit(d) && PUSH(&d->frontier->strands, d->err, strand);
}

/* Adds the node as a group if it can be one, and says so in *taken. */
static bool try_group(const Descent *d, const Placed *placed, const Hull *hull,
                      const Others *others, bool *taken) {
    const SceneRequest *o = d->request;
    bool small = hull->radius < o->dust, many = placed->node->edges >= o->least_edges;
    if (!hull_is_bounded(hull) || placed->node->parts == 0 || placed->inverted ||
        !(small || many) || (o->opens_roots && !others))
        return true;
    double points = separation_of_points(o, hull), mirror = separation_of_capture(o, hull);
    bool clear = mirror >= 2.5;
    if (points < o->point_separation || !(clear ? many : small))
        return true;
    Group group = {*placed, *hull,
                   separation_of_others(d, hull, others, clear ? lesser(points, mirror) : points),
                   NULL};
    if (clear && group.separation >= o->neighbour_separation &&
        !o->accept(o->context, &group, d->err))
        return false;
    *taken = clear ? group.response != NULL : true;
    if (*taken && d->counted)
        return count_item(d);
    return !*taken || (has_room(d, 1) && PUSH(&d->frontier->groups, d->err, group));
}

static bool descend(const Descent *d, const Placed *placed, const Others *others) {
    Hull hull = placed_hull(placed);
    double rounding = 16 * DBL_EPSILON * (modulus(placed->place.b) + modulus(hull.centre));
    if (hull_near(&hull, 0) > d->request->radius + lesser(rounding, hull.radius))
        return true;
    if (placed->node->kind == NODE_EDGE)
        return d->counted ? count_item(d) : add_strand(d, placed, &hull, others);
    /* Where there can be no groups, a refusal need not wait for the edges to be listed. */
    if (d->request->least_edges == INFINITY && d->request->dust == 0 &&
        hull_far(&hull, 0) <= d->request->radius && !has_room(d, placed->node->edges))
        return false;
    bool taken = false;
    if (!interrupt_poll(d->err) || !try_group(d, placed, &hull, others, &taken))
        return false;
    if (taken)
        return true;
    Placed first = placed_child(placed, 0);
    if (node_children(placed->node) == 1)
        return descend(&(Descent){d->frontier, d->request, &placed->node->hull, d->counted, d->err},
                       &first, others);
    Placed second = placed_child(placed, 1);
    return descend(d, &first, &(Others){&second, others}) &&
           descend(d, &second, &(Others){&first, others});
}

static bool descend_roots(const Descent *d) {
    const SceneRequest *request = d->request;
    for (int k = 0; k < request->root_count; k++) {
        Others other = {&request->roots[request->root_count - 1 - k], NULL};
        if (!descend(d, &request->roots[k], request->root_count > 1 ? &other : NULL))
            return false;
    }
    return true;
}

SceneRequest scene_request(const Domain *domain, double r) {
    static const XComplex base = 0;
    return (SceneRequest){
        domain->roots,           domain->root_count,        r, &base, 1, .point_separation = 2,
        .least_edges = INFINITY, .most_items = MAX_FRONTIER};
}

bool frontier_open(Frontier *frontier, const SceneRequest *request, Error *err) {
    return descend_roots(&(Descent){frontier, request, &UNBOUNDED_HULL, NULL, err});
}

void frontier_clear(Frontier *frontier) {
    free(frontier->strands.at);
    free(frontier->groups.at);
    *frontier = (Frontier){0};
}
