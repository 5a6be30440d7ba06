#include "test.h"

#include "base/precise.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/direction.h"
#include "numerics/random.h"
#include "numerics/roots.h"
#include "numerics/rule.h"

enum { TRIALS = 2000 };

static const double TOL = 4 * PRECISE_EPSILON;

static double miss(Precise x, double high, double low) {
    return precise_rounded(precise_sub(precise_sub(x, precise(high)), precise(low)));
}

static double distance(PreciseComplex z, PreciseComplex w) {
    return xmodulus(cprecise_rounded(cprecise_sub(z, w)));
}

static Complex random_point(Random *random) {
    double x = 2 * random_uniform(random) - 1;
    return CMPLX(x, 2 * random_uniform(random) - 1);
}

/* Whole numbers below 2^31 have products that 64-bit integers hold, and doubles do not. */
static void determinants_are_exact(void **state) {
    (void)state;
    Random random = random_stream(1, 0);
    for (int trial = 0; trial < TRIALS; trial++) {
        int64_t a = 0x1p30 * (1 + random_uniform(&random)), b = a + trial % 5;
        int64_t c = 0x1p30 * (1 + random_uniform(&random)), d = c + trial % 7;
        Precise cross = cprecise_cross(cprecise(CMPLX(a, b)), cprecise(CMPLX(c, d)));
        assert_near(cross.value, a * d - b * c, 0);
    }
}

static void sums_keep_small_terms(void **state) {
    (void)state;
    Precise sum = precise(1);
    for (int k = 0; k < 1024; k++)
        precise_accumulate(&sum, 0x1p-60);
    assert_near(sum.value - 1, 0x1p-50, 0);
}

/* The references are from mpmath. */
static void functions_match_their_references(void **state) {
    (void)state;
    assert_near(
        miss(cprecise_real(precise_cis(precise(0.78))), 0.7109135380122773, 3.667412669706698e-17),
        0, TOL);
    assert_near(
        miss(cprecise_imag(precise_cis(precise(0.78))), 0.7032794192004101, 5.363975116463942e-17),
        0, TOL);
    assert_near(miss(cprecise_real(precise_cis(precise(-100.0))), 0.8623188722876839,
                     4.334809858136501e-17),
                0, TOL);
    assert_near(miss(cprecise_imag(precise_cis(precise(-100.0))), 0.5063656411097588,
                     3.050947053792115e-18),
                0, TOL);
    assert_near(
        miss(cprecise_arg(cprecise(CMPLX(-3, 4))), 2.214297435588181, 1.880894274713276e-16), 0,
        TOL);
    assert_near(miss(precise_log(1e-40), -92.10340371976183, 1.506890415327876e-15), 0,
                DBL_EPSILON);
}

static void angles_add(void **state) {
    (void)state;
    Random random = random_stream(2, 0);
    for (int trial = 0; trial < TRIALS; trial++) {
        Complex angles = 1.5 * random_point(&random);
        Precise a = precise(creal(angles)), b = precise(cimag(angles)), sum = precise_add(a, b);
        PreciseComplex product = cprecise_mul(precise_cis(a), precise_cis(b));
        assert_near(distance(product, precise_cis(sum)), 0, TOL);
        assert_near(precise_rounded(precise_sub(cprecise_arg(product), sum)), 0, 2 * TOL);
    }
}

static void quotients_have_the_range_of_doubles(void **state) {
    (void)state;
    for (int exponent = -900; exponent <= 900; exponent += 300) {
        PreciseComplex z = cprecise_ldexp(cprecise(CMPLX(7, 1)), exponent);
        PreciseComplex w = cprecise_ldexp(cprecise(CMPLX(3, 4)), exponent);
        assert_near(distance(cprecise_div(z, w), cprecise(CMPLX(1, -1))), 0, TOL);
    }
}

/* 32 random maps composed into one must take a point where they take it one by one. */
static void similarities_compose_and_invert(void **state) {
    enum { LEVELS = 32 };
    (void)state;
    Random random = random_stream(3, 0);
    for (int trial = 0; trial < TRIALS / LEVELS; trial++) {
        Similarity whole = similarity_shift(0);
        PreciseComplex start = cprecise(random_point(&random)), z = start;
        for (int level = 0; level < LEVELS; level++) {
            Complex turn = cis(7 * random_uniform(&random));
            Similarity step = similarity_of(turn, random_point(&random) / LEVELS, level % 3 == 0);
            whole = similarity_compose(&step, &whole);
            z = similarity_precise_apply(&step, z);
        }
        Similarity back = similarity_inverse(&whole);
        assert_near(distance(similarity_precise_apply(&whole, start), z), 0, LEVELS * TOL);
        assert_near(distance(similarity_precise_apply(&back, z), start), 0, LEVELS * TOL);
    }
}

/* The formula of a moved arc must run into its stored end, and stay on its circle. */
static void moved_arcs_stay_on_their_circles(void **state) {
    (void)state;
    Random random = random_stream(4, 0);
    for (int trial = 0; trial < TRIALS; trial++) {
        Complex centre = random_point(&random), a = random_point(&random);
        double radius = 0.1 + random_uniform(&random), from = 3 * random_uniform(&random);
        Similarity place = similarity_of(a, random_point(&random), trial % 2);
        Edge own = circline_arc(centre, radius, from, from + 0.1 + 6 * random_uniform(&random));
        Edge arc = edge_moved(&own, &place);
        PreciseComplex end = arc.kind->precise_point(&arc, precise(arc.span));
        assert_near(distance(end, edge_precise_point(&arc, precise(arc.span))), 0, 8 * TOL);
        PreciseComplex z = edge_precise_point(&arc, precise(arc.span * random_uniform(&random)));
        PreciseComplex spoke = cprecise_sub(z, similarity_precise_apply(&place, cprecise(centre)));
        PreciseComplex own_spoke = cprecise_times(cprecise(a), precise(radius));
        Precise excess =
            precise_sub(cprecise_dot(spoke, spoke), cprecise_dot(own_spoke, own_spoke));
        assert_near(precise_rounded(excess), 0, 8 * TOL);
    }
}

static void angles_near_an_axis_lie_on_it(void **state) {
    (void)state;
    Complex axis = 1;
    for (int quarters = -40; quarters <= 40; quarters++, axis *= I) {
        assert_true(direction_of_angle(quarters * PI / 2).value == axis);
        assert_true(direction_of_angle(quarters * 90 * (PI / 180)).value == axis);
        assert_near(cross(axis, direction_of_angle(quarters * PI / 2 + 1e-12).value), 1e-12, 1e-14);
    }
    assert_true(ximag(direction_of_angle(1e-20).value) > 0);
}

static XReal cube_less(const void *context, XReal t) {
    return t * t * t - *(const double *)context;
}

/* A zero at 0 has no last bit to reach, and at a triple zero regula falsi alone crawls. */
static void roots_end_at_the_last_bit(void **state) {
    (void)state;
    assert_near(roots_between(cube_less, &(double){0.125}, 0.1, 0.9) - 0.5, 0,
                4 * XEPSILON + 1e-30);
    assert_near(roots_between(cube_less, &(double){0}, -0.3, 0.7), 0, 1e-30);
}

/* The outermost weight is the most sensitive to its node. The reference is from mpmath. */
static void gauss_weights_are_right_to_rounding(void **state) {
    (void)state;
    Error err;
    assert_near(rule_get(LEGENDRE, 30, &err)->weight[0] / 0.0039840962480833025, 1,
                2 * DBL_EPSILON);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(determinants_are_exact),
                                       cmocka_unit_test(sums_keep_small_terms),
                                       cmocka_unit_test(functions_match_their_references),
                                       cmocka_unit_test(angles_add),
                                       cmocka_unit_test(quotients_have_the_range_of_doubles),
                                       cmocka_unit_test(similarities_compose_and_invert),
                                       cmocka_unit_test(moved_arcs_stay_on_their_circles),
                                       cmocka_unit_test(angles_near_an_axis_lie_on_it),
                                       cmocka_unit_test(roots_end_at_the_last_bit),
                                       cmocka_unit_test(gauss_weights_are_right_to_rounding)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
