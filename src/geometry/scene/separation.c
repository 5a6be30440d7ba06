#include "geometry/scene/separation.h"

#include "geometry/curve/circline.h"

/* Distances from a slit are taken at this many equally spaced points of it, its ends among them. */
enum { SAMPLES = 5 };

/* A neighbour counts as no larger than the hull up to this ratio of radii, so that congruent copies
 * do so whatever their rounding. */
static const double SAME_SIZE = 1.01;

/* Concentric circles have no finite symmetric points; this stands for their a = infinity. */
static const double GREATEST_SEMI_AXIS = 1e20;

double separation_of_point(const Hull *hull, PreciseComplex z) {
    Complex x = hull_offset(hull, z) * conj(hull->axis) / hull->radius;
    return hull_is_flat(hull) ? separation_from_interval(x) : modulus(x);
}

XComplex separation_point(const Hull *hull, double separation, double angle) {
    Complex w = separation * cis(angle);
    return hull->centre + hull->axis * hull->radius * (hull_is_flat(hull) ? (w + 1 / w) / 2 : w);
}

/* Two circles reflect each other's charge towards the two points that are symmetric in both, so the
 * field of the other circle continues as far as the outer of those. For the radius s of the hull,
 * the radius R of the other and the distance d between the centres, that point has
 *     (|w| + 1 / |w|) / 2 = a = |d^2 - R^2 + s^2| / (2 d s). */
static double separation_of_circle(const Hull *hull, PreciseComplex centre, double radius) {
    PreciseComplex way = cprecise_sub(centre, hull_centre(hull));
    XReal apart = xmodulus(way.value), power = cprecise_power(way, radius).value;
    XReal numerator = xfabs(power + (XReal)hull->radius * hull->radius);
    if (xfabs(power) <= hull->radius * (apart + radius)) /* |d - R| <= s: the circles meet */
        return 1;
    return separation_of_ellipse(numerator /
                                 (2 * apart * hull->radius + numerator / GREATEST_SEMI_AXIS));
}

static PreciseComplex sample(const Hull *hull, int k) {
    Complex offset = hull->axis * (hull->radius * (2.0 * k / (SAMPLES - 1) - 1));
    return cprecise_add(hull_centre(hull), cprecise(offset));
}

/* The separation of a set from a flat hull, from its distances near[k] to the samples. In units of
 * the hull's radius, the set lies outside the ellipse whose semi-major axis a is the greater of
 *     (near[first] + near[last]) / 2,  by the distances to the foci, and
 *     sqrt(1 + b^2),  where b^2 = least^2 - h^2 bounds the squared distance to the slit,
 * for the least distance to a sample, and half the step h between samples. */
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

/* |z| - r, without cancellation. */
static double distance_beyond(PreciseComplex z, double r) {
    return cprecise_power(z, r).value / (modulus(z.value) + r);
}

/* The mirror image of a disk lies beyond the circle, so the circle's own separation bounds it. That
 * of a slit lies beyond the radius r^2 / far, where `far` is the slit's greatest distance from 0.
 */
double separation_of_mirror(const Hull *hull, double r) {
    if (!hull_is_flat(hull))
        return xmodulus(hull->centre) < r ? separation_of_circle(hull, cprecise(0), r) : 1;
    double near[SAMPLES], depth[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        depth[k] = -distance_beyond(sample(hull, k), r);
    int farthest = depth[0] < depth[SAMPLES - 1] ? 0 : SAMPLES - 1;
    double beyond = depth[farthest] * r / modulus(sample(hull, farthest).value); /* r^2 / far - r */
    for (int k = 0; k < SAMPLES; k++)
        near[k] = beyond + depth[k];
    return depth[farthest] > 0 ? separation_of_distances(hull, near) : 1;
}

/* A lower bound for the separation of anything within the hull `other`. */
static double separation_of_hull(const Hull *hull, const Hull *other) {
    if (!hull_is_flat(hull))
        return hull_near_point(other, hull_centre(hull)) / hull->radius;
    double near[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        near[k] = hull_near_point(other, sample(hull, k));
    return separation_of_distances(hull, near);
}

/* A group no larger than the hull may itself be represented by a series on its disk, so that disk
 * must be clear of the hull too. The error that this adds comes from aliasing, and falls like
 * |w|^-2p; so it is the square of the disk's separation that counts. */
static double separation_of_group(const Hull *hull, const Hull *other) {
    Hull disk = hull_of_disk(hull_centre(other), other->radius);
    double of_disk = hull_is_flat(other) ? INFINITY : separation_of_hull(hull, &disk);
    return lesser(separation_of_hull(hull, other), of_disk * of_disk);
}

/* The separation of one edge, whose hull is `other`. Segments and circles have closed forms. */
static double separation_of_edge(const Hull *hull, const Placed *placed, const Hull *other) {
    const Edge *own = placed->node->edge;
    if (edge_is_segment(own))
        return separation_of_hull(hull, other);
    if (edge_is_circle(own) && !hull_is_flat(hull))
        return separation_of_circle(hull, hull_centre(other), other->radius);
    Edge edge = placed_edge(placed, own);
    if (!hull_is_flat(hull))
        return edge_distances_from(&edge, hull_centre(hull), 0, edge.span).least / hull->radius;
    double near[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        near[k] = edge_is_circle(own)
                      ? fabs(distance_beyond(cprecise_sub(sample(hull, k), hull_centre(other)),
                                             other->radius))
                      : edge_distances_from(&edge, sample(hull, k), 0, edge.span).least;
    return separation_of_distances(hull, near);
}

double separation_of_set(const Hull *hull, const Placed *set, double r, double separation) {
    Hull other = placed_hull(set);
    if (separation <= 1 ||
        hull_near_point(&other, hull_centre(hull)) >= separation * hull->radius ||
        hull_near(&other, 0) >= r)
        return separation;
    if (set->node->kind == NODE_EDGE)
        return lesser(separation, separation_of_edge(hull, set, &other));
    if (set->node->edges > 1 && other.radius <= SAME_SIZE * hull->radius)
        return lesser(separation, separation_of_group(hull, &other));
    for (int k = 0; k < node_children(set->node); k++) {
        Placed child = placed_child(set, k);
        separation = separation_of_set(hull, &child, r, separation);
    }
    return separation;
}
