#include "test.h"

#include "base/interrupt.h"
#include "numerics/blas.h"
#include "numerics/gmres.h"
#include "numerics/random.h"

#include <string.h>

enum { N = 120, COLUMNS = 3 };

/* A = diag(1 + slope i) + a random matrix of norm near `noise`. */
typedef struct System {
    double a[N][N], b[COLUMNS * N], x[COLUMNS * N];
    GmresResult results[COLUMNS];
    int calls, products, fail_at;
} System;

static System sys;

static bool multiply(void *context, int columns, const double *in, double *out, Error *err) {
    System *s = context;
    s->products += columns;
    for (int k = 0; k < columns * N; k++) {
        out[k] = 0;
        for (int j = 0; j < N; j++)
            out[k] += s->a[k % N][j] * in[k - k % N + j];
    }
    return ++s->calls != s->fail_at || FAIL(err, "broken operator");
}

static bool jacobi(void *context, int columns, const double *in, double *out, Error *err) {
    (void)err;
    const System *s = context;
    for (int k = 0; k < columns * N; k++)
        out[k] = in[k] / s->a[k % N][k % N];
    return true;
}

static Gmres make_system(double slope, double noise) {
    Random random = random_stream(2, 0);
    memset(&sys, 0, sizeof sys);
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            sys.a[i][j] = (i == j) * (1 + slope * i) + noise * (random_uniform(&random) - 0.5) / 6;
    for (int k = 0; k < COLUMNS * N; k++)
        sys.b[k] = random_uniform(&random) - 0.5;
    return (Gmres){.n = N, .apply = multiply, .context = &sys, .tol = 1e-12};
}

/* Solves, and checks the residuals that are reported. */
static GmresResult solve(Gmres gmres, int columns) {
    Error err;
    double product[COLUMNS * N];
    assert_true(gmres_solve(&gmres, columns, sys.b, sys.x, sys.results, &err));
    System copy = sys;
    multiply(&copy, columns, sys.x, product, &err);
    for (int c = 0; c < columns; c++) {
        double residual = 0, size = 0;
        for (int k = c * N; k < (c + 1) * N; k++) {
            residual = hypot(residual, sys.b[k] - product[k]);
            size = hypot(size, sys.b[k]);
        }
        assert_near(sys.results[c].residual * size, residual, 1e-6 * residual + 1e-15 * size);
        assert_int_equal(sys.results[c].converged, sys.results[c].residual <= gmres.tol);
    }
    return sys.results[0];
}

static void solves_columns_in_lockstep(void **state) {
    (void)state;
    Gmres gmres = make_system(0, 0.8);
    memset(sys.b + N, 0, sizeof(double) * N);
    sys.x[N] = 5;
    solve(gmres, COLUMNS);
    int first = sys.results[0].steps, last = sys.results[2].steps;
    assert_true(sys.results[0].converged && sys.results[1].converged && sys.results[2].converged);
    assert_true(sys.results[1].steps == 0 && sys.x[N] == 0);
    assert_int_equal(sys.calls, (first > last ? first : last) + 1);
    assert_int_equal(sys.products, first + last + 2);
    assert_int_equal(solve(gmres, COLUMNS).steps, 0); /* from the solution as a guess */
}

static void restarts_and_preconditions(void **state) {
    (void)state;
    GmresResult plain = solve(make_system(1, 0.3), 1);
    Gmres gmres = make_system(1, 0.3);
    gmres.restart = 20;
    GmresResult restarted = solve(gmres, COLUMNS);
    gmres = make_system(1, 0.3);
    gmres.precondition = jacobi;
    GmresResult helped = solve(gmres, COLUMNS);
    assert_true(plain.converged && restarted.converged && helped.converged);
    assert_true(restarted.steps > plain.steps && helped.steps < plain.steps / 4);
    assert_int_equal(solve(make_system(0, 0), 1).steps, 1);
}

static void stops_without_converging(void **state) {
    (void)state;
    Gmres gmres = make_system(1, 0.3);
    gmres.max_steps = 7;
    assert_true(solve(gmres, 2).steps == 7 && !sys.results[0].converged);
    gmres = make_system(0, 0.3);
    gmres.tol = 1e-30;
    assert_true(solve(gmres, 1).steps < 100 && sys.results[0].residual < 1e-15);
    gmres = make_system(0, 0);
    sys.a[0][0] = 0;
    assert_true(solve(gmres, 1).steps < 20 && !sys.results[0].converged);
    assert_true(sys.results[0].residual < 0.2);
}

static void assert_fails(Gmres gmres, const char *cause) {
    Error err;
    assert_false(gmres_solve(&gmres, 1, sys.b, sys.x, sys.results, &err));
    assert_non_null(strstr(err.message, cause));
}

static void reports_failures(void **state) {
    (void)state;
    Gmres gmres = make_system(0, 0.5);
    sys.fail_at = 3;
    assert_fails(gmres, "broken operator");
    interrupt_set(true);
    assert_fails(gmres, "interrupted");
    interrupt_set(false);
    sys.a[3][4] = NAN;
    assert_fails(gmres, "not finite");
}

int main(void) {
    blas_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_columns_in_lockstep),
        cmocka_unit_test(restarts_and_preconditions),
        cmocka_unit_test(stops_without_converging),
        cmocka_unit_test(reports_failures),
    };
    return cmocka_run_group_tests_name("gmres", tests, NULL, NULL);
}
