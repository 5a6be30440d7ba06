#include "numerics/chebyshev.h"

#include "base/precise.h"

void chebyshev_fit(int count, const Complex *values, Complex *c) {
    int n = count - 1;
    double x[CHEBYSHEV_MAX_TERMS];
    for (int j = 0; j <= n; j++)
        x[j] = chebyshev_point(count, j);
    for (int k = 0; n > 0 && k <= n; k++) {
        PreciseComplex sum = cprecise(0);
        for (int j = 0; j <= n; j++) {
            int angle = k * (n - j) % (2 * n); /* T_k(x_j) = cos(pi angle / n) */
            double t = x[angle <= n ? n - angle : angle - n];
            sum =
                cprecise_add(sum, cprecise_times(cprecise(values[j]), precise(j % n ? t : t / 2)));
        }
        c[k] = sum.value * (k % n ? 2 : 1) / n;
    }
}

int chebyshev_chop(int terms, const Complex *c, int least, double noise) {
    while (terms > least && modulus(c[terms - 1]) <= noise)
        terms--;
    return terms;
}

/* Clenshaw's recurrence; its intermediate values are the quotient's coefficients. */
Complex chebyshev_divide(int terms, const Complex *c, Complex x0, Complex *quotient) {
    Complex b1 = 0, b2 = 0;
    for (int k = terms - 1; k > 0; k--) {
        Complex b = c[k] + 2 * x0 * b1 - b2;
        quotient[k - 1] = k > 1 ? 2 * b : b;
        b2 = b1;
        b1 = b;
    }
    return terms ? c[0] + x0 * b1 - b2 : 0;
}

Complex chebyshev_value(int terms, const Complex *c, Complex x) {
    Complex quotient[CHEBYSHEV_MAX_TERMS];
    return chebyshev_divide(terms, c, x, quotient);
}
