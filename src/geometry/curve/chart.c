#include "geometry/curve/chart.h"

#include "numerics/chebyshev.h"

/* Newton's method doubles its digits, so after a step this small, relative to s, all are right. */
static const double LAST_STEP = 1e-10;
enum { MOST_NEWTON_STEPS = 20 };

/* Beyond these a preimage is not sought: a polynomial chart means nothing so far from [0, 1], and
 * that of a circline is at its pole. */
static const double FARTHEST_POLYNOMIAL_PREIMAGE = 10, FARTHEST_MOBIUS_PREIMAGE = 1e10;

/* The coefficients of a polynomial chart must fall by this factor a term. Then CHART_TERMS of them
 * reach the rounding of a double (7^-19 = 9e-17). */
static const double LEAST_DECAY = 7;

Complex chart_offset(const Chart *chart, double s) {
    switch (chart->form) {
    case CHART_MOBIUS:
        return chart->scale * s / CMPLX(1, -chart->bend * s);
    case CHART_INFINITE:
        return chart->scale * ((1 - s) / s);
    default:
        return s * chebyshev_value(chart->terms, chart->p, 2 * s - 1);
    }
}

double chart_parameter(const Chart *chart, Precise t) {
    double along =
        precise_rounded(precise_sub(t, (Precise){chart->t_anchor, chart->t_rest})) / chart->t_span;
    if (chart->form == CHART_INFINITE)
        return 1 / (1 + along);
    if (chart->form == CHART_MOBIUS && chart->bend != 0)
        return tan(along * atan(chart->bend)) / chart->bend;
    return along;
}

/* Newton's method on s P(s) = offset, from the chord's guess. */
static bool polynomial_preimage(const Chart *chart, Complex offset, Complex *s0) {
    Complex s = offset / chart->scale, quotient[CHART_TERMS];
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        if (!(norm2(s - 0.5) < FARTHEST_POLYNOMIAL_PREIMAGE * FARTHEST_POLYNOMIAL_PREIMAGE))
            return false;
        Complex p = chebyshev_divide(chart->terms, chart->p, 2 * s - 1, quotient);
        Complex slope = p + 2 * s * chebyshev_value(chart->terms - 1, quotient, 2 * s - 1);
        Complex change = (s * p - offset) / slope;
        s -= change;
        if (norm2(change) <= LAST_STEP * LAST_STEP * norm2(s)) {
            *s0 = s;
            return true;
        }
    }
    return false;
}

/* For a Mobius chart s = F / (scale + i bend F), and for an infinite one s = scale / (scale + F).
 */
bool chart_preimage(const Chart *chart, Complex offset, Complex *s0) {
    if (chart->form == CHART_POLYNOMIAL)
        return polynomial_preimage(chart, offset, s0);
    bool mobius = chart->form == CHART_MOBIUS;
    Complex above = mobius ? offset : chart->scale;
    Complex below = chart->scale + (mobius ? I * chart->bend * offset : offset);
    if (norm2(above) >= FARTHEST_MOBIUS_PREIMAGE * FARTHEST_MOBIUS_PREIMAGE * norm2(below))
        return false;
    *s0 = above * conj(below) / norm2(below);
    return true;
}

void chart_slopes(const Chart *chart, Complex s0, int count, const double *s, double *squares) {
    if (chart->form == CHART_MOBIUS) {
        double common = norm2(chart->scale) / norm2(1 - I * chart->bend * s0);
        for (int j = 0; j < count; j++)
            squares[j] = common / (1 + chart->bend * chart->bend * s[j] * s[j]);
    } else if (chart->form == CHART_INFINITE) {
        for (int j = 0; j < count; j++)
            squares[j] = norm2(chart->scale) / (norm2(s0) * s[j] * s[j]);
    } else { /* in divided differences, F[s, s0] = P(s0) + s P[s, s0] */
        Complex quotient[CHART_TERMS];
        Complex p0 = chebyshev_divide(chart->terms, chart->p, 2 * s0 - 1, quotient);
        for (int j = 0; j < count; j++)
            squares[j] =
                norm2(p0 + 2 * s[j] * chebyshev_value(chart->terms - 1, quotient, 2 * s[j] - 1));
    }
}

bool chart_fit(Chart *chart, const Complex *offsets, double noise) {
    Complex c[CHART_TERMS + 1];
    chebyshev_fit(CHART_TERMS + 1, offsets, c);
    int terms = chebyshev_chop(CHART_TERMS + 1, c, 2, noise);
    /* If |c_k| <= |c_1| R^(1 - k), F is one-to-one within the Bernstein ellipse of about R / 2. */
    double decay = NO_HORIZON;
    for (int k = 2; k < terms; k++)
        if (modulus(c[k]) > noise)
            decay = lesser(decay, pow(modulus(c[1]) / modulus(c[k]), 1.0 / (k - 1)));
    if (terms > CHART_TERMS - 2 || decay < LEAST_DECAY)
        return false;
    /* F vanishes at x = 2 s - 1 = -1, so P = F / s = 2 F / (x + 1). */
    chebyshev_divide(terms, c, -1, chart->p);
    chart->form = CHART_POLYNOMIAL;
    chart->terms = terms - 1;
    for (int k = 0; k < chart->terms; k++)
        chart->p[k] *= 2;
    chart->scale = chart_offset(chart, 1);
    /* The right end of that ellipse, x = (R / 2 + 2 / R) / 2, as a value of s. */
    chart->horizon = 0.5 + (decay / 2 + 2 / decay) / 4;
    return true;
}
