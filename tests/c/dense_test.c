#include "test.h"

#include "numerics/blas.h"
#include "numerics/dense.h"
#include "numerics/random.h"
#include "numerics/small_lu.h"

#include <stdlib.h>

/* Solves a seeded system whose solution is x[j] = j. */
static double *solve_known(int n, int threads) {
    Random random = random_stream(1, 0);
    double *a = test_malloc(sizeof *a * n * n), *x = test_calloc(n, sizeof *x);
    int *pivots = test_malloc(sizeof *pivots * n);
    Error err;
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) {
            a[i + j * n] = random_uniform(&random) - 0.5;
            x[i] += a[i + j * n] * j;
        }
    assert_true(dense_factor(n, a, pivots, threads, &err));
    dense_solve(n, a, pivots, false, 1, x);
    test_free(a);
    test_free(pivots);
    return x;
}

static void solves_alike_on_any_number_of_threads(void **state) {
    (void)state;
    const int sizes[] = {1, 50, 1152, 1201};
    for (int k = 0; k < 4; k++) {
        double *one = solve_known(sizes[k], 1), *three = solve_known(sizes[k], 3);
        for (int j = 0; j < sizes[k]; j++)
            assert_near(one[j], j, 1e-6);
        assert_memory_equal(one, three, sizeof *one * sizes[k]);
        test_free(one);
        test_free(three);
    }
}

/* These sizes have every remainder of a panel and of a vector, on both sides of the limit. */
static void solves_every_small_size(void **state) {
    (void)state;
    for (int n = 1; n <= LARGEST_SMALL_LU + 1; n++) {
        double *x = solve_known(n, 1);
        for (int j = 0; j < n; j++)
            assert_near(x[j], j, 1e-7);
        test_free(x);
    }
}

static void reports_a_singular_matrix(void **state) {
    (void)state;
    double a[] = {1, 2, 2, 4};
    int pivots[2];
    Error err;
    assert_false(dense_factor(2, a, pivots, 1, &err));
    assert_string_equal(err.message, "the linear system is singular");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(solves_alike_on_any_number_of_threads),
                                       cmocka_unit_test(solves_every_small_size),
                                       cmocka_unit_test(reports_a_singular_matrix)};
    blas_init();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
