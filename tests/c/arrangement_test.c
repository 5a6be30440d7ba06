/* The half-edge arrangement: Euler's formula, the angles round each vertex, and the faces. */
#include "test.h"

#include "base/union_find.h"
#include "geometry/scene/faces.h"
#include "geometry/scene/locator.h"
#include "geometry/set/part_recursive.h"
#include "geometry/set/set.h"
#include "numerics/random.h"

#include <stdlib.h>

enum { MOST_PARTS = 12, SEEDS = 400 };

static Error err;

typedef struct Built {
    Shape *shape;
    Placed root;
    Scene scene;
    Faces faces;
} Built;

/* The scene of a union of parts, which it takes over, within the radius r. */
static void build(Built *b, Part *const *parts, size_t count, double r) {
    Shape *members[MOST_PARTS] = {0};
    for (size_t k = 0; k < count; k++)
        assert_non_null(members[k] = shape_of_part(parts[k], &err));
    *b = (Built){shape_union(members, count, &err), .root.place = similarity_shift(0)};
    for (size_t k = 0; k < count; k++)
        shape_release(members[k]);
    assert_non_null(b->root.node = shape_tree(b->shape, &err));
    SceneRequest request = {&b->root, 1, r, .least_edges = INFINITY, .most_items = MAX_FRONTIER};
    assert_true(scene_build(&b->scene, &request, &err));
    assert_true(faces_build(&b->faces, &b->scene, &err));
}

#define BUILD(built, r, ...)                                                                       \
    build(built, (Part *[]){__VA_ARGS__}, sizeof((Part *[]){__VA_ARGS__}) / sizeof(Part *), r)

static void clear(Built *b) {
    faces_clear(&b->faces);
    scene_clear(&b->scene);
    shape_release(b->shape);
}

static size_t start_of(const Scene *scene, HalfEdge h) {
    return half_edge_piece(scene, h)->vertex[half_edge_end(h)];
}

static Turn turn_of(const Scene *scene, HalfEdge h, int side) {
    return half_edge_piece(scene, h)->turns[half_edge_end(h)][side];
}

/* Going round the vertex of h passes each of its half-edges once, and turns through 2 pi. */
static void check_ring(const Scene *scene, HalfEdge h) {
    const Vertex *vertex = &scene->vertices.at[start_of(scene, h)];
    bool has_arcs = vertex->on_circle || half_edge_is_arc(scene, h);
    double sum = 0;
    HalfEdge at = h;
    for (int left = vertex->degree + 2 * has_arcs; left > 0; left--) {
        Turn turn = turn_of(scene, at, COUNTER_CLOCKWISE),
             back = turn_of(scene, turn.to, CLOCKWISE);
        assert_int_equal(start_of(scene, turn.to), start_of(scene, h));
        assert_true(back.to == at && back.angle == turn.angle && turn.angle >= 0);
        assert_int_equal(turn.to == h, left == 1);
        sum += turn.angle;
        at = turn.to;
    }
    assert_near(sum, 2 * PI, 1e-7);
}

static uint64_t face_on_left(const Built *b, HalfEdge h) {
    const Piece *piece = half_edge_piece(&b->scene, h);
    const Edge *edge = &piece->strand->edge;
    XReal t = piece->t[1] == RAY_SPAN ? piece->t[0] + 1
                                      : edge_between(edge, piece->t[0], piece->t[1], GENERIC_SHARE);
    XComplex ahead = edge_velocity(edge, t) * (half_edge_end(h) ? -1 : 1);
    return faces_name(&b->faces, edge_point(edge, t) + 1e-11 * I * ahead / xmodulus(ahead));
}

/* Each walk keeps one face on its left. The names of the faces owe nothing to the walks. */
static size_t count_walks(const Built *b) {
    size_t count = 2 * scene_edge_count(&b->scene), walks = 0;
    bool *seen = NEW(bool, count, &err);
    for (HalfEdge start = 0; start < count; start++) {
        walks += !seen[start];
        for (HalfEdge h = start; !seen[h]; h = half_edge_next(&b->scene, h)) {
            seen[h] = true;
            assert_true(face_on_left(b, h) == face_on_left(b, start));
        }
    }
    free(seen);
    return walks;
}

/* Checks the whole arrangement, and gives the number of its faces on the sphere. Euler's formula
 * V - E + W = 2 holds for each component, with W its walks. */
static size_t checked_faces(const Built *b) {
    const Scene *scene = &b->scene;
    size_t *parent = NEW(size_t, scene->vertices.n, &err), vertices = 0, joins = 0;
    bool *used = NEW(bool, scene->vertices.n, &err);
    for (size_t v = 0; v < scene->vertices.n; v++)
        parent[v] = v;
    for (HalfEdge h = 0; h < 2 * scene_edge_count(scene); h++) {
        check_ring(scene, h);
        vertices += !used[start_of(scene, h)];
        used[start_of(scene, h)] = true;
        joins += union_find_join(parent, start_of(scene, h), start_of(scene, half_edge_twin(h)));
    }
    size_t components = vertices - joins, walks = count_walks(b);
    assert_int_equal(vertices + walks, scene_edge_count(scene) + 2 * components);
    free(parent);
    free(used);
    return walks - components + 1;
}

static Part *circle(Complex centre, double radius) {
    return part_arc(centre, radius, 0, 2 * XPI, &err);
}

static bool same_face(const Built *b, Complex z, Complex w) {
    return faces_name(&b->faces, z) == faces_name(&b->faces, w);
}

static void a_slit_is_its_own_neighbour(void **state) {
    (void)state;
    Built b;
    BUILD(&b, INFINITY, part_slit(1, 2 + I, &err));
    for (int k = 0; k < 4; k++) {
        Neighbour n = scene_neighbour(&b.scene, 0, k / 2, k % 2);
        assert_true(!n.is_capture_circle && n.piece == 0 && n.end == k / 2);
        assert_near(n.angle, 2 * PI, 1e-15);
    }
    assert_int_equal(checked_faces(&b), 1);
    clear(&b);
}

static void a_filled_sector_keeps_its_angle(void **state) {
    (void)state;
    Built b;
    BUILD(&b, INFINITY, part_wedge(1, -0.25, 0.5, &err));
    for (size_t k = 0; k < 4; k++) {
        const Piece *ray = &b.scene.pieces.at[k / 2];
        int end = k % 2, inner = ray->filled > 0 ? COUNTER_CLOCKWISE : CLOCKWISE;
        Neighbour n = scene_neighbour(&b.scene, k / 2, end, inner);
        assert_true(n.piece == 1 - k / 2 && n.end == end && ray->sectors[end][inner] == 0);
        assert_near(n.angle, 0.75, 1e-15);
        assert_near(ray->sectors[end][1 - inner], 2 * PI - 0.75, 1e-15);
    }
    assert_int_equal(checked_faces(&b), 2);
    clear(&b);
}

static void a_chord_meets_the_arcs(void **state) {
    (void)state;
    Built b;
    BUILD(&b, 2, part_slit(1 - 5 * I, 1 + 5 * I, &err));
    assert_true(b.scene.pieces.n == 1 && b.scene.arcs.n == 2);
    Neighbour left = scene_neighbour(&b.scene, 0, 0, COUNTER_CLOCKWISE);
    Neighbour right = scene_neighbour(&b.scene, 0, 0, CLOCKWISE);
    assert_true(left.is_capture_circle && right.is_capture_circle && left.piece != right.piece);
    assert_near(left.angle, 2 * PI / 3, 1e-15);
    assert_near(right.angle, PI / 3, 1e-15);
    assert_int_equal(checked_faces(&b), 3);
    assert_true(same_face(&b, 0, -1.9) && !same_face(&b, 0, 1.5) && !same_face(&b, 1.5, 3));
    clear(&b);
}

/* In any direction, the negative axis among them, where headings jump. */
static void parallel_rays_are_ordered_by_their_offsets(void **state) {
    (void)state;
    for (int k = -4; k <= 4; k++) {
        XReal angle = k * XPI / 4;
        Complex u = xcis(angle);
        Built b;
        BUILD(&b, INFINITY, part_ray(u * (5 + I), angle, &err),
              part_ray(u * (1 + 3 * I), -2 * XPI + angle, &err), part_ray(u * 2 * I, angle, &err));
        for (size_t j = 0; j < 3; j++) {
            Neighbour n = scene_neighbour(&b.scene, j, 1, COUNTER_CLOCKWISE);
            double own = cross(u, b.scene.pieces.at[j].strand->edge.from);
            double next = cross(u, b.scene.pieces.at[n.piece].strand->edge.from);
            assert_near(next, own > 2.5 ? 1 : own + 1, 1e-14);
            assert_near(n.angle, own > 2.5 ? 2 * PI : 0, own > 2.5 ? 1e-14 : 0);
            assert_true(b.scene.pieces.at[j].parallel);
        }
        assert_int_equal(checked_faces(&b), 1);
        clear(&b);
    }
}

/* Three arcs leave 1 in one direction. The most curved is much the shortest, so that chords of
 * equal shares of their lengths would put it on the wrong side. */
static void tangent_arcs_are_ordered_by_curvature(void **state) {
    (void)state;
    Built b;
    BUILD(&b, INFINITY, part_arc(-2, 3, 0, 2, &err), part_arc(0, 1, 0, 1e-3, &err),
          part_arc(-1, 2, 0, 0.1, &err));
    for (size_t k = 0; k < 3; k++) {
        Neighbour n = scene_neighbour(&b.scene, k, 0, COUNTER_CLOCKWISE);
        double radius = 1 / b.scene.pieces.at[k].strand->edge.curvature;
        assert_near(1 / b.scene.pieces.at[n.piece].strand->edge.curvature,
                    radius < 1.5 ? 3 : radius - 1, 1e-14);
        assert_near(n.angle, radius < 1.5 ? 2 * PI : 0, 1e-14);
    }
    clear(&b);
}

static void cusps_part_the_faces(void **state) {
    (void)state;
    for (int k = 0; k < 24; k++) {
        Complex u = cis(k * PI / 12);
        Built b;
        BUILD(&b, 3, circle(2 * u, 1), circle(2.5 * u, 0.5), circle(-u, 2),
              part_ellipse(1.5 * u, 0.5, 0.25, k * PI / 12, &err));
        assert_int_equal(checked_faces(&b), 8);
        assert_true(!same_face(&b, u * (1 + 2 * I), u * (1 - 2 * I)));
        assert_true(!same_face(&b, u * (2 + 0.5 * I), u * (2 - 0.5 * I)));
        assert_true(same_face(&b, u * 2.1, u * 2.9));
        clear(&b);
    }
}

static void rims_cut_the_circle(void **state) {
    (void)state;
    Built b;
    BUILD(&b, 2, part_arc(0, 2, 1, 2.5, &err), part_arc(0, 2, 2.5, 3, &err),
          part_slit(-I, -3 * I, &err));
    assert_true(b.scene.rims.n == 2 && b.scene.pieces.n == 1 && b.scene.arcs.n == 4);
    const double starts[] = {1, 2.5, 3, 1.5 * PI};
    for (size_t k = 0; k < 4; k++)
        assert_near(b.scene.arcs.at[k].t[0], 2 * starts[k], 1e-14);
    assert_near(scene_rim_measure(&b.scene, 0, 0), 1 / PI, 1e-15);
    assert_int_equal(checked_faces(&b), 2);
    clear(&b);
}

/* Three lines each way make four squares, and a circle through four of their corners cuts each in
 * two. */
static void a_grid_has_its_faces(void **state) {
    (void)state;
    Part *parts[7] = {circle(0, 1)};
    for (int k = 0; k < 3; k++) {
        parts[1 + k] = part_slit(CMPLX(k - 1, -2), CMPLX(k - 1, 2), &err);
        parts[4 + k] = part_slit(CMPLX(-2, k - 1), CMPLX(2, k - 1), &err);
    }
    Built b;
    build(&b, parts, 7, INFINITY);
    assert_int_equal(checked_faces(&b), 9);
    assert_true(!same_face(&b, 0.5 + 0.5 * I, 0.9 + 0.9 * I) && same_face(&b, 1.5, -1.5 + 0.5 * I));
    clear(&b);
}

/* On a coarse lattice, where contacts, tangencies and shared stretches are common. */
static Part *random_part(Random *random) {
    int pick[5];
    for (int k = 0; k < 5; k++)
        pick[k] = (int)(8 * random_uniform(random));
    Complex z = CMPLX(pick[0] - 4, pick[1] - 4) / 2;
    double size = (1 + pick[2] % 4) / 2.0;
    XReal angle = pick[3] * XPI / 4;
    switch (pick[4]) {
    case 0:
        return part_disk(z, size / 2, &err);
    case 1:
        return part_ray(z, angle, &err);
    case 2:
        return part_arc(z, size, angle, angle + XPI, &err);
    case 3:
        return part_ellipse(z, size, size / 2, angle, &err);
    case 4:
    case 5:
        return circle(z, size);
    default:
        return part_slit(z, z + 2 * size * xcis(angle), &err);
    }
}

static void build_random(Built *b, int seed) {
    Random random = random_stream(1, seed);
    Part *parts[MOST_PARTS];
    size_t count = 2 + seed % 7;
    for (size_t k = 0; k < count; k++)
        parts[k] = random_part(&random);
    build(b, parts, count, seed % 3 == 0 ? INFINITY : 1 + seed % 4 / 2.0);
}

static void seeded_scenes_obey_eulers_formula(void **state) {
    (void)state;
    size_t faces = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Built b;
        build_random(&b, seed);
        faces += checked_faces(&b);
        clear(&b);
    }
    assert_true(faces > 4 * (size_t)SEEDS);
}

/* Compares the locator with the faces at random points within `reach` of 0. Returns how many of
 * them are in the capture disk, but out of reach. */
static int checked_locations(const Built *b, double reach, int count, int seed) {
    Domain domain = {.root_count = 1, .roots = {b->root}};
    Locator *locator = locator_new(&domain, b->scene.radius, &err);
    Random random = random_stream(2, seed);
    int parted = 0;
    for (int k = 0; k < count; k++) {
        Complex z = reach * sqrt(random_uniform(&random)) * cis(2 * PI * random_uniform(&random));
        Location location;
        assert_true(locator_find(locator, z, &location, &err));
        assert_int_equal(location.reached, same_face(b, 0, z));
        assert_false(location.on_border);
        parted += !location.reached && modulus(z) < b->scene.radius;
    }
    locator_free(locator);
    return parted;
}

static void the_locator_agrees_with_the_faces(void **state) {
    (void)state;
    int parted = 0;
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
        Built b;
        Placed cover;
        build_random(&b, seed);
        assert_true(set_covering(&b.root, 0, 0, -1, &cover, &err));
        if (!cover.node)
            parted += checked_locations(&b, lesser(1.1 * b.scene.radius, 4), 40, seed);
        clear(&b);
    }
    assert_true(parted > 4 * SEEDS);
}

/* The circle cuts fjords off the face of a base that lies beside a snowflake. */
static void the_locator_follows_a_recursion_across_the_circle(void **state) {
    (void)state;
    for (int k = 0; k < 8; k++) {
        Recursion koch = {
            3, 3, 5, {0}, {{1, 3, false}, {CMPLX(3, -sqrt(3)), 6, false}, {-1, 3, true}}};
        for (int corner = 0; corner < 3; corner++)
            koch.corners[corner] = cis(corner * 2 * PI / 3) - 1.2 * cis(0.15 * k);
        Built b;
        BUILD(&b, 0.7 + 0.2 * k, part_recursive(&koch, &err));
        assert_true(checked_locations(&b, b.scene.radius, 3000, k) > 100);
        clear(&b);
    }
}

static void check_split(Scene *scene, size_t k) {
    Piece old = scene->pieces.at[k];
    XReal t = edge_between(&old.strand->edge, old.t[0], old.t[1], 0.3) + (old.t[1] == RAY_SPAN);
    assert_true(scene_split_piece(scene, k, t, &err));
    const Piece *before = &scene->pieces.at[k], *after = &scene->pieces.at[scene->pieces.n - 1];
    assert_true(before->t[0] == old.t[0] && before->t[1] == t && !before->whole);
    assert_true(after->t[0] == t && after->t[1] == old.t[1] && !after->whole);
    assert_int_equal(before->vertex[1], scene->vertices.n - 1);
    assert_memory_equal(after->sectors[1], old.sectors[1], sizeof old.sectors[1]);
    Neighbour n = scene_neighbour(scene, k, 1, CLOCKWISE);
    assert_true(n.piece == scene->pieces.n - 1 && n.end == 0 && n.angle == PI);
}

static void splitting_keeps_the_faces(void **state) {
    (void)state;
    for (int seed = 0; seed < SEEDS / 4; seed++) {
        Built b;
        build_random(&b, seed);
        size_t faces = checked_faces(&b);
        for (size_t k = 0, count = b.scene.pieces.n; k < count; k++)
            check_split(&b.scene, k);
        assert_int_equal(checked_faces(&b), faces);
        clear(&b);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slit_is_its_own_neighbour),
        cmocka_unit_test(a_filled_sector_keeps_its_angle),
        cmocka_unit_test(a_chord_meets_the_arcs),
        cmocka_unit_test(parallel_rays_are_ordered_by_their_offsets),
        cmocka_unit_test(tangent_arcs_are_ordered_by_curvature),
        cmocka_unit_test(cusps_part_the_faces),
        cmocka_unit_test(rims_cut_the_circle),
        cmocka_unit_test(a_grid_has_its_faces),
        cmocka_unit_test(seeded_scenes_obey_eulers_formula),
        cmocka_unit_test(the_locator_agrees_with_the_faces),
        cmocka_unit_test(the_locator_follows_a_recursion_across_the_circle),
        cmocka_unit_test(splitting_keeps_the_faces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
