/* Problems stated to the engine directly: kernels, labels, columns and free constants. */
#include "layer_fixture.h"

#include "layer/group/responses.h"
#include "numerics/blas.h"

static const int everywhere = EVERY_LABEL;

/* The disks of radius 1 about 2 i and of radius 1/2 about 2 + 2 i. The ring between them has the
 * modulus acosh((d^2 - a^2 - b^2) / (2 a b)), for radii a and b at the distance d. */
#define RING_MODULUS acosh(2.75)

static Domain *two_disks(void) {
    return domain_outside((Part *[]){part_disk(2 * I, 1, &err), part_disk(2 + 2 * I, 0.5, &err)},
                          2);
}

static int label_right_disk(void *context, const Piece *piece, const Group *group) {
    (void)context;
    (void)group;
    return xreal(piece->strand->hull.centre) > 1;
}

/* The label, times the number that the context points to. */
static bool label_data(void *context, const Collocation *c, const Points *points, double *out,
                       Error *error) {
    (void)error;
    for (size_t k = 0; k < points->count; k++)
        out[k] = *(double *)context * c->mesh->elements.at[points->details[k].element].site.label;
    return true;
}

static Problem condenser(const Domain *domain, double *voltage, double tol) {
    static const Integral energy = {0, 0};
    return (Problem){scene_request(domain, INFINITY),
                     kernel_plane(0),
                     label_right_disk,
                     .columns = 1,
                     .data = label_data,
                     .constant_count = 1,
                     .constant_labels = &everywhere,
                     .goal = GOAL_INTEGRALS,
                     .integral_count = 1,
                     .integrals = &energy,
                     .tol = tol,
                     .context = voltage,
                     .threads = 1};
}

/* At unit voltage, a plate holds the mass 1 / modulus. */
static void test_labels_make_a_condenser_within_its_estimate(void **state) {
    Domain *domain = two_disks();
    (void)state;
    for (int digits = 2; digits <= 12; digits++) {
        Solution s = {.problem = condenser(domain, &(double){1}, pow(10, -digits))};
        assert_ok(solution_solve(&s, &err));
        assert_true(s.error.total <= s.problem.tol);
        assert_near(solution_integral(&s, s.problem.integrals[0]), 1 / RING_MODULUS, s.error.total);
        solution_clear(&s);
    }
    domain_free(domain);
}

/* Two floating conductors with the masses 1 and -1 differ by the modulus. */
static void test_each_label_has_its_own_constant(void **state) {
    Domain *domain = two_disks();
    Solution s = {.problem = condenser(domain, &(double){0}, 1e-12)};
    (void)state;
    s.problem.constant_count = 2;
    s.problem.constant_labels = (int[]){0, 1};
    s.problem.totals = (double[]){1, -1};
    assert_ok(solution_solve(&s, &err));
    assert_near(s.columns.constants[1] - s.columns.constants[0], RING_MODULUS, 1e-12);
    solution_clear(&s);
    domain_free(domain);
}

enum { COLUMNS = 6 };

/* Column c is harmonic and bounded outside the disks of the lattice below. */
static double pole(int column, Complex z) {
    return column + creal(0.2 * cis(column) / (z - CMPLX(1 + column, 1.05)));
}

static bool pole_data(void *context, const Collocation *c, const Points *points, double *out,
                      Error *error) {
    (void)context;
    (void)c;
    (void)error;
    for (int column = 0; column < COLUMNS; column++)
        for (size_t k = 0; k < points->count; k++)
            out[column * points->count + k] = pole(column, points_position(points, k));
    return true;
}

/* Returns whether the last solve was by LU. */
static bool check_poles_in_lattice(size_t rows) {
    Part *disks[COLUMNS * 100];
    for (size_t k = 0; k < COLUMNS * rows; k++)
        disks[k] = part_disk(CMPLX(1 + k % COLUMNS, 1 + (int)(k / COLUMNS)), 0.2, &err);
    Domain *domain = domain_outside(disks, COLUMNS * rows);
    Solution s = {.problem = {scene_request(domain, INFINITY), kernel_plane(0), .columns = COLUMNS,
                              .data = pole_data, .constant_count = 1,
                              .constant_labels = &everywhere, .goal = GOAL_POTENTIALS, .tol = 1e-9,
                              .threads = 2}};
    assert_ok(solution_solve(&s, &err));
    assert_true(s.error.total <= s.problem.tol);
    for (int column = 0; column < COLUMNS; column++) {
        Complex z = CMPLX(1.21 + column, 1);
        assert_near(s.columns.constants[column], column, s.error.total);
        assert_near(potential_at(&s, column, z) + s.columns.constants[column], pole(column, z),
                    s.error.total);
    }
    bool dense = s.system.lu != NULL;
    solution_clear(&s);
    domain_free(domain);
    return dense;
}

static void test_many_columns_in_a_small_system(void **state) {
    (void)state;
    assert_true(check_poles_in_lattice(1));
}

static void test_many_columns_in_a_large_system(void **state) {
    (void)state;
    assert_false(check_poles_in_lattice(100));
}

static bool unit_data(void *context, const Collocation *c, const Points *points, double *out,
                      Error *error) {
    (void)context;
    (void)c;
    (void)error;
    for (size_t k = 0; k < points->count; k++)
        out[k] = 1;
    return true;
}

/* In the unit disk, the circle through 1/5 and 5/7 is the
 * level line |m| = 1/3 of m = (z - 1/2) / (1 - z / 2), and has the potential -log|m| / log 3. */
static void test_disk_kernel(void **state) {
    Domain *domain = domain_outside((Part *[]){part_disk(16.0 / 35, 9.0 / 35, &err)}, 1);
    Solution s = {.problem = {scene_request(domain, 1), kernel_disk(1), .columns = 1,
                              .data = unit_data, .goal = GOAL_POTENTIALS, .tol = 1e-12,
                              .threads = 1}};
    (void)state;
    assert_ok(solution_solve(&s, &err));
    for (int k = 0; k < 8; k++) {
        Complex z = (1 - pow(10, -k)) * cis(k);
        assert_near(potential_at(&s, 0, z), -log(cabs((z - 0.5) / (1 - z / 2))) / log(3), 1e-12);
    }
    solution_clear(&s);
    domain_free(domain);
}

/* The mass that the potential 1 draws on 256 slits, with or without clusters. */
static double mass_on_slits(const Domain *domain, Responses *responses, size_t *groups) {
    static const Integral energy = {0, 0};
    Solution s = {.problem = {scene_request(domain, 10), kernel_disk(10), .columns = 1,
                              .data = unit_data, .goal = GOAL_INTEGRALS, .integral_count = 1,
                              .integrals = &energy, .tol = 1e-11, .threads = 1}};
    if (responses)
        responses_allow(responses, &s.problem.request);
    assert_ok(solution_solve(&s, &err));
    double mass = solution_integral(&s, energy);
    *groups = s.scene.frontier.groups.n;
    solution_clear(&s);
    return mass;
}

static void test_clusters_agree_with_their_parts(void **state) {
    Part *slits[256];
    Responses responses;
    size_t groups;
    (void)state;
    for (int k = 0; k < 256; k++) {
        double x = 1;
        for (int bit = 0; bit < 8; bit++)
            x += (k >> bit & 1) * 2 * pow(3, bit - 8);
        slits[k] = part_slit(x, x + pow(3, -8), &err);
    }
    Domain *domain = domain_outside(slits, 256);
    responses_init(&responses, GOAL_INTEGRALS, 1e-11);
    double flat = mass_on_slits(domain, NULL, &groups);
    assert_near(mass_on_slits(domain, &responses, &groups), flat, 2e-11);
    assert_true(groups > 0);
    responses_clear(&responses);
    domain_free(domain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_labels_make_a_condenser_within_its_estimate),
        cmocka_unit_test(test_each_label_has_its_own_constant),
        cmocka_unit_test(test_many_columns_in_a_small_system),
        cmocka_unit_test(test_many_columns_in_a_large_system),
        cmocka_unit_test(test_disk_kernel),
        cmocka_unit_test(test_clusters_agree_with_their_parts),
    };
    blas_init();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
