#include "test.h"

#include "base/interrupt.h"
#include "numerics/fmm.h"
#include "numerics/isa.h"
#include "numerics/parallel.h"
#include "numerics/random.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

enum { MOST = 4000, COLUMNS = 7, SAMPLES = 40 };
static const double ROUNDING = 4e-15;

typedef enum Layout {
    UNIFORM,
    CLUSTERED,
    GRADED,
    ANCHORED,
    MIRRORED,
    LINE,
    HEAPS,
    LAST_BITS,
    LAYOUTS
} Layout;

typedef struct Cloud {
    Complex hi[MOST], lo[MOST];
} Cloud;

typedef struct Sums {
    Complex cauchy[COLUMNS * MOST];
    double log[COLUMNS * MOST];
} Sums;

static Cloud clouds[2];
static Sums charges, sums, others[2];
static char *program;

static Complex position(Layout layout, size_t k, Random *random, Complex *lo) {
    double u = random_uniform(random), v = random_uniform(random);
    Complex corner = cis((double)(k % 3));
    switch (layout) {
    case CLUSTERED:
        return cis((double)(k % 7)) + pow(0.03, (double)(k % 7)) * u * cis(2 * PI * v);
    case GRADED:
        return pow(1e-30, u) * corner;
    case ANCHORED:
        *lo = pow(1e-30, u) * cis(v < 0.5 ? 0.3 : PI / 2);
        return corner;
    case MIRRORED:
        return pow(1e12, 2 * u - 1) * cis(2 * PI * v);
    case LINE:
        return CMPLX(0.3, u);
    case HEAPS:
        return k % 4 ? corner : corner + u * u * cis(2 * PI * v);
    case LAST_BITS: /* neighbouring doubles, on both sides of a rounding boundary of hi + lo */
        *lo = CMPLX(0x1p-53 + floor(8 * u - 4) * 0x1p-105, floor(8 * v) * 0x1p-105);
        return 1;
    default:
        return CMPLX(u, v);
    }
}

static FmmPoints make_points(int slot, Layout layout, size_t count, double scale) {
    Cloud *cloud = clouds + slot;
    Random random = random_stream(layout, slot);
    for (size_t k = 0; k < count; k++) {
        Complex lo = 0;
        cloud->hi[k] = scale * position(layout, k, &random, &lo);
        cloud->lo[k] = scale * lo;
    }
    bool with_lo = layout == ANCHORED || layout == LAST_BITS;
    return (FmmPoints){count, cloud->hi, with_lo ? cloud->lo : NULL};
}

static int make_charges(void **state) {
    (void)state;
    Random random = random_stream(3, 3);
    for (int k = 0; k < COLUMNS * MOST; k++) {
        charges.log[k] = random_uniform(&random) - 0.3;
        charges.cauchy[k] = CMPLX(charges.log[k], random_uniform(&random) - 0.3);
    }
    return 0;
}

static bool apply_both(const Fmm *fmm, int columns, int threads, Sums *out, Error *err) {
    return fmm_cauchy(fmm, columns, charges.cauchy, out->cauchy, threads, err) &&
           fmm_log(fmm, columns, charges.log, out->log, threads, err);
}

static void check_target(FmmPoints w, FmmPoints z, size_t i, size_t column, double tol) {
    XComplex cauchy = 0;
    XReal logarithm = 0;
    double cauchy_size = 0, log_size = 0;
    for (size_t j = 0; j < w.count; j++) {
        XComplex d =
            ((XComplex)z.hi[i] - w.hi[j]) + ((XComplex)(z.lo ? z.lo[i] : 0) - (w.lo ? w.lo[j] : 0));
        if (d == 0)
            continue;
        Complex term = charges.cauchy[column * w.count + j] * xconj(d) / xdot(d, d);
        double q = charges.log[column * w.count + j], value = log(norm2(d)) / 2;
        cauchy += term;
        cauchy_size += modulus(term);
        logarithm += q * value;
        log_size += fabs(q) * (1 + fabs(value));
    }
    assert_near(cabs(sums.cauchy[column * z.count + i] - (Complex)cauchy), 0, tol * cauchy_size);
    assert_near(sums.log[column * z.count + i], logarithm, tol * log_size);
}

/* Compares both kernels with direct sums, allowing for rounding beside the tolerance. */
static void check(FmmPoints sources, FmmPoints targets, int columns, double tol) {
    Error err;
    Fmm *fmm = fmm_new(sources, targets, tol, 1, &err);
    assert_non_null(fmm);
    memset(&sums, 0xff, sizeof sums);
    assert_true(apply_both(fmm, columns, 1, &sums, &err));
    fmm_free(fmm);
    for (size_t k = 0; k < columns * targets.count; k++)
        assert_true(isfinite(sums.log[k] + creal(sums.cauchy[k]) + cimag(sums.cauchy[k])));
    for (size_t k = 0; k < SAMPLES && k < targets.count * columns; k++)
        check_target(sources, targets, k * 101 % targets.count, k % columns, tol + ROUNDING);
}

static void matches_direct_sums_on_every_layout(void **state) {
    (void)state;
    for (Layout layout = 0; layout < LAYOUTS; layout++) {
        FmmPoints points = make_points(0, layout, MOST, 1);
        check(points, points, 1 + layout % COLUMNS, 1e-14);
        check(points, make_points(1, layout, 200, 1), 2, 1e-14);
    }
}

static void matches_direct_sums_between_layouts(void **state) {
    (void)state;
    for (Layout a = 0; a < LAYOUTS; a++)
        for (Layout b = 0; b < LAYOUTS; b++)
            check(make_points(0, a, 700, 1), make_points(1, b, 1500, 1), 1, 1e-12);
}

static void reaches_the_accuracy_asked(void **state) {
    (void)state;
    for (int digits = 3; digits <= 15; digits++)
        for (Layout layout = UNIFORM; layout <= GRADED; layout++) {
            FmmPoints points = make_points(0, layout, 1500, 1);
            check(points, points, 1, pow(10, -digits));
        }
}

/* A charge in the corner of its boxes is the worst case, and no others hide its error. */
static void reaches_it_for_a_lone_charge(void **state) {
    memset(&charges, 0, sizeof charges);
    charges.cauchy[0] = charges.log[0] = 1;
    FmmPoints points = make_points(0, UNIFORM, 1000, 1);
    clouds[0].hi[0] = 1;
    for (size_t k = 1; k < points.count; k++)
        clouds[0].hi[k] = pow(0.995, (double)k);
    for (int digits = 3; digits <= 15; digits += 2) {
        double tol = pow(10, -digits);
        check(points, points, 1, tol);
        for (size_t k = 1; k < points.count; k++) {
            double d = creal(points.hi[k]) - 1;
            assert_near(cabs(sums.cauchy[k] * d - 1), 0, tol + ROUNDING);
            assert_near(sums.log[k], log(-d), tol + ROUNDING);
        }
    }
    make_charges(state);
}

static void works_at_any_scale(void **state) {
    (void)state;
    for (Layout layout = 0; layout < LAYOUTS; layout++)
        for (int power = -200; power <= 200; power += 400) {
            FmmPoints points = make_points(0, layout, 1000, ldexp(1, power));
            check(points, points, 1, 1e-14);
        }
}

static void takes_degenerate_sets(void **state) {
    (void)state;
    const size_t counts[] = {0, 1, 2, 65, 321};
    for (int a = 0; a < 5; a++)
        for (int b = 0; b < 5; b++)
            check(make_points(0, HEAPS, counts[a], 1), make_points(1, HEAPS, counts[b], 1), 2,
                  1e-14);
    FmmPoints coincident = make_points(0, UNIFORM, MOST, 0);
    check(coincident, coincident, 1, 1e-14);
    check(coincident, make_points(1, GRADED, 500, 1), 1, 1e-14);
}

static bool apply_task(void *fmm, size_t index, Error *err) {
    return apply_both(fmm, 2, 1, others + index, err);
}

static void gives_the_same_digits_on_any_threads(void **state) {
    (void)state;
    Error err;
    FmmPoints points = make_points(0, ANCHORED, MOST, 1);
    Fmm *one = fmm_new(points, points, 1e-9, 1, &err);
    Fmm *three = fmm_new(points, points, 1e-9, 3, &err);
    memset(&sums, 0, sizeof sums);
    assert_true(one && three && apply_both(three, 2, 3, &sums, &err));
    assert_true(parallel_for(2, 2, apply_task, one, &err));
    assert_memory_equal(&sums, others, sizeof sums);
    assert_memory_equal(&sums, others + 1, sizeof sums);
    fmm_free(one);
    fmm_free(three);
}

static void assert_refused(bool ok, const Error *err, const char *cause) {
    assert_false(ok);
    assert_non_null(strstr(err->message, cause));
}

static void reports_failures(void **state) {
    (void)state;
    Error err;
    FmmPoints points = make_points(0, UNIFORM, 2, 1);
    Fmm *fmm = fmm_new(points, points, 1e-9, 1, &err);
    assert_refused(fmm_log(fmm, 1, (double[]){1, NAN}, sums.log, 1, &err), &err, "charge");
    interrupt_set(true);
    assert_refused(apply_both(fmm, 1, 1, &sums, &err), &err, "interrupted");
    assert_refused(fmm_new(points, points, 1e-9, 1, &err), &err, "interrupted");
    interrupt_set(false);
    fmm_free(fmm);
    assert_refused(fmm_new(points, points, NAN, 1, &err), &err, "tolerance");
    clouds[0].hi[1] = INFINITY;
    assert_refused(fmm_new(points, points, 1e-9, 1, &err), &err, "not finite");
}

/* The kernels are chosen at start-up, so each lesser set needs a process of its own. */
static void works_with_each_instruction_set(void **state) {
    (void)state;
    for (Isa isa = ISA_BASE; isa < isa_in_use(); isa++) {
        pid_t child;
        int status;
        char *arguments[] = {program, "matches_direct_sums_on_every_layout", NULL};
        assert_int_equal(setenv("GFUN_ISA", isa_name(isa), 1), 0);
        assert_int_equal(posix_spawn(&child, program, NULL, NULL, arguments, environ), 0);
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
    }
}

int main(int argc, char **argv) {
    program = argv[0];
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_direct_sums_on_every_layout),
        cmocka_unit_test(matches_direct_sums_between_layouts),
        cmocka_unit_test(reaches_the_accuracy_asked),
        cmocka_unit_test(reaches_it_for_a_lone_charge),
        cmocka_unit_test(works_at_any_scale),
        cmocka_unit_test(takes_degenerate_sets),
        cmocka_unit_test(gives_the_same_digits_on_any_threads),
        cmocka_unit_test(reports_failures),
        cmocka_unit_test(works_with_each_instruction_set),
    };
    return cmocka_run_group_tests_name("fmm", tests, make_charges, NULL);
}
