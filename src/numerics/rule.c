#include "numerics/rule.h"

#include "base/memory.h"
#include "base/number.h"

#include <pthread.h>
#include <stdatomic.h>

/* P_0(x) to P_n(x). */
static void legendre_values(int n, XReal x, XReal *p) {
    p[0] = 1;
    p[1] = x;
    for (int k = 1; k < n; k++)
        p[k + 1] = ((2 * k + 1) * x * p[k] - k * p[k - 1]) / (k + 1);
}

static void gauss_node(int n, int j, double *node, double *weight) {
    XReal p[MAX_ORDER + 1], x = -cos(PI * (j + 0.75) / (n + 0.5)), slope = 1;
    for (int step = 0; step < 6; step++) {
        legendre_values(n, x, p);
        slope = n * (p[n - 1] - x * p[n]) / (1 - x * x);
        x -= p[n] / slope;
    }
    *node = x;
    *weight = 1 / ((1 - x * x) * slope * slope);
}

/* Kronrod's nodes are the zeros of Stieltjes's polynomial E(cos a) = sum e_k cos((n + 1 - 2k) a),
 * where sum e_k w^k is the reciprocal of the series of the Legendre function Q_n (Szego). */
static void kronrod_nodes(int n, double *nodes, double *weights) {
    XReal f[MAX_ORDER] = {1}, e[MAX_ORDER] = {1}, p[MAX_ORDER + 1], lead = 2.0L / (2 * n + 1);
    int last = (n + 1) / 2;
    for (int k = 1; k <= last; k++) {
        f[k] = f[k - 1] * (1 - 0.5L / k) * (1 - 0.5L / (n + k + 0.5L));
        for (int j = 1; j <= k; j++)
            e[k] -= f[j] * e[k - j];
    }
    e[last] /= n % 2 ? 2 : 1;
    for (int k = 1; k <= n; k++) /* times the leading coefficient of E over that of P_n */
        lead *= 2.0L * k / (2 * k - 1);
    for (int i = 0; i <= n; i++) {
        double angle = PI * (n - i + 0.3) / (n + 0.6), slope = 1;
        for (int step = 0; step < 8; step++) {
            double value = 0;
            slope = 0;
            for (int k = 0; k <= last; k++) {
                value += e[k] * cos((n + 1 - 2 * k) * angle);
                slope -= e[k] * (n + 1 - 2 * k) * sin((n + 1 - 2 * k) * angle);
            }
            angle -= value / slope;
        }
        nodes[i] = cos(angle);
        legendre_values(n, nodes[i], p);
        weights[i] = -lead * sin(angle) / (2 * p[n] * slope);
    }
}

static void set_nodes(Rule *rule) {
    int n = rule->n;
    double *checks = rule->x + n, *check_weight = rule->weight + n;
    for (int j = 0; j < n; j++) {
        rule->x[j] =
            rule->basis == FOURIER ? 2 * XPI * j / n : xsin(XPI * (2 * j + 1 - n) / (2 * n));
        rule->weight[j] = 1.0 / n;
        rule->norm[j] = rule->basis == LEGENDRE ? 2 * j + 1 : j ? 2 : 1;
        if (rule->basis == LEGENDRE)
            gauss_node(n, j, &rule->x[j], &rule->weight[j]);
    }
    for (int i = 0; i < rule->checks; i++) {
        checks[i] =
            rule->basis == FOURIER ? XPI * (2 * i + 1) / n : xsin(XPI * (2 * i - n) / (2 * n));
        check_weight[i] = (rule->basis == CHEBYSHEV && i % n == 0 ? 0.25 : 0.5) / n;
    }
    if (rule->basis == LEGENDRE)
        kronrod_nodes(n, checks, check_weight);
}

/* phi_k at point j of the rule, for every k. Angles are taken exactly, not from the rounded x. */
static void modes_at(const Rule *rule, int j, XReal *phi) {
    int n = rule->n, half_steps = j < n ? 2 * j : 2 * (j - n) + 1;
    if (rule->basis == LEGENDRE) {
        legendre_values(n, rule->x[j], phi);
        return;
    }
    XComplex power = 1, turn = xcis(rule->basis == FOURIER
                                        ? XPI * half_steps / n
                                        : XPI - XPI * (half_steps + (j < n ? 1 : -1)) / (2 * n));
    phi[0] = 1;
    for (int k = 1; k < rule->order; k++) {
        power *= turn;
        phi[rule->basis == FOURIER ? 2 * k - 1 : k] = xreal(power);
        if (rule->basis == FOURIER)
            phi[2 * k] = ximag(power);
    }
    rule->cosine[j] = xreal(turn);
    rule->sine[j] = ximag(turn);
}

static void set_tables(Rule *rule) {
    int n = rule->n;
    XReal phi[MAX_NODES + 1] = {0};
    for (int j = 0; j < n; j++) {
        modes_at(rule, j, phi);
        for (int k = 0; k < n; k++)
            rule->modes[k * n + j] = phi[k];
    }
    for (int i = 0; i < rule->checks; i++) {
        double *row = rule->interpolate + i * n;
        modes_at(rule, n + i, phi);
        for (int k = 0; k < n; k++)
            for (int j = 0; j < n; j++)
                row[j] += rule->norm[k] * (double)phi[k] * rule->modes[k * n + j] * rule->weight[j];
    }
}

static Rule *rule_new(Basis basis, int order, Error *err) {
    size_t n = basis == FOURIER ? 2 * order - 1 : order, checks = n + (basis != FOURIER),
           all = n + checks;
    Rule *rule = memory_new(1, sizeof *rule + (4 * all + n + all * n + 4) * sizeof(double), err);
    if (!rule)
        return NULL;
    double *x = (double *)(rule + 1), *norm = x + 4 * all;
    *rule = (Rule){basis,       order, (int)n,   (int)checks,     x, x + all, x + 2 * all,
                   x + 3 * all, norm,  norm + n, norm + n + n * n};
    set_nodes(rule);
    set_tables(rule);
    return rule;
}

const Rule *rule_get(Basis basis, int order, Error *err) {
    static _Atomic(Rule *) rules[LEGENDRE + 1][MAX_ORDER + 1];
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    Rule *rule = atomic_load(&rules[basis][order]);
    if (rule)
        return rule;
    pthread_mutex_lock(&lock);
    rule = atomic_load(&rules[basis][order]);
    if (!rule)
        atomic_store(&rules[basis][order], rule = rule_new(basis, order, err));
    pthread_mutex_unlock(&lock);
    return rule;
}

void rule_moments(const Rule *rule, const double *masses, double *moments) {
    for (int k = 0; k < rule->n; k++) {
        double sum = 0;
        for (int j = 0; j < rule->n; j++)
            sum += rule->modes[k * rule->n + j] * masses[j];
        moments[k] = sum;
    }
}

double rule_mass_up_to(const Rule *rule, const double *moments, double x) {
    const double *c = moments;
    if (rule->basis == LEGENDRE) {
        XReal p[MAX_ORDER + 1], sum = c[0] * (x + 1);
        legendre_values(rule->n, x, p);
        for (int k = 1; k < rule->n; k++)
            sum += c[k] * (p[k + 1] - p[k - 1]);
        return sum / 2;
    }
    double sum = c[0] * x / 2;
    Complex power = 1, turn = rule->basis == FOURIER ? cis(x) : -cis(x);
    for (int k = 1; k < rule->order; k++) {
        power *= turn;
        sum += rule->basis == FOURIER
                   ? (c[2 * k - 1] * cimag(power) + c[2 * k] * (1 - creal(power))) / k
                   : c[k] * cimag(power) / k;
    }
    return sum / PI * (rule->basis == FOURIER ? 1 : 2);
}
