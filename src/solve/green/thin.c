#include "solve/green/thin.h"

#include "geometry/scene/separation.h"

static Complex complex_log1p(Complex z) {
    return CMPLX(log1p(2 * creal(z) + norm2(z)) / 2, atan2(cimag(z), 1 + creal(z)));
}

static Complex complex_expm1(Complex z) {
    double half = sin(cimag(z) / 2);
    return expm1(creal(z)) * cis(cimag(z)) + CMPLX(-2 * half * half, sin(cimag(z)));
}

/* Q_0 at x = 2 u - 1, cut along the panel. */
static Complex legendre_q0(Complex u) {
    return CMPLX(log(norm2(u) / norm2(u - 1)) / 4, atan2(-cimag(u), dot(u, u - 1)) / 2);
}

/* The change in the moments of log|u - root| (see potential_simd.c) as the root moves by `step`.
 * D_k, the change in Q_k, obeys the recurrence of the Q_k with one more term. */
static void add_moment_changes(int n, Complex u, Complex step, double *moments) {
    Complex at_start = complex_log1p(step / u), at_end = complex_log1p(step / (u - 1));
    Complex x = 2 * u - 1, moved = x + 2 * step, last_q = legendre_q0(u),
            last_d = (at_start - at_end) / 2;
    last_d +=
        I * PI * round(cimag(legendre_q0(u + step) - last_q - last_d) / PI); /* across the cut */
    Complex q = x * last_q - 1, d = moved * last_d + 2 * step * last_q;
    moments[0] += creal(d + (at_start + at_end) / 2);
    for (int k = 1; k < n; k++) {
        Complex next_d = ((2 * k + 1) * (moved * d + 2 * step * q) - k * last_d) / (k + 1);
        Complex next_q = ((2 * k + 1) * x * q - k * last_q) / (k + 1);
        moments[k] += creal(next_d - last_d);
        last_d = d;
        last_q = q;
        d = next_d;
        q = next_q;
    }
}

bool thin_difference(const Element *e, const Sight *sight, Complex step, double *out) {
    const Chart *chart = &e->chart;
    if (e->kind != PANEL || chart->form != CHART_MOBIUS)
        return false;
    Complex below = chart->scale + I * chart->bend * sight->offset, root = sight->root;
    Complex stretch = I * chart->bend * step / below,
            s_step = chart->scale * step / (below * below * (1 + stretch));
    if (modulus(s_step) > 1e-2 * lesser(modulus(sight->s), modulus(sight->s - 1)))
        return false;
    Complex root_step = root * complex_expm1(complex_log1p(s_step / sight->s) / e->power);
    if (fabs(cimag(root)) <
        8 * DBL_EPSILON * creal(root)) /* on the panel: so on its image's side */
        root = CMPLX(creal(root), copysign(1e-100, cimag(root_step)));
    double moments[MAX_PANEL_ORDER] = {creal(complex_log1p(stretch))};
    for (int j = 0; j < e->n; j++)
        out[j * BATCH] = 0;
    for (int k = 0; k < e->power; k++) {
        Complex turn = k ? cis(2 * PI * k / e->power) : 1, u = root * turn,
                change = root_step * turn;
        if (separation_from_interval(2 * u - 1) < e->near_rate)
            add_moment_changes(e->n, u, change, moments);
        else
            for (int j = 0; j < e->n; j++)
                out[j * BATCH] += creal(complex_log1p(change / (u - (1 + e->rule->x[j]) / 2)));
    }
    for (int k = 0; k < e->n; k++)
        for (int j = 0; j < e->n; j++)
            out[j * BATCH] += moments[k] * e->rule->modes[k * e->n + j];
    return true;
}
