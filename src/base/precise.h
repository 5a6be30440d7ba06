/* Numbers of about 80 bits or more, in every build. They serve the few formulas in which a small
 * result is the difference of large terms: a point less the base, the depth of a point inside the
 * capture circle, a long sum.
 *
 * A precise number is value + rest. The rest collects the rounding errors of the value, which are
 * found exactly by Knuth's two-sum and Dekker's two-product. Read it in one of two ways:
 *   - precise_rounded(x) is the nearest XReal, however much has cancelled;
 *   - x.value has the digits of a computation in 64 bits or more, which is mostly enough.
 * In the wide build the value is what plain arithmetic gives, so where only the value is read the
 * compiler drops the rest, which then costs nothing. In the narrow build the rest is folded into
 * the value after every operation. A quad has digits enough, and its rest is always 0.
 *
 * Names start with `precise` for real arguments, and with `cprecise` for complex ones. Arguments
 * must be finite. */
#ifndef GFUN_BASE_PRECISE_H
#define GFUN_BASE_PRECISE_H

#include "base/number.h"

#include <stdbool.h>

#if defined(__FAST_MATH__) || (NARROW_BUILD && FLT_EVAL_METHOD == 2)
#error "compensated sums need each operation rounded as it is written: build without -ffast-math"
#endif

/* A rest that is not read can be dropped only from a function that is inlined. */
#define ALWAYS_INLINE __attribute__((always_inline)) inline

typedef struct Precise {
    XReal value;
    double rest;
} Precise;

typedef struct PreciseComplex {
    XComplex value;
    Complex rest;
} PreciseComplex;

/* The relative error of these functions: that of precise_cis, the least accurate of them. */
#define PRECISE_EPSILON 0x1p-80

#define KEEPS_REST (XDIGITS <= 64)

/* What pi exceeds XPI by, in 53 and in 64 bits. */
#define PRECISE_PI                                                                                 \
    ((Precise){XPI, NARROW_BUILD ? 1.2246467991473532e-16                                          \
                    : KEEPS_REST ? -5.016557612668332e-20                                          \
                                 : 0})

static ALWAYS_INLINE Precise precise(XReal x) {
    return (Precise){x, 0};
}

static ALWAYS_INLINE XReal precise_rounded(Precise x) {
    return x.value + x.rest;
}

/* a + b, exactly. */
static ALWAYS_INLINE Precise precise_two_sum(XReal a, XReal b) {
    XReal sum = a + b, from_b = sum - a;
    return (Precise){sum, KEEPS_REST ? (a - (sum - from_b)) + (b - from_b) : 0};
}

/* The first 32 of the 64 bits of x, by Veltkamp's splitting. */
static ALWAYS_INLINE XReal precise_upper_half(XReal x) {
    XReal shifted = x * (0x1p32 + 1);
    return shifted - (shifted - x);
}

/* a b, exactly. For doubles the rest is one fused multiply-add. The rounded product comes from fma
 * too, since a compiler may fuse a plain product into a later sum (-ffp-contract), and the rest
 * would then count twice. The x87 has no such operation, but multiplies halves exactly. */
static ALWAYS_INLINE Precise precise_two_product(XReal a, XReal b) {
    if (NARROW_BUILD) {
        double product = fma(a, b, 0);
        return (Precise){product, fma(a, b, -product)};
    }
    XReal product = a * b, a_upper = precise_upper_half(a), b_upper = precise_upper_half(b);
    XReal rest = (a_upper * b_upper - product) + (a_upper * (b - b_upper) + (a - a_upper) * b);
    return (Precise){product, KEEPS_REST ? rest : 0};
}

/* The result of an operation, from its plain value and its rest. */
static ALWAYS_INLINE Precise precise_result(XReal value, double rest) {
    return NARROW_BUILD ? precise_two_sum(value, rest) : (Precise){value, KEEPS_REST ? rest : 0};
}

static ALWAYS_INLINE Precise precise_negated(Precise x) {
    return (Precise){-x.value, -x.rest};
}

static ALWAYS_INLINE Precise precise_add(Precise x, Precise y) {
    Precise sum = precise_two_sum(x.value, y.value);
    return precise_result(sum.value, sum.rest + (x.rest + y.rest));
}

static ALWAYS_INLINE Precise precise_sub(Precise x, Precise y) {
    return precise_add(x, precise_negated(y));
}

static ALWAYS_INLINE Precise precise_mul(Precise x, Precise y) {
    Precise product = precise_two_product(x.value, y.value);
    return precise_result(product.value, product.rest + (x.value * y.rest + x.rest * y.value));
}

/* With q the rounded quotient, x / y = q + (x - q y) / y. */
static ALWAYS_INLINE Precise precise_div(Precise x, Precise y) {
    XReal q = x.value / y.value;
    return precise_result(q, precise_rounded(precise_sub(x, precise_mul(precise(q), y))) / y.value);
}

/* Adds a term to a running sum, whose error then does not grow with the number of terms. */
static ALWAYS_INLINE void precise_accumulate(Precise *sum, XReal term) {
    *sum = precise_add(*sum, precise(term));
}

static ALWAYS_INLINE PreciseComplex cprecise(XComplex z) {
    return (PreciseComplex){z, 0};
}

static ALWAYS_INLINE XComplex cprecise_rounded(PreciseComplex z) {
    return z.value + z.rest;
}

static ALWAYS_INLINE PreciseComplex cprecise_of_parts(Precise x, Precise y) {
    return (PreciseComplex){XCMPLX(x.value, y.value), CMPLX(x.rest, y.rest)};
}

static ALWAYS_INLINE Precise cprecise_real(PreciseComplex z) {
    return (Precise){xreal(z.value), creal(z.rest)};
}

static ALWAYS_INLINE Precise cprecise_imag(PreciseComplex z) {
    return (Precise){ximag(z.value), cimag(z.rest)};
}

static ALWAYS_INLINE PreciseComplex cprecise_conj(PreciseComplex z) {
    return cprecise_of_parts(cprecise_real(z), precise_negated(cprecise_imag(z)));
}

/* i z. */
static ALWAYS_INLINE PreciseComplex cprecise_left(PreciseComplex z) {
    return cprecise_of_parts(precise_negated(cprecise_imag(z)), cprecise_real(z));
}

static ALWAYS_INLINE PreciseComplex cprecise_add(PreciseComplex z, PreciseComplex w) {
    return cprecise_of_parts(precise_add(cprecise_real(z), cprecise_real(w)),
                             precise_add(cprecise_imag(z), cprecise_imag(w)));
}

static ALWAYS_INLINE PreciseComplex cprecise_sub(PreciseComplex z, PreciseComplex w) {
    return cprecise_of_parts(precise_sub(cprecise_real(z), cprecise_real(w)),
                             precise_sub(cprecise_imag(z), cprecise_imag(w)));
}

/* z x and z / x, for a real x. */
static ALWAYS_INLINE PreciseComplex cprecise_times(PreciseComplex z, Precise x) {
    return cprecise_of_parts(precise_mul(cprecise_real(z), x), precise_mul(cprecise_imag(z), x));
}

static ALWAYS_INLINE PreciseComplex cprecise_over(PreciseComplex z, Precise x) {
    return cprecise_of_parts(precise_div(cprecise_real(z), x), precise_div(cprecise_imag(z), x));
}

/* The real and the imaginary part of conj(z) w. */
static ALWAYS_INLINE Precise cprecise_dot(PreciseComplex z, PreciseComplex w) {
    return precise_add(precise_mul(cprecise_real(z), cprecise_real(w)),
                       precise_mul(cprecise_imag(z), cprecise_imag(w)));
}

static ALWAYS_INLINE Precise cprecise_cross(PreciseComplex z, PreciseComplex w) {
    return precise_sub(precise_mul(cprecise_real(z), cprecise_imag(w)),
                       precise_mul(cprecise_imag(z), cprecise_real(w)));
}

/* |z|^2 - r^2, the power of the point z in the circle of radius r about 0. */
static ALWAYS_INLINE Precise cprecise_power(PreciseComplex z, XReal r) {
    return precise_sub(cprecise_dot(z, z), precise_two_product(r, r));
}

/* A real z, as in the copies of a Cantor set, needs half of the products. */
static ALWAYS_INLINE PreciseComplex cprecise_mul(PreciseComplex z, PreciseComplex w) {
    if (ximag(z.value) == 0 && cimag(z.rest) == 0)
        return cprecise_times(w, cprecise_real(z));
    return cprecise_of_parts(cprecise_dot(cprecise_conj(z), w),
                             cprecise_cross(cprecise_conj(z), w));
}

/* z / w, at any size of w but 0. */
PreciseComplex cprecise_div(PreciseComplex z, PreciseComplex w);

/* z 2^exponent. */
PreciseComplex cprecise_ldexp(PreciseComplex z, int exponent);

/* The exponent of the larger part of z, as ilogb gives it; 0 for 0. */
int cprecise_exponent(PreciseComplex z);

/* exp(i angle), by a series. It has no effect but its result, so a call whose result is not read is
 * dropped. */
__attribute__((const)) PreciseComplex precise_cis_series(XReal angle, double rest);

/* exp(i angle). */
static ALWAYS_INLINE PreciseComplex precise_cis(Precise angle) {
    if (NARROW_BUILD)
        return precise_cis_series(angle.value, angle.rest);
    XComplex plain = xcis(angle.value);
    if (!KEEPS_REST)
        return cprecise(plain);
    PreciseComplex series = precise_cis_series(angle.value, angle.rest);
    return (PreciseComplex){plain, (series.value - plain) + series.rest};
}

/* The argument of z, in [-pi, pi]. */
Precise cprecise_arg(PreciseComplex z);

/* log x, to within a rounding of 1 however large the logarithm is. */
Precise precise_log(double x);

#endif
