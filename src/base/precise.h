/* Numbers with more digits than a double, in every build. They serve the few formulas in which a
 * small result is the difference of large terms: a point less the base, the depth of a point inside
 * the capture circle, a long sum.
 *
 * A precise number is value + rest, where `value` is the nearest XReal. In the wide build an XReal
 * has digits enough: the rest is always 0, and each function below is one plain operation. In the
 * narrow build the rest is the rounding error of the value, found exactly by Knuth's two-sum and by
 * the two-product of a fused multiply-add. Arguments must be finite. */
#ifndef GFUN_BASE_PRECISE_H
#define GFUN_BASE_PRECISE_H

#include "base/number.h"

#include <stdbool.h>

#if defined(__FAST_MATH__) || (NARROW_BUILD && FLT_EVAL_METHOD == 2)
#error "compensated sums need each operation rounded as it is written: build without -ffast-math"
#endif

typedef struct Precise {
    XReal value;
    double rest;
} Precise;

typedef struct PreciseComplex {
    XComplex value;
    Complex rest;
} PreciseComplex;

/* PRECISE_EPSILON is the relative error of these functions. In the narrow build it is that of
 * precise_cis, whose series is the least accurate of them.
 *
 * A structure that keeps a rest beside an XReal or an XComplex gives it the type Rest or
 * ComplexRest. In the wide build, where it is 0, that fits into the structure's padding. */
#if NARROW_BUILD
#define PRECISE_EPSILON 0x1p-80
typedef double Rest;
typedef Complex ComplexRest;
#else
#define PRECISE_EPSILON XEPSILON
typedef bool Rest;
typedef bool ComplexRest;
#endif

#define PRECISE_PI ((Precise){XPI, NARROW_BUILD ? 1.2246467991473532e-16 : 0})

static inline Precise precise(XReal x) {
    return (Precise){x, 0};
}

/* a + b, exactly in the narrow build. */
static inline Precise precise_two_sum(XReal a, XReal b) {
    XReal sum = a + b, from_b = sum - a;
    return (Precise){sum, NARROW_BUILD ? (a - (sum - from_b)) + (b - from_b) : 0};
}

/* a b, exactly in the narrow build. The rounded product comes from fma too, since a compiler may
 * fuse a plain product into a later sum (-ffp-contract), and the rest would then count twice. */
static inline Precise precise_two_product(XReal a, XReal b) {
    if (!NARROW_BUILD)
        return precise(a * b);
    double product = fma(a, b, 0);
    return (Precise){product, fma(a, b, -product)};
}

static inline Precise precise_negated(Precise x) {
    return (Precise){-x.value, NARROW_BUILD ? -x.rest : 0};
}

static inline Precise precise_add(Precise x, Precise y) {
    Precise sum = precise_two_sum(x.value, y.value);
    return NARROW_BUILD ? precise_two_sum(sum.value, sum.rest + (x.rest + y.rest)) : sum;
}

static inline Precise precise_sub(Precise x, Precise y) {
    return precise_add(x, precise_negated(y));
}

static inline Precise precise_mul(Precise x, Precise y) {
    Precise product = precise_two_product(x.value, y.value);
    if (!NARROW_BUILD)
        return product;
    return precise_two_sum(product.value, product.rest + (x.value * y.rest + x.rest * y.value));
}

/* With q the rounded quotient, x / y = q + (x - q y) / y. */
static inline Precise precise_div(Precise x, Precise y) {
    Precise q = precise(x.value / y.value);
    if (!NARROW_BUILD)
        return q;
    return precise_two_sum(q.value, precise_sub(x, precise_mul(q, y)).value / y.value);
}

/* Adds a term to a running sum, whose error then does not grow with the number of terms. */
static inline void precise_accumulate(Precise *sum, XReal term) {
    *sum = precise_add(*sum, precise(term));
}

static inline PreciseComplex cprecise(XComplex z) {
    return (PreciseComplex){z, 0};
}

static inline PreciseComplex cprecise_of_parts(Precise x, Precise y) {
    return (PreciseComplex){XCMPLX(x.value, y.value), NARROW_BUILD ? CMPLX(x.rest, y.rest) : 0};
}

static inline Precise cprecise_real(PreciseComplex z) {
    return (Precise){xreal(z.value), creal(z.rest)};
}

static inline Precise cprecise_imag(PreciseComplex z) {
    return (Precise){ximag(z.value), cimag(z.rest)};
}

static inline PreciseComplex cprecise_conj(PreciseComplex z) {
    return cprecise_of_parts(cprecise_real(z), precise_negated(cprecise_imag(z)));
}

/* i z. */
static inline PreciseComplex cprecise_left(PreciseComplex z) {
    return cprecise_of_parts(precise_negated(cprecise_imag(z)), cprecise_real(z));
}

static inline PreciseComplex cprecise_add(PreciseComplex z, PreciseComplex w) {
    return cprecise_of_parts(precise_add(cprecise_real(z), cprecise_real(w)),
                             precise_add(cprecise_imag(z), cprecise_imag(w)));
}

static inline PreciseComplex cprecise_sub(PreciseComplex z, PreciseComplex w) {
    return cprecise_of_parts(precise_sub(cprecise_real(z), cprecise_real(w)),
                             precise_sub(cprecise_imag(z), cprecise_imag(w)));
}

/* z x and z / x, for a real x. */
static inline PreciseComplex cprecise_times(PreciseComplex z, Precise x) {
    return cprecise_of_parts(precise_mul(cprecise_real(z), x), precise_mul(cprecise_imag(z), x));
}

static inline PreciseComplex cprecise_over(PreciseComplex z, Precise x) {
    return cprecise_of_parts(precise_div(cprecise_real(z), x), precise_div(cprecise_imag(z), x));
}

/* The real and the imaginary part of conj(z) w. */
static inline Precise cprecise_dot(PreciseComplex z, PreciseComplex w) {
    return precise_add(precise_mul(cprecise_real(z), cprecise_real(w)),
                       precise_mul(cprecise_imag(z), cprecise_imag(w)));
}

static inline Precise cprecise_cross(PreciseComplex z, PreciseComplex w) {
    return precise_sub(precise_mul(cprecise_real(z), cprecise_imag(w)),
                       precise_mul(cprecise_imag(z), cprecise_real(w)));
}

static inline PreciseComplex cprecise_mul(PreciseComplex z, PreciseComplex w) {
    if (!NARROW_BUILD)
        return cprecise(z.value * w.value);
    return cprecise_of_parts(cprecise_dot(cprecise_conj(z), w),
                             cprecise_cross(cprecise_conj(z), w));
}

/* z / w, at any size of w but 0. */
PreciseComplex cprecise_div(PreciseComplex z, PreciseComplex w);

/* z 2^exponent. */
PreciseComplex cprecise_ldexp(PreciseComplex z, int exponent);

/* The exponent of the larger part of z, as ilogb gives it; 0 for 0. */
int cprecise_exponent(PreciseComplex z);

/* exp(i angle), and the argument of z in [-pi, pi]. */
PreciseComplex precise_cis(Precise angle);
Precise cprecise_arg(PreciseComplex z);

/* log x, to within a rounding of 1 however large the logarithm is. */
Precise precise_log(double x);

#endif
