/* Number types, and the small formulas that every layer uses. */
#ifndef GFUN_BASE_NUMBER_H
#define GFUN_BASE_NUMBER_H

#include <complex.h>
#include <float.h>
#include <math.h>

typedef double complex Complex;

/* Positions are kept in extended precision, so that composing similarities, moving the base to 0
 * and cutting near a tangency add nothing to the rounding of the user's doubles. */
typedef long double XReal;
typedef long double complex XComplex;

#define PI 3.14159265358979323846
#define XPI 3.14159265358979323846264338327950288L

#ifndef CMPLX /* glibc defines these for GCC alone */
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif

/* The functions of the wide type. No other file names `long double` or its functions. */
#define XEPSILON LDBL_EPSILON
#define XCMPLX(x, y) __builtin_complex((XReal)(x), (XReal)(y))
#define xfabs fabsl
#define xreal creall
#define ximag cimagl
#define xconj conjl
#define xfmin fminl
#define xfmax fmaxl
#define xarg cargl
#define xsqrt sqrtl
#define xsin sinl
#define xcos cosl
#define xtan tanl
#define xatan atanl
#define xfmod fmodl
#define xround roundl
#define xlog logl
#define xldexp ldexpl
#define xilogb ilogbl
#define xcpow cpowl
#define xcopysign copysignl

/* Unlike fmin and fmax, these compile to one instruction; they must not be given a NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high) {
    return lesser(greater(x, low), high);
}

static inline double norm2(Complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* |z| without the cost of cabs, for 1e-150 < |z| < 1e150. */
static inline double modulus(Complex z) {
    return sqrt(norm2(z));
}

static inline double dot(Complex a, Complex b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double cross(Complex a, Complex b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static inline Complex cis(double angle) {
    return CMPLX(cos(angle), sin(angle));
}

static inline XReal xdot(XComplex a, XComplex b) {
    return xreal(a) * xreal(b) + ximag(a) * ximag(b);
}

static inline XReal xcross(XComplex a, XComplex b) {
    return xreal(a) * ximag(b) - ximag(a) * xreal(b);
}

static inline XReal xmodulus(XComplex z) {
    return xsqrt(xdot(z, z));
}

static inline XComplex xcis(XReal angle) {
    return XCMPLX(xcos(angle), xsin(angle));
}

#endif
