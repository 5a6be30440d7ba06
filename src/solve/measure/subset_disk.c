/* The boundary within a distance of the base. */
#include "solve/measure/subset.h"

#include "geometry/scene/scene.h"

static double noise_of(const Subset *disk, const Stretch *stretch) {
    return lesser(scene_noise(&stretch->edge, disk->radius),
                  SMALL_SHARE_OF_PART * stretch->hull.radius);
}

static bool includes(Subset *disk, const Hull *hull, const Placed *group, Inclusion *inclusion,
                     Error *err) {
    double r = disk->radius;
    double margin = 4 * DBL_EPSILON * r + SMALL_SHARE_OF_PART * lesser(hull->radius, r);
    (void)group;
    (void)err;
    *inclusion = hull_far(hull, 0) + margin < r    ? INCLUDES_ALL
                 : hull_near(hull, 0) - margin > r ? INCLUDES_NONE
                                                   : INCLUDES_SOME;
    return true;
}

typedef struct Cutter {
    const Edge *edge;
    Quadratic depth;
    CutVisit *visit;
    void *context;
} Cutter;

/* Whether the crossing at t is known as well as matters: to a rounding of the lengths over which
 * the density varies, which are its distances from 0 and from the ends of the edge. It is off by
 * the roundoff of an XReal on this edge, over the sine of the angle at which the edge crosses. */
static bool is_sharp_enough(const Edge *edge, XReal t) {
    XComplex z = edge_point(edge, t), v = edge_velocity(edge, t);
    XReal roundoff = edge_noise(edge, z) * XEPSILON / DBL_EPSILON,
          sine = xfabs(xdot(z, v)) / (xmodulus(z) * xmodulus(v));
    return roundoff <=
           DBL_EPSILON * sine * xfmin(xmodulus(z), xmodulus(v) * xfmin(t, xfabs(edge->span - t)));
}

static void cut_at_zero(void *context, XReal t, bool crosses) {
    const Cutter *c = context;
    bool refines = crosses && !is_sharp_enough(c->edge, t);
    c->visit(c->context, refines ? edge_precise_crossing(c->edge, &c->depth, t) : precise(t));
}

static bool cut(const Subset *disk, const Stretch *stretch, CutVisit *visit, void *context,
                Error *err) {
    Cutter cutter = {&stretch->edge, quadratic_depth(disk->radius), visit, context};
    (void)err;
    edge_zeros(cutter.edge, &cutter.depth, noise_of(disk, stretch), stretch->t[0], stretch->t[1],
               cut_at_zero, &cutter);
    return true;
}

static bool holds(const Subset *disk, const Stretch *stretch, XReal a, XReal b, bool *held,
                  Error *err) {
    (void)err;
    *held =
        scene_side(&stretch->edge, a, b, disk->radius, noise_of(disk, stretch)) != OUTSIDE_CIRCLE;
    return true;
}

/* d|z| / dt = z . z' / r on the circle. */
static double crossing_speed(const Subset *disk, const Stretch *stretch, Precise t) {
    if (t.rest == 0 &&
        !stretch->edge.sampled) /* it needed no refining, so roundoff is nothing to it */
        return 0;
    PreciseComplex z = edge_precise_point(&stretch->edge, t);
    Quadratic depth = quadratic_depth(disk->radius);
    if (xfabs(precise_rounded(quadratic_precise_value(&depth, z))) > 2 * noise_of(disk, stretch))
        return 0;
    return xfabs(xdot(z.value, edge_velocity(&stretch->edge, t.value))) / disk->radius;
}

Subset subset_disk(double radius) {
    static const SubsetKind kind = {includes, cut, holds, crossing_speed};
    return (Subset){&kind, .radius = radius};
}
