/* A boundary that runs close along the capture circle has a Green potential as small as the gap.
 * That potential is the difference of two logarithmic ones, at the target and at its mirror image,
 * and subtracting them would lose as many digits. Here the difference is carried through every step
 * of the panel's formulas instead. */
#include "layer/element/panel.h"

#include "geometry/scene/separation.h"

/* If the image is farther from the target than this share of the way to an end of the panel, then
 * plain subtraction loses only two digits. */
static const double LONGEST_STEP = 1e-2;

/* An imaginary part that only says on which side of the real axis a point lies. */
static const double SIDE_ALONE = 1e-100;

static Complex complex_log1p(Complex z) {
    return CMPLX(log1p(2 * creal(z) + norm2(z)) / 2, atan2(cimag(z), 1 + creal(z)));
}

static Complex complex_expm1(Complex z) {
    double half = sin(cimag(z) / 2);
    return expm1(creal(z)) * cis(cimag(z)) + CMPLX(-2 * half * half, sin(cimag(z)));
}

/* Legendre's function Q_0 at x = 2 u - 1, cut along the panel. */
static Complex legendre_q0(Complex u) {
    return CMPLX(log(norm2(u) / norm2(u - 1)) / 4, atan2(-cimag(u), dot(u, u - 1)) / 2);
}

/* The moments of log|. - u| are Re(Q_{k+1} - Q_{k-1}) at x = 2 u - 1 (potential_simd.c). This adds
 * their change as u moves by `step`. With x' the moved x, the change D_k in Q_k obeys
 *
 *     (k + 1) D_{k+1} = (2 k + 1) (x' D_k + (x' - x) Q_k) - k D_{k-1}. */
static void add_moment_changes(int n, Complex u, Complex step, double *moments) {
    Complex at_start = complex_log1p(step / u), at_end = complex_log1p(step / (u - 1));
    Complex x = 2 * u - 1, moved = x + 2 * step;
    Complex last_q = legendre_q0(u), last_d = (at_start - at_end) / 2;
    double cuts_crossed = round(cimag(legendre_q0(u + step) - last_q - last_d) / PI);
    last_d += I * PI * cuts_crossed;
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

/* log|s - s0| is the sum of log|u - root| over all the roots of u^power = s0. The near ones change
 * the moments, and the far ones are taken at the nodes. */
static void sum_over_roots(const Element *e, Complex root, Complex root_step, double *moments,
                           double *out) {
    const Rule *rule = e->grid.rule;
    for (int k = 0; k < e->panel.power; k++) {
        Complex turn = k ? cis(2 * PI * k / e->panel.power) : 1;
        Complex u = root * turn, step = root_step * turn;
        if (separation_from_interval(2 * u - 1) < e->grid.near_separation)
            add_moment_changes(rule->n, u, step, moments);
        else
            for (int j = 0; j < rule->n; j++)
                out[j * BATCH] += creal(complex_log1p(step / (u - (1 + rule->x[j]) / 2)));
    }
}

/* The chart's inverse is s = z / (scale + i bend z). As z moves by `step`, its denominator grows by
 * the factor 1 + stretch, and so does the smooth part of |z - F(s)|. */
bool panel_potential_change(const Element *e, const Target *target, Complex step, double *out) {
    const Chart *chart = &e->panel.chart;
    const Rule *rule = e->grid.rule;
    if (chart->form != CHART_MOBIUS)
        return false;
    Complex denominator = chart->scale + I * chart->bend * target->offset;
    Complex stretch = I * chart->bend * step / denominator;
    Complex s_step = chart->scale * step / (denominator * denominator * (1 + stretch));
    if (modulus(s_step) > LONGEST_STEP * lesser(modulus(target->s), modulus(target->s - 1)))
        return false;
    Complex root = target->point;
    Complex root_step = root * complex_expm1(complex_log1p(s_step / target->s) / e->panel.power);
    bool on_panel = fabs(cimag(root)) < 8 * DBL_EPSILON * creal(root);
    if (on_panel) /* then it is taken on the side of its image, and the step crosses no cut */
        root = CMPLX(creal(root), copysign(SIDE_ALONE, cimag(root_step)));
    double moments[MAX_PANEL_ORDER] = {creal(complex_log1p(stretch))};
    for (int j = 0; j < rule->n; j++)
        out[j * BATCH] = 0;
    sum_over_roots(e, root, root_step, moments, out);
    for (int k = 0; k < rule->n; k++)
        for (int j = 0; j < rule->n; j++)
            out[j * BATCH] += moments[k] * rule->modes[k * rule->n + j];
    return true;
}
