#include "layer/group/fence.h"

#include <stdlib.h>

/* At the distance d from the nodes, their potentials vary on the scale d, and have the weight d. So
 * log(d / threshold) digits are needed there. The points are at most d / (LEAST_POINTS +
 * POINTS_A_DIGIT digits) apart, which is enough between walls that meet at a sixth of a turn. */
static const double LEAST_POINTS = 1.5, POINTS_A_DIGIT = 0.25;

/* They go on towards a contact down to this share of the threshold, to show which nodes lie at it.
 */
static const double FINEST_SHARE = 0.01;

enum { MOST_POINTS = 5000 };

/* A point for a small node is taken this many levels further down, and so close to the set. */
enum { SAMPLE_LEVELS = 3 };

typedef struct Fencing {
    Fence *fence;
    const Skeleton *nodes;
    double threshold;
    Error *err;
} Fencing;

/* An exact potential is singular at the ends of its element. */
static double distance_to_sources(const Skeleton *nodes, Complex z) {
    double least = INFINITY;
    for (int j = 0; j < nodes->n; j++)
        least = lesser(least, norm2(z - nodes->nodes[j].z));
    for (int k = 0; k < nodes->origin_count; k++)
        for (int end = 0; end < 2; end++)
            least = lesser(least, norm2(z - nodes->origins[k].ends[end]));
    return sqrt(least);
}

static double spacing_at(const Fencing *f, double distance) {
    double digits = log(greater(distance / f->threshold, 1));
    return greater(distance, greater(FINEST_SHARE * f->threshold, 4 * DBL_EPSILON)) /
           (LEAST_POINTS + POINTS_A_DIGIT * digits);
}

static bool add_point(const Fencing *f, Complex z, double length) {
    f->fence->is_hopeless |= f->fence->points.n >= MOST_POINTS;
    return PUSH(&f->fence->points, f->err, z) && PUSH(&f->fence->lengths, f->err, length);
}

static double spacing_on(const Fencing *f, const Hull *hull) {
    return spacing_at(f, distance_to_sources(f->nodes, hull->centre));
}

static bool is_beyond_reach(const Fencing *f, const Hull *hull) {
    return f->fence->is_hopeless || hull_near(hull, 0) > SETTING_REACH;
}

static bool sample_stretch(const Fencing *f, const Edge *edge, XReal t0, XReal t1) {
    Hull hull = edge_hull(edge, t0, t1);
    XReal middle = (t0 + t1) / 2;
    if (is_beyond_reach(f, &hull))
        return true;
    double spacing = spacing_on(f, &hull);
    if (2 * hull.radius <= spacing || middle == t0 || middle == t1)
        return add_point(f, edge_point(edge, middle), spacing);
    return sample_stretch(f, edge, t0, middle) && sample_stretch(f, edge, middle, t1);
}

static Complex point_within(Placed placed) {
    for (int k = 0; k < SAMPLE_LEVELS && placed.node->kind != NODE_EDGE; k++)
        placed = placed_child(&placed, (k > 0) % node_children(placed.node));
    if (placed.node->kind != NODE_EDGE)
        return similarity_apply(&placed.place, placed.node->hull.centre);
    const Edge *edge = placed.node->edge;
    return similarity_apply(&placed.place, edge_point(edge, GENERIC_SHARE * edge->span));
}

static bool sample_node(const Fencing *f, const Placed *placed) {
    Hull hull = placed_hull(placed);
    if (is_beyond_reach(f, &hull))
        return true;
    if (placed->node->kind == NODE_EDGE) {
        Edge edge = placed_edge(placed, placed->node->edge);
        f->fence->is_hopeless |= edge_is_ray(&edge);
        return edge_is_ray(&edge) || sample_stretch(f, &edge, 0, edge.span);
    }
    double spacing = spacing_on(f, &hull);
    if (2 * hull.radius <= spacing)
        return add_point(f, point_within(*placed), spacing);
    for (int k = 0; k < node_children(placed->node); k++) {
        Placed child = placed_child(placed, k);
        if (!sample_node(f, &child))
            return false;
    }
    return true;
}

/* The circle needs two points for each mode, and the modes fall like SETTING_REACH^-k where the
 * nodes come nearest. Elsewhere the points may be farther apart. */
static bool sample_circle(const Fencing *f) {
    const double widest_step = PI / 4;
    double angle = 0;
    while (angle < 2 * PI) {
        Complex z = SETTING_REACH * cis(angle);
        double spacing = spacing_at(f, distance_to_sources(f->nodes, z));
        angle += lesser(spacing / SETTING_REACH / sqrt(2), widest_step);
        if (!add_point(f, z, spacing))
            return false;
    }
    return true;
}

bool fence_build(Fence *fence, const Setting *setting, const Skeleton *nodes, double threshold,
                 Error *err) {
    Fencing f = {fence, nodes, threshold, err};
    bool ok = sample_circle(&f);
    for (int k = 0; ok && k < setting->neighbour_count; k++)
        ok = sample_node(&f, &setting->neighbours[k]);
    return ok;
}

void fence_clear(Fence *fence) {
    free(fence->points.at);
    free(fence->lengths.at);
}
