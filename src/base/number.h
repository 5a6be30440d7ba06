/* Number types, and the small formulas that every layer uses. */
#ifndef GFUN_BASE_NUMBER_H
#define GFUN_BASE_NUMBER_H

#include <complex.h>
#include <float.h>
#include <math.h>

typedef double complex Complex;

/* XReal is the wide type, in which geometry is computed and kept. It is long double where that has
 * the 64 bits of x86 or the 113 of a quad. Elsewhere, as on Apple silicon, and under `make
 * NARROW=1`, it is double: the narrow build. What needs more digits than a double takes them from
 * precise.h. No other file names long double or its functions. */
#if !defined(GFUN_NARROW) && (LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113)
#define NARROW_BUILD 0
typedef long double XReal;
typedef long double complex XComplex;
#define XDIGITS LDBL_MANT_DIG
#define XEPSILON LDBL_EPSILON
#define XLITERAL(digits) digits##L
#define XFUNCTION(name) name##l
#else
#define NARROW_BUILD 1
typedef double XReal;
typedef double complex XComplex;
#define XDIGITS DBL_MANT_DIG
#define XEPSILON DBL_EPSILON
#define XLITERAL(digits) digits
#define XFUNCTION(name) name
#endif

#define PI 3.14159265358979323846
#define XPI XLITERAL(3.14159265358979323846264338327950288)

#ifndef CMPLX /* glibc defines this for GCC alone */
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif
#define XCMPLX(x, y) __builtin_complex((XReal)(x), (XReal)(y))

#define xfabs XFUNCTION(fabs)
#define xreal XFUNCTION(creal)
#define ximag XFUNCTION(cimag)
#define xconj XFUNCTION(conj)
#define xfmin XFUNCTION(fmin)
#define xfmax XFUNCTION(fmax)
#define xarg XFUNCTION(carg)
#define xcabs XFUNCTION(cabs)
#define xsqrt XFUNCTION(sqrt)
#define xsin XFUNCTION(sin)
#define xcos XFUNCTION(cos)
#define xtan XFUNCTION(tan)
#define xatan XFUNCTION(atan)
#define xfmod XFUNCTION(fmod)
#define xround XFUNCTION(round)
#define xlog XFUNCTION(log)
#define xldexp XFUNCTION(ldexp)
#define xilogb XFUNCTION(ilogb)
#define xcpow XFUNCTION(cpow)
#define xcopysign XFUNCTION(copysign)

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
