#include "numerics/dilogarithm.h"

/* Re Li2(z) for |z| <= 1 and Re z <= 1/2, by its series in x = -log(1 - z) with Bernoulli numbers:
 * x - x^2 / 4 + sum B_2k x^(2k + 1) / (2k + 1)!. */
static double dilogarithm_series(Complex z) {
    static const double c[] = {1.0 / 36,
                               -1.0 / 3600,
                               1.0 / 211680,
                               -1.0 / 10886400,
                               1.0 / 526901760,
                               -4.0647616451442255e-11,
                               8.9216910204564526e-13,
                               -1.9939295860721076e-14,
                               4.5189800296199182e-16,
                               -1.0356517612181247e-17};
    Complex x = CMPLX(-log1p(norm2(z) - 2 * creal(z)) / 2, atan2(cimag(z), 1 - creal(z))), sum = 0;
    for (int k = sizeof c / sizeof *c; k-- > 0;)
        sum = (sum + c[k]) * x * x;
    return creal(x * (1 + sum - x / 4));
}

/* Right of 1/2, Li2(z) = pi^2 / 6 - Li2(1 - z) - log(z) log(1 - z). */
static double dilogarithm_in_disk(Complex z) {
    if (creal(z) <= 0.5)
        return dilogarithm_series(z);
    return PI * PI / 6 - (z == 1 ? 0 : dilogarithm_series(1 - z) + creal(clog(z) * clog(1 - z)));
}

/* Outside the disk, Li2(z) = -Li2(1 / z) - pi^2 / 6 - log(-z)^2 / 2. */
Precise dilogarithm(Complex z) {
    if (norm2(z) <= 1)
        return precise(dilogarithm_in_disk(z));
    Precise twice_log = precise_log(norm2(z));
    XReal angle = carg(-z);
    XReal bounded = angle * angle / 2 - XPI * XPI / 6 - dilogarithm_in_disk(conj(z) / norm2(z));
    return precise_sub(precise(bounded),
                       precise_mul(precise_mul(twice_log, twice_log), precise(0.125)));
}
