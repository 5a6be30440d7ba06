/* Series sum c[k] T_k(x) with complex coefficients, k < terms. */
#ifndef GFUN_NUMERICS_CHEBYSHEV_H
#define GFUN_NUMERICS_CHEBYSHEV_H

#include "base/number.h"

enum { CHEBYSHEV_MAX_TERMS = 33 };

/* The j-th of `count` points from -1 to 1. */
static inline double chebyshev_point(int count, int j) {
    return sin(PI * (2 * j - (count - 1)) / (2 * (count - 1)));
}

/* The series that takes these values at those points. */
void chebyshev_fit(int count, const Complex *values, Complex *c);

/* The number of terms, at least `least`, that remain once the last ones below `noise` are cut. */
int chebyshev_chop(int terms, const Complex *c, int least, double noise);

Complex chebyshev_value(int terms, const Complex *c, Complex x);

/* Returns p(x0), and writes the terms - 1 coefficients of (p(x) - p(x0)) / (x - x0). */
Complex chebyshev_divide(int terms, const Complex *c, Complex x0, Complex *quotient);

#endif
