/* Kress's grading (Numer. Math. 58, 1990): w(s) = v^p / (v^p + (1 - v)^p) maps [0, 1] onto itself
 * and vanishes to the order p at 0. The cubic v(s) keeps w'(1/2) = 2. All here is for s <= 1/2; the
 * other half is its mirror image. */
#ifndef GFUN_BIE_KRESS_H
#define GFUN_BIE_KRESS_H

#include <math.h>

static inline double kress_cubic(int p, double s, double *slope) {
    double a = 0.5 - 1.0 / p;
    *slope = 6 * a * (1 - 2 * s) * (1 - 2 * s) + 2.0 / p;
    return s * (6 * a + 2.0 / p + a * s * (8 * s - 12));
}

static inline double kress_grade(int p, double s, double *slope) {
    double v = kress_cubic(p, s, slope), odds = pow(v / (1 - v), p), w = odds / (1 + odds);
    *slope *= p * w * (1 - w) / (v * (1 - v));
    return w;
}

/* The derivative of the grading where its value is w. */
static inline double kress_slope_at(int p, double w) {
    double odds = pow(w / (1 - w), 1.0 / p), v = odds / (1 + odds), s = 0, slope;
    for (int step = 0; step < 8; step++) {
        double miss = v - kress_cubic(p, s, &slope);
        s += miss / slope;
    }
    kress_grade(p, s, &slope);
    return slope;
}

#endif
