#include "numerics/rule.h"

#include "base/memory.h"
#include "base/precise.h"

#include <pthread.h>
#include <stdatomic.h>

/* From the guesses below, Newton's method has all its digits after this many steps. */
enum { GAUSS_STEPS = 6, KRONROD_STEPS = 8 };

/* P_0(x) to P_n(x), by (k + 1) P_(k+1) = (2 k + 1) x P_k - k P_(k-1). */
static void legendre_values(int n, Precise x, Precise *p) {
    p[0] = precise(1);
    p[1] = x;
    for (int k = 1; k < n; k++) {
        Precise first = precise_mul(precise_mul(precise(2 * k + 1), x), p[k]);
        p[k + 1] =
            precise_div(precise_sub(first, precise_mul(precise(k), p[k - 1])), precise(k + 1));
    }
}

/* A zero x of P_n, and its weight 1 / ((1 - x^2) P_n'(x)^2). Near the ends that weight moves by n^2
 * times the rounding of x, so x is held precisely. */
static void gauss_node(int n, int j, double *node, double *weight) {
    Precise p[MAX_ORDER + 1], x = precise(-cos(PI * (j + 0.75) / (n + 0.5))), slope, gap;
    for (int step = 0; step < GAUSS_STEPS; step++) {
        legendre_values(n, x, p);
        gap = precise_sub(precise(1), precise_mul(x, x));
        slope =
            precise_div(precise_mul(precise(n), precise_sub(p[n - 1], precise_mul(x, p[n]))), gap);
        precise_accumulate(&x, -p[n].value / slope.value);
    }
    *node = x.value;
    *weight = precise_div(precise(1), precise_mul(precise_mul(gap, slope), slope)).value;
}

/* Kronrod's nodes are the zeros of Stieltjes's polynomial E(cos a) = sum e_k cos((n + 1 - 2k) a),
 * where sum e_k w^k is the reciprocal of the series of the Legendre function Q_n (Szego). */
static void kronrod_nodes(int n, double *nodes, double *weights) {
    const XReal half = 0.5;
    XReal f[MAX_ORDER] = {1}, e[MAX_ORDER] = {1}, lead = 1 / (n + half);
    Precise p[MAX_ORDER + 1];
    int last = (n + 1) / 2;
    for (int k = 1; k <= last; k++) {
        f[k] = f[k - 1] * (1 - half / k) * (1 - half / (n + k + half));
        for (int j = 1; j <= k; j++)
            e[k] -= f[j] * e[k - j];
    }
    e[last] /= n % 2 ? 2 : 1;
    for (int k = 1; k <= n; k++) /* times the leading coefficient of E over that of P_n */
        lead *= k / (k - half);
    for (int i = 0; i <= n; i++) {
        double angle = PI * (n - i + 0.3) / (n + 0.6), slope = 1;
        for (int step = 0; step < KRONROD_STEPS; step++) {
            double value = 0;
            slope = 0;
            for (int k = 0; k <= last; k++) {
                value += e[k] * cos((n + 1 - 2 * k) * angle);
                slope -= e[k] * (n + 1 - 2 * k) * sin((n + 1 - 2 * k) * angle);
            }
            angle -= value / slope;
        }
        nodes[i] = cos(angle);
        legendre_values(n, precise(nodes[i]), p);
        weights[i] = -lead * sin(angle) / (2 * p[n].value * slope);
    }
}

/* pi above / below. */
static Precise part_of_pi(int above, int below) {
    return precise_div(precise_mul(PRECISE_PI, precise(above)), precise(below));
}

static double sine_of(Precise angle) {
    return ximag(precise_cis(angle).value);
}

static void set_nodes(Rule *rule) {
    int n = rule->n;
    double *checks = rule->x + n, *check_weight = rule->weight + n;
    for (int j = 0; j < n; j++) {
        rule->x[j] = rule->basis == FOURIER ? part_of_pi(2 * j, n).value
                                            : sine_of(part_of_pi(2 * j + 1 - n, 2 * n));
        rule->weight[j] = 1.0 / n;
        rule->norm[j] = rule->basis == LEGENDRE ? 2 * j + 1 : j ? 2 : 1;
        if (rule->basis == LEGENDRE)
            gauss_node(n, j, &rule->x[j], &rule->weight[j]);
    }
    for (int i = 0; i < rule->checks; i++) {
        checks[i] = rule->basis == FOURIER ? part_of_pi(2 * i + 1, n).value
                                           : sine_of(part_of_pi(2 * i - n, 2 * n));
        check_weight[i] = (rule->basis == CHEBYSHEV && i % n == 0 ? 0.25 : 0.5) / n;
    }
    if (rule->basis == LEGENDRE)
        kronrod_nodes(n, checks, check_weight);
}

/* phi_k at point j of the rule, for every k. Angles are taken exactly, not from the rounded x. */
static void modes_at(const Rule *rule, int j, Precise *phi) {
    int n = rule->n, half_steps = j < n ? 2 * j : 2 * (j - n) + 1;
    if (rule->basis == LEGENDRE) {
        legendre_values(n, precise(rule->x[j]), phi);
        return;
    }
    Precise angle = rule->basis == FOURIER
                        ? part_of_pi(half_steps, n)
                        : precise_sub(PRECISE_PI, part_of_pi(half_steps + (j < n ? 1 : -1), 2 * n));
    PreciseComplex power = cprecise(1), turn = precise_cis(angle);
    phi[0] = precise(1);
    for (int k = 1; k < rule->order; k++) {
        power = cprecise_mul(power, turn);
        phi[rule->basis == FOURIER ? 2 * k - 1 : k] = cprecise_real(power);
        if (rule->basis == FOURIER)
            phi[2 * k] = cprecise_imag(power);
    }
    rule->cosine[j] = xreal(turn.value);
    rule->sine[j] = ximag(turn.value);
}

static void set_tables(Rule *rule) {
    int n = rule->n;
    Precise phi[MAX_NODES + 1] = {0};
    for (int j = 0; j < n; j++) {
        modes_at(rule, j, phi);
        for (int k = 0; k < n; k++)
            rule->modes[k * n + j] = phi[k].value;
    }
    for (int i = 0; i < rule->checks; i++) {
        double *row = rule->interpolate + i * n;
        modes_at(rule, n + i, phi);
        for (int k = 0; k < n; k++)
            for (int j = 0; j < n; j++)
                row[j] +=
                    rule->norm[k] * (double)phi[k].value * rule->modes[k * n + j] * rule->weight[j];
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
        Precise p[MAX_ORDER + 1], sum = precise(c[0] * (x + 1));
        legendre_values(rule->n, precise(x), p);
        for (int k = 1; k < rule->n; k++)
            precise_accumulate(&sum, c[k] * precise_sub(p[k + 1], p[k - 1]).value);
        return sum.value / 2;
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
