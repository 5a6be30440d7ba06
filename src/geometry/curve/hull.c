#include "geometry/curve/hull.h"

/* One hull replaces another only if it is smaller by this factor, so that rounding decides no tie.
 */
static const double CLEAR_GAIN = 0.99;

Hull hull_moved(const Hull *hull, const Similarity *s) {
    if (!hull_is_bounded(hull))
        return *hull;
    double scale = modulus(s->a);
    Complex axis = (Complex)s->a / scale * (s->reflects ? conj(hull->axis) : hull->axis);
    PreciseComplex centre = similarity_precise_apply(s, hull_centre(hull));
    return (Hull){centre.value,
                  axis,
                  scale * hull->half_length,
                  scale * hull->half_width,
                  scale * hull->radius,
                  NARROW_BUILD ? centre.rest : 0};
}

/* An offset in the rectangle's frame, folded into the first quadrant. */
static Complex folded(const Hull *hull, Complex v) {
    return CMPLX(fabs(dot(hull->axis, v)), fabs(cross(hull->axis, v)));
}

static double near_to_offset(const Hull *hull, Complex offset) {
    Complex v = folded(hull, offset);
    Complex beyond =
        CMPLX(greater(creal(v) - hull->half_length, 0), greater(cimag(v) - hull->half_width, 0));
    return greater(modulus(beyond), modulus(v) - hull->radius);
}

static double far_from_offset(const Hull *hull, Complex offset) {
    Complex v = folded(hull, offset);
    return lesser(modulus(v + CMPLX(hull->half_length, hull->half_width)),
                  modulus(v) + hull->radius);
}

double hull_near(const Hull *hull, XComplex z) {
    return near_to_offset(hull, hull_offset(hull, cprecise(z)));
}

double hull_near_point(const Hull *hull, PreciseComplex z) {
    return near_to_offset(hull, hull_offset(hull, z));
}

double hull_far(const Hull *hull, XComplex z) {
    return far_from_offset(hull, hull_offset(hull, cprecise(z)));
}

double hull_reach(const Hull *hull, Complex direction) {
    if (!hull_is_bounded(hull))
        return INFINITY;
    return lesser(dot(folded(hull, direction), CMPLX(hull->half_length, hull->half_width)),
                  hull->radius);
}

static bool apart_along(const Hull *a, const Hull *b, Complex offset, Complex direction,
                        double margin) {
    return fabs(dot(direction, offset)) >
           hull_reach(a, direction) + hull_reach(b, direction) + margin;
}

/* Two rectangles that do not meet are parted along one of their four axes. */
bool hull_apart(const Hull *a, const Hull *b, double margin) {
    if (!hull_is_bounded(a) || !hull_is_bounded(b))
        return false;
    Complex offset = hull_offset(a, hull_centre(b));
    return modulus(offset) > a->radius + b->radius + margin ||
           apart_along(a, b, offset, a->axis, margin) ||
           apart_along(a, b, offset, I * a->axis, margin) ||
           apart_along(a, b, offset, b->axis, margin) ||
           apart_along(a, b, offset, I * b->axis, margin);
}

/* The middle and the half-extent of some hulls along a direction, measured from the first one's
 * centre. */
static double extent(const Hull *hulls, int count, Complex direction, double *middle) {
    double high = hull_reach(hulls, direction), low = -high;
    for (int k = 1; k < count; k++) {
        double reach = hull_reach(&hulls[k], direction);
        double apart = dot(direction, hull_offset(hulls, hull_centre(&hulls[k])));
        low = lesser(low, apart - reach);
        high = greater(high, apart + reach);
    }
    *middle = (low + high) / 2;
    return (high - low) / 2;
}

static Hull union_along(const Hull *hulls, int count, Complex axis) {
    double x, y;
    Hull hull = {.axis = axis};
    hull.half_length = extent(hulls, count, axis, &x);
    hull.half_width = extent(hulls, count, I * axis, &y);
    PreciseComplex centre = cprecise_add(hull_centre(hulls), cprecise(axis * CMPLX(x, y)));
    hull.centre = centre.value;
    hull.centre_rest = NARROW_BUILD ? centre.rest : 0;
    for (const Hull *member = hulls; member < hulls + count; member++)
        hull.radius = greater(hull.radius, far_from_offset(member, hull_offset(member, centre)));
    hull.radius = lesser(hull.radius, modulus(CMPLX(hull.half_length, hull.half_width)));
    return hull;
}

/* The hull of less area; the first unless the second is a clear gain. */
static Hull slimmer(Hull a, Hull b) {
    return b.half_length * b.half_width < CLEAR_GAIN * a.half_length * a.half_width ? b : a;
}

/* The best of three axes: the real one and two others, of which the last may be 0 for none. */
static Hull best_union(const Hull *hulls, int count, Complex axis, Complex line) {
    Hull hull = slimmer(union_along(hulls, count, 1), union_along(hulls, count, axis));
    if (norm2(line) > 0)
        hull = slimmer(hull, union_along(hulls, count, line / modulus(line)));
    return hull.half_width > hull.half_length ? union_along(hulls, count, I * hull.axis) : hull;
}

Hull hull_union(const Hull *a, const Hull *b) {
    if (!hull_is_bounded(a) || !hull_is_bounded(b))
        return UNBOUNDED_HULL;
    return best_union((Hull[]){*a, *b}, 2, a->axis, hull_offset(a, hull_centre(b)));
}

Hull hull_tightened(const Hull *loose, const Hull *members, int count) {
    Hull fitted = best_union(members, count, loose->axis, 0);
    return fitted.radius < CLEAR_GAIN * loose->radius ? fitted : slimmer(*loose, fitted);
}
