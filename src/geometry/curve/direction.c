#include "geometry/curve/direction.h"

/* An angle such as 3 * math.pi / 2 or math.rad(270) comes of at most three roundings, each of half
 * of DBL_EPSILON relative to the angle. */
static const double ANGLE_ROUNDING = 2 * DBL_EPSILON;

/* From here on a double is too coarse to tell what angle was meant, and is taken as it is. */
static const double LARGEST_SNAPPED_ANGLE = 1e6;

/* A vector does not tell the angle from which it was made. The double nearest to a multiple of
 * pi / 2 of up to two turns, either way, leaves a slope of at most 2.3 DBL_EPSILON. */
static const double SLOPE_ROUNDING = 4 * DBL_EPSILON;

/* Whether the angle lies on an axis; *quarters is the nearest number of quarter turns. */
static bool is_on_axis(XReal angle, XReal *quarters) {
    *quarters = xround(angle / (XPI / 2));
    XReal miss = precise_sub(precise(angle), precise_mul(PRECISE_PI, precise(*quarters / 2))).value;
    return xfabs(miss) <= ANGLE_ROUNDING * xfabs(angle) && xfabs(angle) < LARGEST_SNAPPED_ANGLE;
}

static Precise snapped_angle(XReal angle) {
    XReal quarters;
    return is_on_axis(angle, &quarters) ? precise_mul(PRECISE_PI, precise(quarters / 2))
                                        : precise(angle);
}

PreciseComplex direction_of_angle(XReal angle) {
    const XComplex axes[] = {XCMPLX(1, 0), XCMPLX(0, 1), XCMPLX(-1, 0), XCMPLX(0, -1)};
    XReal quarters;
    return is_on_axis(angle, &quarters) ? cprecise(axes[((int)quarters % 4 + 4) % 4])
                                        : precise_cis(precise(angle));
}

PreciseComplex direction_of_vector(PreciseComplex v) {
    Precise x = cprecise_real(v), y = cprecise_imag(v);
    if (xfabs(y.value) <= SLOPE_ROUNDING * xfabs(x.value))
        return cprecise_of_parts(x, precise(0));
    return xfabs(x.value) <= SLOPE_ROUNDING * xfabs(y.value) ? cprecise_of_parts(precise(0), y) : v;
}

Precise direction_sweep(XReal from, XReal to) {
    Precise turn = precise_mul(PRECISE_PI, precise(2));
    Precise sweep = precise_sub(snapped_angle(to), snapped_angle(from));
    XReal rounding = 2 * ANGLE_ROUNDING * (xfabs(from) + xfabs(to));
    if (xfabs(sweep.value - turn.value) <= rounding)
        return turn;
    sweep = to < from ? precise_add(sweep, turn) : sweep;
    return sweep.value > rounding ? sweep : precise(0);
}
