/* The integral equation and its parts, against functions that are known exactly. */
#include "test.h"

#include "bie/border.h"
#include "bie/dirichlet.h"
#include "bie/equation.h"
#include "bie/fourier.h"
#include "bie/kress.h"
#include "numerics/blas.h"

#include <stdlib.h>

enum { MOST_NODES = 20000 };

static Error err;
static double data[MOST_NODES], mu[MOST_NODES];
static Complex values[MOST_NODES];

static void add_polygon(Border *border, const Complex *corners, size_t count) {
    Side sides[8];
    for (size_t k = 0; k < count; k++) {
        sides[k] =
            (Side){circline_segment(corners[k], corners[(k + 1) % count]), .anchor = corners[k]};
        sides[k].t[1] = sides[k].edge.span;
    }
    border->bounded = true;
    assert_true(border_add(border, sides, count, &err));
}

/* The nodes of a border, which it releases: n on each loop, or as many as 1e-13 takes. */
static Contour sample(Border *border, size_t n) {
    Contour contour = {0};
    NodeRequest request = {30, 30, &(Complex){0}, 1, NULL, n};
    assert_true(border_plan(border, &request, &err) && border_sample(border, 0, &contour, &err));
    assert_true(contour.count <= MOST_NODES);
    border_clear(border);
    return contour;
}

/* An L, with a round hole about `hole`. */
static const Complex hole = -0.5 - 0.5 * I;

static Contour holed_L(void) {
    const Complex corners[] = {-1 - I, 2 - I, 2 + 0.5 * I, 0.5 + 0.5 * I, 0.5 + 2 * I, -1 + 2 * I};
    Border border = {0};
    add_polygon(&border, corners, 6);
    assert_true(border_add_circle(&border, hole, 0.25, false, &err));
    return sample(&border, 0);
}

static Contour annulus(Complex centre, double inner, double outer, size_t n) {
    Border border = {0};
    assert_true(border_add_circle(&border, centre, outer, true, &err));
    assert_true(border_add_circle(&border, centre, inner, false, &err));
    return sample(&border, n);
}

static Jet analytic(Complex z) {
    return (Jet){cexp(z) + 0.1 / (z - hole), cexp(z) - 0.1 / ((z - hole) * (z - hole))};
}

/* With A = eta and gamma = Re(A f) - k on curve k, the solution is mu = Im(A f) and nu = k. */
static void assert_recovers_conjugate(Contour contour, double tol) {
    double nu[2];
    for (size_t j = 0; j < contour.count; j++) {
        values[j] = contour_from(&contour, j, 0);
        data[j] = creal(values[j] * analytic(values[j]).value) - (j >= contour.curves.at[1].first);
    }
    Equation equation = {&contour, values, 1e-14, 1, .columns = 1};
    assert_true(equation_prepare(&equation, &err));
    assert_true(equation_solve(&equation, 1, data, mu, nu, &err));
    for (size_t j = 0; j < contour.count; j++)
        assert_near(mu[j], cimag(values[j] * analytic(values[j]).value), tol);
    assert_near(nu[0], 0, tol);
    assert_near(nu[1], 1, tol);
    equation_clear(&equation);
    contour_clear(&contour);
}

static void the_equation_gives_the_conjugate(void **state) {
    (void)state;
    assert_recovers_conjugate(annulus(hole, 0.25, 1.5, 128), 1e-12);  /* small enough for an LU */
    assert_recovers_conjugate(annulus(hole, 0.25, 1.5, 4000), 1e-10); /* too large for one */
    assert_recovers_conjugate(holed_L(), 1e-9);
}

/* The data has a logarithm about the hole's centre, and the solver is given another point of it. */
static double harmonic(Complex z) {
    return creal(analytic(z).value) + 0.7 * log(modulus(z - hole));
}

static double dirichlet_at_0(Contour *contour) {
    Dirichlet problem = {contour, data, &(Complex){hole + 0.05}, 1, 0, 1e-14, 1};
    double value, residual;
    assert_true(dirichlet_value(&problem, &value, &residual, &err));
    assert_near(residual, 0, 1e-12);
    contour_clear(contour);
    return value;
}

static void solves_dirichlet_problems(void **state) {
    (void)state;
    Contour contour = annulus(hole, 0.25, 1.5, 128);
    for (size_t j = 0; j < contour.count; j++)
        data[j] = j >= contour.curves.at[1].first;
    assert_near(dirichlet_at_0(&contour), log(modulus(hole) / 1.5) / log(0.25 / 1.5), 1e-14);
    contour = holed_L();
    for (size_t j = 0; j < contour.count; j++)
        data[j] = harmonic(contour_from(&contour, j, 0));
    assert_near(dirichlet_at_0(&contour), harmonic(0), 1e-11);
}

static void cauchy_integrals_hold_up_to_the_boundary(void **state) {
    (void)state;
    enum { POINTS = 16 };
    Contour contour = annulus(hole, 0.25, 1.5, 128);
    Complex points[POINTS], all[POINTS];
    double winding;
    for (size_t j = 0; j < contour.count; j++)
        values[j] = analytic(contour_from(&contour, j, 0)).value;
    for (int k = 0; k < POINTS; k++)
        points[k] = hole + (k % 2 ? 0.25 + pow(10, -k) : 1.5 - pow(10, -k)) * cis(k);
    assert_true(
        contour_cauchy_all(&contour, values, (FmmPoints){POINTS, points, NULL}, all, 1, &err));
    for (int k = 0; k < POINTS; k++) {
        Jet jet = contour_cauchy(&contour, values, (Anchored){points[k], 0}, &winding),
            exact = analytic(points[k]);
        assert_near(cabs(jet.value - exact.value), 0, 1e-14);
        assert_near(cabs(jet.slope - exact.slope), 0, 1e-12);
        assert_true(winding > 0.49);
        assert_near(cabs(all[k] - exact.value), 0, 1e-13);
    }
    contour_cauchy(&contour, values, (Anchored){hole + 2, 0}, &winding);
    assert_near(winding, 0, 1e-12);
    Complex node = contour_from(&contour, 5, 0);
    assert_near(cabs(contour_cauchy(&contour, values, (Anchored){node, 0}, &winding).slope -
                     analytic(node).slope),
                0, 1e-12);
    contour_clear(&contour);
}

static void kress_grading_has_its_order(void **state) {
    (void)state;
    enum { N = 200 };
    for (int p = 8; p <= 18; p += 5) {
        double slope, integral = 0;
        assert_near(kress_grade(p, 0.5, &slope), 0.5, 1e-14);
        assert_near(slope, 2, 1e-14);
        assert_near(log2(kress_grade(p, 2e-7, &slope) / kress_grade(p, 1e-7, &slope)), p, 1e-4);
        for (int j = 0; j < N / 2; j++) { /* int_0^1 (x (1 - x))^(-1/2) dx = pi */
            double w = kress_grade(p, (j + 0.5) / N, &slope);
            integral += 2 * slope / sqrt(w * (1 - w)) / N;
            assert_near(kress_slope_at(p, w) / slope, 1, 1e-6);
        }
        assert_near(integral, PI, 100 * pow(N, -p / 2.0) + 1e-13);
    }
}

static void differentiates_a_periodic_function(void **state) {
    (void)state;
    for (size_t n = 45; n <= 46; n++) {
        for (size_t j = 0; j < n; j++)
            values[j] = cexp(I * sin(2 * PI * j / n));
        assert_true(fourier_differentiate(n, values, &err));
        for (size_t j = 0; j < n; j++) {
            double t = 2 * PI * j / n;
            assert_near(cabs(values[j] - I * cos(t) * cexp(I * sin(t))), 0, 1e-13);
        }
    }
}

/* In a wedge of angle theta, from the distance 1 on its axis, what lies within x of the apex has
 * the measure (2 / pi) atan(x^(pi / theta)). The far side of this triangle only lessens that. */
static void a_horn_is_cut_within_its_bound(void **state) {
    (void)state;
    const double theta = 0.2;
    const Complex corners[] = {-1, -1 + 4 * cis(-theta / 2), -1 + 4 * cis(theta / 2)};
    Border border = {0};
    add_polygon(&border, corners, 3);
    assert_true(border_cut_horns(&border, NULL, 1e-8, &err));
    assert_int_equal(border.horns.n, 1);
    double measure = 2 / PI * atan(pow(modulus(border.horns.at->cut + 1), PI / theta));
    assert_true(measure <= border.cut_measure && border.cut_measure <= 1e-8);
    border_clear(&border);
}

int main(void) {
    blas_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_equation_gives_the_conjugate),
        cmocka_unit_test(solves_dirichlet_problems),
        cmocka_unit_test(cauchy_integrals_hold_up_to_the_boundary),
        cmocka_unit_test(kress_grading_has_its_order),
        cmocka_unit_test(differentiates_a_periodic_function),
        cmocka_unit_test(a_horn_is_cut_within_its_bound),
    };
    return cmocka_run_group_tests_name("bie", tests, NULL, NULL);
}
