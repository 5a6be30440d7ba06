#include "geometry/curve/hull.h"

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

/* The middle and the half-extent of both hulls along a direction, measured from a's centre. */
static double extent(const Hull *a, const Hull *b, Complex direction, double *middle) {
    double reach_a = hull_reach(a, direction), reach_b = hull_reach(b, direction);
    double apart = dot(direction, hull_offset(a, hull_centre(b)));
    double low = lesser(-reach_a, apart - reach_b), high = greater(reach_a, apart + reach_b);
    *middle = (low + high) / 2;
    return (high - low) / 2;
}

static Hull union_along(const Hull *a, const Hull *b, Complex axis) {
    double x, y;
    Hull hull = {.axis = axis};
    hull.half_length = extent(a, b, axis, &x);
    hull.half_width = extent(a, b, I * axis, &y);
    PreciseComplex centre = cprecise_add(hull_centre(a), cprecise(axis * CMPLX(x, y)));
    hull.centre = centre.value;
    hull.centre_rest = NARROW_BUILD ? centre.rest : 0;
    hull.radius = lesser(greater(far_from_offset(a, hull_offset(a, centre)),
                                 far_from_offset(b, hull_offset(b, centre))),
                         modulus(CMPLX(hull.half_length, hull.half_width)));
    return hull;
}

/* The hull of less area; the first unless the second gains 1%, so that rounding decides no tie. */
static Hull slimmer(Hull a, Hull b) {
    return b.half_length * b.half_width < 0.99 * a.half_length * a.half_width ? b : a;
}

/* The best of three axes: the real one, that of a, and the line of the two centres. */
Hull hull_union(const Hull *a, const Hull *b) {
    if (!hull_is_bounded(a) || !hull_is_bounded(b))
        return UNBOUNDED_HULL;
    Complex apart = hull_offset(a, hull_centre(b));
    Hull hull = slimmer(union_along(a, b, 1), union_along(a, b, a->axis));
    if (norm2(apart) > 0)
        hull = slimmer(hull, union_along(a, b, apart / modulus(apart)));
    return hull.half_width > hull.half_length ? union_along(a, b, I * hull.axis) : hull;
}
