#include "base/precise.h"

/* Up to this angle, the pi of two doubles counts the quarter turns to within PRECISE_EPSILON. */
static const double LARGEST_REDUCED_ANGLE = 0x1p24;

PreciseComplex cprecise_ldexp(PreciseComplex z, int exponent) {
    return (PreciseComplex){
        XCMPLX(xldexp(xreal(z.value), exponent), xldexp(ximag(z.value), exponent)),
        CMPLX(ldexp(creal(z.rest), exponent), ldexp(cimag(z.rest), exponent))};
}

int cprecise_exponent(PreciseComplex z) {
    return z.value == 0 ? 0 : xilogb(xfmax(xfabs(xreal(z.value)), xfabs(ximag(z.value))));
}

/* z conj(w) / |w|^2. A double has not the range for |w|^2, so both are first brought to size 1. */
PreciseComplex cprecise_div(PreciseComplex z, PreciseComplex w) {
    if (!NARROW_BUILD) { /* the plain quotient q, and the rest (z - q w) / w */
        XComplex q = z.value / w.value;
        XComplex miss = cprecise_rounded(cprecise_sub(z, cprecise_mul(cprecise(q), w)));
        return (PreciseComplex){q, miss / w.value};
    }
    int above = cprecise_exponent(z), below = cprecise_exponent(w);
    z = cprecise_ldexp(z, -above);
    w = cprecise_ldexp(w, -below);
    return cprecise_ldexp(cprecise_over(cprecise_mul(z, cprecise_conj(w)), cprecise_dot(w, w)),
                          above - below);
}

/* Taylor's series for |x| <= pi / 4, by Horner's rule in x^2:
 *     21! sin(x) / x = sum over k <= 10 of (-1)^k (21! / (2 k + 1)!) x^(2 k).
 * The coefficients are whole numbers that a double holds exactly. The first term left out is below
 * 2^-82 of the sum, and those beyond k = 5 are below 2^-36 of it, so plain arithmetic serves. */
static Precise small_sine(Precise x) {
    enum { LAST_TERM = 10, LAST_PRECISE_TERM = 5 };
    Precise square = precise_mul(x, x), sum = precise(1);
    double coefficient = 1;
    for (int k = LAST_TERM - 1; k >= 0; k--) {
        coefficient *= (2 * k + 2) * (2 * k + 3);
        sum = k > LAST_PRECISE_TERM ? precise(coefficient - square.value * sum.value)
                                    : precise_sub(precise(coefficient), precise_mul(square, sum));
    }
    return precise_div(precise_mul(x, sum), precise(coefficient));
}

/* One step of Newton's method from the rounded root, for x > 0. */
static Precise square_root(Precise x) {
    XReal root = xsqrt(x.value);
    return precise_two_sum(root, precise_rounded(precise_sub(x, precise_two_product(root, root))) /
                                     (2 * root));
}

PreciseComplex precise_cis_series(XReal angle, double rest) {
    if (angle == 0 || xfabs(angle) > LARGEST_REDUCED_ANGLE)
        return cprecise(xcis(angle));
    XReal quarters = nearbyint(angle / (PI / 2));
    Precise reduced =
        precise_sub((Precise){angle, rest}, precise_mul(PRECISE_PI, precise(quarters / 2)));
    Precise sine = small_sine(precise_two_sum(reduced.value, reduced.rest));
    Precise cosine = square_root(precise_sub(precise(1), precise_mul(sine, sine)));
    PreciseComplex z = cprecise_of_parts(cosine, sine);
    for (int turns = ((int)quarters % 4 + 4) % 4; turns > 0; turns--)
        z = cprecise_left(z);
    return z;
}

/* What the rounded argument a misses is the small angle from exp(i a) to z. */
Precise cprecise_arg(PreciseComplex z) {
    Precise angle = precise(xarg(z.value));
    if (z.value == 0)
        return angle;
    PreciseComplex unit = precise_cis(angle);
    return precise_result(angle.value,
                          precise_rounded(cprecise_cross(unit, z)) / xdot(unit.value, z.value));
}

/* log(m 2^e) = log m + e log 2, where 1/2 <= m < 1. */
Precise precise_log(double x) {
    static const Precise log_2 = {0.6931471805599453, 2.3190468138462996e-17};
    if (!NARROW_BUILD)
        return precise(xlog(x));
    int exponent;
    double mantissa = frexp(x, &exponent);
    return precise_add(precise_mul(log_2, precise(exponent)), precise(log(mantissa)));
}
