#include "layer/element/angle.h"

#include "base/number.h"

double angle_step(const Rule *rule) {
    return rule->basis == FOURIER ? PI / rule->n : PI / (2 * rule->n + 1);
}

/* A node's mass is spread over two steps. */
double angle_mass_in_step(const Rule *rule, const double *masses, double angle) {
    int n = rule->n, before, after;
    if (rule->basis == FOURIER) {
        before = ((int)floor(angle / (2 * PI) * n) + n) % n;
        after = (before + 1) % n;
    } else {
        before = (int)clamp(floor(angle / PI * n - 0.5), 0, n - 1);
        after = (int)clamp(ceil(angle / PI * n - 0.5), 0, n - 1);
    }
    return greater(fabs(masses[before]), fabs(masses[after])) / 2;
}

/* For polynomials the weights are 1 / prod (x_k - x_j), here with factors of 2 that keep them near
 * 1. On equally spaced angles they alternate in sign. */
Interpolant angle_interpolant(const Rule *rule) {
    Interpolant interpolant = {.rule = rule};
    int count = rule->n + rule->checks;
    for (int k = 0; k < count; k++) {
        double product = rule->basis == FOURIER && k >= rule->n ? -1 : 1;
        for (int j = 0; rule->basis != FOURIER && j < count; j++)
            product *= j == k ? 1 : 2 * (rule->x[k] - rule->x[j]);
        interpolant.weights[k] = 1 / product;
    }
    return interpolant;
}

/* The barycentric formula: sum f_k c_k / sum c_k, where c_k = weight_k / (x - x_k); on a circle,
 * tan((x - x_k) / 2) takes the place of x - x_k. */
double angle_residual(const Interpolant *interpolant, const double *values, double angle) {
    const Rule *rule = interpolant->rule;
    double x = rule->basis == FOURIER ? angle : -cos(angle), above = 0, below = 0;
    for (int k = 0; k < rule->n + rule->checks; k++) {
        double apart = rule->basis == FOURIER ? tan((x - rule->x[k]) / 2) : x - rule->x[k];
        double value = k < rule->n ? 0 : values[k - rule->n];
        if (apart == 0)
            return value;
        above += value * interpolant->weights[k] / apart;
        below += interpolant->weights[k] / apart;
    }
    return above / below;
}
