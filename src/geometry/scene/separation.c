#include "geometry/scene/separation.h"

#include "geometry/curve/circline.h"

enum { SAMPLES = 5 };

double separation_of_point(const Hull *hull, XComplex z) {
    Complex x = (Complex)(z - hull->centre) * conj(hull->axis) / hull->radius;
    return hull_is_flat(hull) ? separation_from_interval(x) : modulus(x);
}

XComplex separation_point(const Hull *hull, double separation, double angle) {
    Complex w = separation * cis(angle);
    return hull->centre + hull->axis * hull->radius * (hull_is_flat(hull) ? (w + 1 / w) / 2 : w);
}

/* Two circles reflect each other's charge towards their common pair of symmetric points. */
static double separation_of_circle(const Hull *hull, XComplex centre, double radius) {
    XReal apart = xmodulus(centre - hull->centre);
    XReal above = xfabs((apart - radius) * (apart + radius) + (XReal)hull->radius * hull->radius);
    if (xfabs(apart - radius) <= hull->radius)
        return 1;
    return separation_of_ellipse(above / (2 * apart * hull->radius + 1e-20 * above));
}

static XComplex sample(const Hull *hull, int k) {
    return hull->centre + hull->axis * (hull->radius * (2.0 * k / (SAMPLES - 1) - 1));
}

/* The separation of a set, from its distances to the samples along a flat hull. */
static double separation_of_distances(const Hull *hull, const double *near) {
    double least = near[0];
    for (int k = 1; k < SAMPLES; k++)
        least = lesser(least, near[k]);
    least /= hull->radius;
    double half_step = 1.0 / (SAMPLES - 1);
    double broadside = sqrt(1 + greater(least * least - half_step * half_step, 0));
    return separation_of_ellipse(
        greater(broadside, (near[0] + near[SAMPLES - 1]) / (2 * hull->radius)));
}

double separation_of_mirror(const Hull *hull, double r) {
    if (!hull_is_flat(hull))
        return xmodulus(hull->centre) < r ? separation_of_circle(hull, 0, r) : 1;
    XReal far = xfmax(xmodulus(sample(hull, 0)), xmodulus(sample(hull, SAMPLES - 1)));
    double near[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        near[k] = (XReal)r * r / far - xmodulus(sample(hull, k));
    return far < r ? separation_of_distances(hull, near) : 1;
}

static double separation_of_hull(const Hull *hull, const Hull *other) {
    if (!hull_is_flat(hull))
        return hull_near(other, hull->centre) / hull->radius;
    double near[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        near[k] = hull_near(other, sample(hull, k));
    return separation_of_distances(hull, near);
}

/* A neighbour no larger than the hull may itself be solved on its disk, which must then be clear
 * too. What that adds is aliased, and so falls twice as fast. */
static double separation_of_group(const Hull *hull, const Hull *other) {
    Hull disk = {other->centre, 1, other->radius, other->radius, other->radius};
    double of_disk = hull_is_flat(other) ? INFINITY : separation_of_hull(hull, &disk);
    return lesser(separation_of_hull(hull, other), of_disk * of_disk);
}

static double separation_of_edge(const Hull *hull, const Placed *placed, const Hull *other) {
    const Edge *own = placed->node->edge;
    if (edge_is_segment(own))
        return separation_of_hull(hull, other);
    if (edge_is_circle(own) && !hull_is_flat(hull))
        return separation_of_circle(hull, other->centre, other->radius);
    Edge edge = placed_edge(placed, own);
    if (!hull_is_flat(hull))
        return edge_distances(&edge, hull->centre, 0, edge.span).least / hull->radius;
    double near[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        near[k] = edge_is_circle(own)
                      ? xfabs(xmodulus(sample(hull, k) - other->centre) - other->radius)
                      : edge_distances(&edge, sample(hull, k), 0, edge.span).least;
    return separation_of_distances(hull, near);
}

double separation_of_set(const Hull *hull, const Placed *set, double r, double separation) {
    Hull other = placed_hull(set);
    if (separation <= 1 || hull_near(&other, hull->centre) >= separation * hull->radius ||
        hull_near(&other, 0) >= r)
        return separation;
    if (set->node->kind == NODE_EDGE)
        return lesser(separation, separation_of_edge(hull, set, &other));
    if (set->node->edges > 1 && other.radius <= 1.01 * hull->radius)
        return lesser(separation, separation_of_group(hull, &other));
    for (int k = 0; k < node_children(set->node); k++) {
        Placed child = placed_child(set, k);
        separation = separation_of_set(hull, &child, r, separation);
    }
    return separation;
}
