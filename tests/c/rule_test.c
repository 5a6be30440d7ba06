#include "test.h"

#include "numerics/dilogarithm.h"
#include "numerics/potential.h"

/* Kronrod's rule is exact to degree 3 n + 1. On P_n times a polynomial the Gauss nodes give 0, so
 * the checks alone must give its mean, which is 2^n n!^2 / (2 n + 1)! for x^n P_n and 0 below. */
static void checks_integrate_what_the_nodes_miss(void **state) {
    (void)state;
    Error err;
    double mean = 1;
    for (int n = 1; n <= MAX_PANEL_ORDER; n++) {
        const Rule *rule = rule_get(LEGENDRE, n, &err);
        mean *= n / (2.0 * n + 1);
        for (int degree = 0; degree <= n; degree++) {
            double sum = 0;
            for (int i = n; i < n + rule->checks; i++) {
                double x = rule->x[i], before = 1, p = x;
                for (int k = 1; k < n; k++) {
                    double next = ((2 * k + 1) * x * p - k * before) / (k + 1);
                    before = p;
                    p = next;
                }
                sum += rule->weight[i] * p * pow(x, degree);
            }
            assert_near(sum, degree == n ? mean : 0, 1e-14);
        }
    }
}

static void interpolates_at_the_checks(void **state) {
    (void)state;
    Error err;
    for (Basis basis = FOURIER; basis <= LEGENDRE; basis++) {
        const Rule *rule = rule_get(basis, 24, &err);
        for (int i = 0; i < rule->checks; i++) {
            double sum = 0;
            for (int j = 0; j < rule->n; j++)
                sum += rule->interpolate[i * rule->n + j] * exp(sin(rule->x[j]) / 2);
            assert_near(sum, exp(sin(rule->x[rule->n + i]) / 2), 1e-13);
        }
    }
}

static void has_the_dilogarithms_of_euler(void **state) {
    (void)state;
    assert_near(dilogarithm(1).value, PI * PI / 6, 1e-15);
    assert_near(dilogarithm(-1).value, -PI * PI / 12, 1e-15);
    assert_near(dilogarithm(0.5).value, PI * PI / 12 - log(2) * log(2) / 2, 1e-15);
    assert_near(dilogarithm(2).value, PI * PI / 4, 1e-15);
    assert_near(dilogarithm(cis(1)).value, PI * PI / 6 - (2 * PI - 1) / 4, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(checks_integrate_what_the_nodes_miss),
                                       cmocka_unit_test(interpolates_at_the_checks),
                                       cmocka_unit_test(has_the_dilogarithms_of_euler)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
