/* The direct solver and its parts, against dense algebra. */
#include "layer_fixture.h"

#include "layer/mesh/lay.h"
#include "numerics/blas.h"
#include "numerics/random.h"

#include <string.h>

/* A product of two random matrices has the rank of their inner size. */
static void test_a_skeleton_has_the_rank_and_rebuilds_the_rest(void **state) {
    enum { ROWS = 37, STRIDE = 40, COLUMNS = 29 };
    (void)state;
    assert_int_equal(interpolation_stride(ROWS), STRIDE);
    for (int rank = 0; rank <= COLUMNS; rank++) {
        Random random = random_stream(1, rank);
        double a[STRIDE * COLUMNS] = {0}, copy[STRIDE * COLUMNS], column[ROWS];
        for (int k = 0; k < rank; k++) {
            for (int i = 0; i < ROWS; i++)
                column[i] = random_uniform(&random) - 0.5;
            for (int j = 0; j < COLUMNS; j++) {
                double weight = random_uniform(&random) - 0.5;
                for (int i = 0; i < ROWS; i++)
                    a[j * STRIDE + i] += weight * column[i];
            }
        }
        Arena arena = {0};
        Interpolation id;
        assert_ok(
            interpolation_find(&id, ROWS, COLUMNS, memcpy(copy, a, sizeof a), 1e-10, &arena, &err));
        assert_int_equal(id.rank, rank);
        for (int j = rank; j < COLUMNS; j++)
            for (int i = 0; i < ROWS; i++) {
                double sum = 0;
                for (int k = 0; k < rank; k++)
                    sum += a[id.order[k] * STRIDE + i] * id.weights[(j - rank) * rank + k];
                assert_near(sum, a[id.order[j] * STRIDE + i], 1e-10);
            }
        arena_clear(&arena);
    }
}

/* A star with jagged sides, beside the base. */
static Domain *jagged_star(void) {
    enum { VERTICES = 50 };
    Corner vertices[VERTICES] = {0};
    Random random = random_stream(2, 0);
    for (int k = 0; k < VERTICES; k++)
        vertices[k].z = 2 + (1 + 0.4 * random_uniform(&random)) * cexp(2 * PI * I * k / VERTICES);
    return domain_outside((Part *[]){part_chain(vertices, VERTICES, true, &err)}, 1);
}

typedef struct Laid {
    SceneRequest request;
    Scene scene;
    Mesh mesh;
    System system;
    Arena arena;
    Influence influence;
} Laid;

static void lay(Laid *l, const Domain *domain, double radius, int threads) {
    *l = (Laid){.request = scene_request(domain, radius)};
    l->mesh =
        (Mesh){&l->scene, &l->request, radius < INFINITY ? kernel_disk(radius) : kernel_plane(0),
               GOAL_INTEGRALS, .tol = 1e-8};
    assert_ok(scene_build(&l->scene, &l->request, &err) && mesh_lay(&l->mesh, &err) &&
              system_begin(&l->system, &l->mesh, threads, &err));
    l->influence = collocation_influence(&l->system.collocation, &l->system.collocation.nodes);
    assert_ok(influence_index(&l->influence, &l->arena, &err) &&
              influence_plan(&l->influence, 1e-14, 1, &err));
}

static void clear(Laid *l) {
    influence_clear(&l->influence);
    arena_clear(&l->arena);
    system_clear(&l->system);
    mesh_clear(&l->mesh);
    scene_clear(&l->scene);
}

enum { COLUMNS = 3 };

static double *random_data(Laid *l) {
    Random random = random_stream(3, 0);
    double *data = TAKE(&l->arena, double, COLUMNS * l->mesh.unknowns, &err);
    for (size_t k = 0; k < COLUMNS * l->mesh.unknowns; k++)
        data[k] = random_uniform(&random) - 0.5;
    return data;
}

static double *solved_directly(Laid *l, double threshold) {
    Direct direct = {0};
    double *masses = random_data(l);
    assert_ok(
        direct_factor(&direct, &l->system.collocation, l->influence.corrections, threshold, &err));
    assert_true(direct.factored && direct.largest < (int)l->mesh.unknowns / 2);
    assert_ok(direct_solve(&direct, COLUMNS, masses, &err));
    direct_clear(&direct);
    return masses;
}

/* The radii cut the star, hold it whole, and are infinite. */
static void test_the_error_follows_the_threshold(void **state) {
    Domain *domain = jagged_star();
    (void)state;
    for (int k = 0; k < 3; k++) {
        Laid l;
        lay(&l, domain, (double[]){2.9, 4, INFINITY}[k], 1);
        double *dense = random_data(&l);
        assert_ok(system_solve_dense(&l.system, COLUMNS, dense, &err));
        for (int digits = 4; digits <= 10; digits += 3) {
            double threshold = pow(10, -digits), *masses = solved_directly(&l, threshold);
            for (size_t j = 0; j < COLUMNS * l.mesh.unknowns; j++)
                assert_near(masses[j], dense[j], 100 * threshold);
        }
        clear(&l);
    }
    domain_free(domain);
}

static void test_no_digit_depends_on_the_threads(void **state) {
    Domain *domain = jagged_star();
    Laid one, three;
    (void)state;
    lay(&one, domain, 2.9, 1);
    lay(&three, domain, 2.9, 3);
    assert_memory_equal(solved_directly(&one, 1e-6), solved_directly(&three, 1e-6),
                        COLUMNS * one.mesh.unknowns * sizeof(double));
    clear(&one);
    clear(&three);
    domain_free(domain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_skeleton_has_the_rank_and_rebuilds_the_rest),
        cmocka_unit_test(test_the_error_follows_the_threshold),
        cmocka_unit_test(test_no_digit_depends_on_the_threads),
    };
    blas_init();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
