/* The potential of the densities c ds / s. Each alone has infinite mass, so each is taken less a
 * point mass at its vertex. Those cancel: in the plane, since the strengths at a vertex sum to 0;
 * and in the disk, since a mass on the capture circle has no potential. */
#include "layer/jump.h"

#include "numerics/dilogarithm.h"
#include "numerics/parallel.h"

/* The order integrates a chart's smooth part to rounding, as a panel's highest orders do. */
enum { GAUSS_ORDER = 24, POINTS_A_TASK = 2048 };

/* An s so small that F(s) / s is F'(0) to rounding. */
static const double NEAR_ZERO = 0x1p-80;

/* At the vertex itself the field has no one value, and is read at this offset. */
static const double BESIDE_VERTEX = 1e-90;

/* Cut off at the distance e from the vertex, ds / s has the mass log|F'(0)| - log e. This is the
 * first term; the second cancels round the vertex. At infinity, distances are those of 1 / z. */
static Precise finite_mass(const Element *panel) {
    const Chart *chart = &panel->panel.chart;
    if (chart->form == CHART_INFINITE)
        return precise_negated(precise_log(modulus(chart->scale)));
    return precise_log(modulus(chart_offset(chart, NEAR_ZERO)) / NEAR_ZERO);
}

double jumps_mass(const Jumps *jumps) {
    Precise mass = precise(0);
    for (size_t k = 0; k < jumps->n; k++)
        mass = precise_add(
            mass, precise_mul(precise(jumps->at[k].strength), finite_mass(jumps->at[k].panel)));
    return mass.value;
}

/* The integral below on a polynomial chart. If z = F(s0), then the factor s - s0 of z - F(s) gives
 * -Li2(1 / s0), and what is left is smooth. */
static Precise polynomial_integral(const Element *panel, const Rule *gauss, Complex z) {
    const Chart *chart = &panel->panel.chart;
    Target target = panel->kind->locate(panel, z);
    bool has_preimage = !isnan(creal(target.point));
    double s[GAUSS_ORDER + 1] = {0}, squares[GAUSS_ORDER + 1];
    for (int j = 0; j <= GAUSS_ORDER; j++) {
        s[j] = j ? (1 + gauss->x[j - 1]) / 2 : 0;
        squares[j] = has_preimage ? 0 : norm2(z - chart_offset(chart, s[j]));
    }
    if (has_preimage)
        chart_slopes(chart, target.s, GAUSS_ORDER + 1, s, squares);
    Precise sum = has_preimage ? precise_negated(dilogarithm(1 / target.s)) : precise(0);
    for (int j = 1; j <= GAUSS_ORDER; j++)
        precise_accumulate(&sum, gauss->weight[j - 1] * log(squares[j] / squares[0]) / (2 * s[j]));
    return sum;
}

/* int log|(z - F(s)) / (z - F(0))| ds / s, for z measured from the anchor, up to a constant that is
 * the same for all z. It rests on int log|1 - a s| ds / s = -Re Li2(a), from 0 to 1. */
static Precise chart_integral(const Element *panel, const Rule *gauss, Complex z) {
    const Chart *chart = &panel->panel.chart;
    if (chart->form == CHART_POLYNOMIAL)
        return polynomial_integral(panel, gauss, z);
    if (chart->form == CHART_INFINITE)
        return precise_negated(dilogarithm(1 + z / chart->scale));
    return precise_negated(dilogarithm(chart->scale / z + I * chart->bend));
}

typedef struct JumpSum {
    const Jumps *jumps;
    const Kernel *kernel;
    const Points *points;
    const Rule *gauss;
    double factor, *out;
} JumpSum;

/* The potential of one panel's ds / s at point k. */
static Precise unit_potential(const JumpSum *sum, const Element *panel, size_t k) {
    Complex z = points_from(sum->points, k, &panel->site.anchor);
    if (z == 0)
        z = BESIDE_VERTEX;
    Precise direct = chart_integral(panel, sum->gauss, z);
    if (kernel_has_images(sum->kernel)) {
        Complex image = z + kernel_to_image(sum->kernel, sum->points, k);
        return precise_sub(chart_integral(panel, sum->gauss, image), direct);
    }
    if (panel->site.size == INFINITY)
        return precise_negated(direct);
    return precise_negated(
        precise_add(direct, precise_mul(finite_mass(panel), precise_log(modulus(z)))));
}

static bool add_at_points(void *context, size_t task, Error *err) {
    const JumpSum *sum = context;
    const Jumps *jumps = sum->jumps;
    (void)err;
    for (size_t k = task * POINTS_A_TASK; k < (task + 1) * POINTS_A_TASK && k < sum->points->count;
         k++) {
        Precise potential = precise(0);
        for (const Jump *jump = jumps->at; jump < jumps->at + jumps->n; jump++)
            potential = precise_add(potential, precise_mul(precise(jump->strength),
                                                           unit_potential(sum, jump->panel, k)));
        sum->out[k] += sum->factor * potential.value;
    }
    return true;
}

bool jumps_add(const Jumps *jumps, const Collocation *c, const Points *points, double factor,
               double *out, Error *err) {
    if (jumps->n == 0)
        return true;
    JumpSum sum = {jumps, &c->kernel, points, rule_get(LEGENDRE, GAUSS_ORDER, err), factor, out};
    size_t tasks = (points->count + POINTS_A_TASK - 1) / POINTS_A_TASK;
    return sum.gauss && parallel_for(c->threads, tasks, add_at_points, &sum, err);
}
