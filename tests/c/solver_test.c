/* The solvers that a domain keeps. */
#include "base/interrupt.h"
#include "geometry/scene/new_domain.h"
#include "numerics/blas.h"
#include "solve/solver.h"
#include "test.h"

static Error err;

/* The default method, with counts of its calls. */
static int prepared, closed;
static Method counting;

static bool count_prepare_h(void *state, Error *cause) {
    prepared++;
    return solver_methods[0]->prepare_h(state, cause);
}

static void count_close(void *state) {
    closed++;
    solver_methods[0]->close(state);
}

static size_t a_thousand_bytes(const void *state) {
    (void)state;
    return 1000;
}

static int reset_counts(void **state) {
    (void)state;
    prepared = closed = 0;
    counting = *solver_methods[0];
    counting.prepare_h = count_prepare_h;
    counting.close = count_close;
    counting.bytes = a_thousand_bytes;
    return 0;
}

static Domain *outside_a_disk(Complex centre) {
    Shape *disk = shape_of_part(part_disk(centre, 1, &err), &err);
    Domain *domain = domain_new(disk, NULL, 0, &err);
    shape_release(disk);
    assert_non_null(domain);
    return domain;
}

static SolveOptions with_tol(double tol) {
    return (SolveOptions){.tol = tol, .threads = 1};
}

static Solver *counted_solver(Domain *domain, SolveOptions options) {
    Solver *solver = solver_kept(domain, &options, &err);
    assert_non_null(solver);
    solver->method = &counting;
    return solver;
}

static double h_of(Domain *domain, double r, SolveOptions options) {
    Estimate estimate = {0};
    counted_solver(domain, options);
    Solver *solver = solver_kept_with_h(domain, &options, &err);
    assert_true(solver && solver_h(solver, r, &estimate, &err));
    return estimate.value;
}

static void prepares_h_once_whatever_comes_between(void **state) {
    Domain *first = outside_a_disk(3), *second = outside_a_disk(2);
    Estimate g;
    (void)state;
    for (int k = 0; k < 10; k++) {
        h_of(first, 2.1 + 0.1 * k, (SolveOptions){.tol = 1e-10, .threads = 1 + k % 2});
        assert_true(solver_g(counted_solver(second, with_tol(1e-10)), 2, &g, &err));
        assert_true(solver_g(counted_solver(first, with_tol(1e-6)), 3, &g, &err));
    }
    assert_int_equal(prepared, 1);
    assert_int_equal(closed, 0);
    assert_int_equal(solvers_bytes(first), 2000);
    domain_free(first);
    assert_int_equal(closed, 2);
    solvers_close(second);
    assert_int_equal(closed, 3);
    assert_int_equal(solvers_bytes(second), 0);
    domain_free(second);
}

static void closes_the_solver_that_has_gone_unused_for_longest(void **state) {
    Domain *domain = outside_a_disk(3);
    (void)state;
    for (int k = 1; k <= 10; k++) {
        h_of(domain, 3, with_tol(1e-10));
        counted_solver(domain, with_tol(k * 1e-6));
    }
    assert_int_equal(prepared, 1);
    assert_int_equal(closed, 11 - KEPT_SOLVERS);
    domain_free(domain);
}

static void gives_the_same_digits_after_an_interrupt(void **state) {
    Domain *fresh = outside_a_disk(3), *domain = outside_a_disk(3);
    SolveOptions options = with_tol(1e-10);
    (void)state;
    h_of(domain, 3, with_tol(1e-3));
    counted_solver(domain, options);
    interrupt_set(true);
    assert_null(solver_kept_with_h(domain, &options, &err));
    interrupt_set(false);
    assert_int_equal(closed, 1);
    assert_near(h_of(domain, 3, options), h_of(fresh, 3, options), 0);
    domain_free(fresh);
    domain_free(domain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(prepares_h_once_whatever_comes_between, reset_counts),
        cmocka_unit_test_setup(closes_the_solver_that_has_gone_unused_for_longest, reset_counts),
        cmocka_unit_test_setup(gives_the_same_digits_after_an_interrupt, reset_counts),
    };
    blas_init();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
