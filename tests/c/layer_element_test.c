/* The exact potentials of the elements, against closed forms. */
#include "layer_fixture.h"

#include "layer/element/panel.h"
#include "layer/element/series.h"

static const Kernel plane = {KERNEL_PLANE, 100};

typedef struct Fixture {
    Domain *domain;
    Scene scene;
} Fixture;

static const Piece *only_piece(Fixture *f, Part *part) {
    *f = (Fixture){.domain = domain_outside(&part, 1)};
    SceneRequest request = scene_request(f->domain, INFINITY);
    assert_ok(scene_build(&f->scene, &request, &err));
    assert_int_equal(f->scene.pieces.n, 1);
    return f->scene.pieces.at;
}

static void fixture_clear(Fixture *f) {
    scene_clear(&f->scene);
    domain_free(f->domain);
}

/* The integral of log|z - w| against the density with these masses. */
static double integral_at(const Element *e, const double *masses, Complex z) {
    static double out[MAX_NODES * BATCH];
    Target target = e->kind->locate(e, z - anchor_point(&e->site.anchor));
    e->kind->potential(e, 1, &target, out);
    double sum = 0;
    for (int j = 0; j < e->grid.n; j++)
        sum += masses[j] * out[j * BATCH];
    return sum;
}

/* On the circle |z - 3| = 1, the density (1 + cos a) / (2 pi) has the potential log|v| - Re(1 / v)
 * / 2 outside and -Re(v) / 2 inside, where v = z - 3. */
static void test_circle(void **state) {
    Fixture f;
    Element e;
    double masses[MAX_NODES] = {0};
    (void)state;
    assert_true(series_kind.fit_piece(&e, only_piece(&f, part_disk(3, 1, &err)), &plane));
    assert_ok(e.kind->set_order(&e, 8, 1e-8, &err));
    for (int j = 0; j < e.grid.n; j++)
        masses[j] = (1 + creal(e.kind->offset(&e, j))) / e.grid.n;
    for (int k = 0; k < 12; k++) {
        Complex v = (1 + pow(10, -k)) * cis(k);
        assert_near(integral_at(&e, masses, 3 + v), log(cabs(v)) - creal(1 / v) / 2, 1e-14);
        assert_near(integral_at(&e, masses, 3 + 1 / v), -creal(1 / v) / 2, 1e-14);
    }
    fixture_clear(&f);
}

/* In the capture disk of radius 5 that density has the potential P(z*) - P(z) - log|z* / 5|, where
 * P is the potential above. At the base that tends to log 5 - P(0); at the depth d, to a multiple
 * of d. */
static double circle_in_disk(const Element *e, PreciseComplex z) {
    const Kernel disk = kernel_disk(5);
    double moments[MAX_NODES] = {1, 0.5 * creal(e->series.scale), -0.5 * cimag(e->series.scale)};
    double at[5], value = NAN;
    PointDetail detail;
    Points target = {1, at, at + 1, at + 2, at + 3, at + 4, &detail};
    kernel_set_target(&disk, &target, 0, z);
    assert_true(e->kind->exact_columns(e, &disk, &target, 1, moments, &value, 1));
    return value;
}

static double free_potential(Complex z) {
    Complex v = z - 3;
    return cabs(v) > 1 ? log(cabs(v)) - creal(1 / v) / 2 : -creal(v) / 2;
}

static void test_circle_with_its_image(void **state) {
    Fixture f;
    Element e;
    const Kernel disk = kernel_disk(5);
    (void)state;
    assert_true(series_kind.fit_piece(&e, only_piece(&f, part_disk(3, 1, &err)), &disk));
    assert_ok(e.kind->set_order(&e, 8, 1e-8, &err));
    for (int k = 0; k < 20; k++) {
        Complex z = 3 + 0.1 * k * cis(k), image = 25 / conj(z);
        assert_near(circle_in_disk(&e, cprecise(z)),
                    free_potential(image) - free_potential(z) - log(cabs(image) / 5), 1e-14);
    }
    assert_near(circle_in_disk(&e, cprecise(0)), log(5) - free_potential(0), 1e-14);
    assert_near(circle_in_disk(&e, cprecise(5 - 0x1p-45)) * 0x1p45,
                circle_in_disk(&e, cprecise(5 - 0x1p-40)) * 0x1p40, 1e-10);
    fixture_clear(&f);
}

/* The equilibrium density of [2, 4] has the potential log|w / 2| at z = 3 + (w + 1 / w) / 2. */
static void test_slit(void **state) {
    Fixture f;
    Element e;
    (void)state;
    assert_true(series_kind.fit_piece(&e, only_piece(&f, part_slit(2, 4, &err)), &plane));
    assert_ok(e.kind->set_order(&e, 7, 1e-8, &err));
    for (int k = 0; k < 12; k++) {
        Complex w = (1 + pow(10, -k)) * cis(0.3 + k);
        assert_near(integral_at(&e, e.grid.rule->weight, 3 + (w + 1 / w) / 2), log(cabs(w) / 2),
                    1e-14);
    }
    fixture_clear(&f);
}

/* The unit density on [2, 3] has the potential Re((z - 2) log(z - 2) - (z - 3) log(z - 3)) - 1.
 * With s = u^power, its masses are the weights times ds / du. */
static void test_panel_of_each_power(void **state) {
    Fixture f;
    const Piece *piece = only_piece(&f, part_slit(2, 3, &err));
    (void)state;
    for (int power = 1; power <= MAX_POWER; power++) {
        Element e;
        double masses[MAX_PANEL_ORDER] = {0}, moments[MAX_PANEL_ORDER];
        assert_true(panel_fit(&e, piece, 0, 1, NULL, &plane));
        e.panel.power = power;
        assert_ok(e.kind->set_order(&e, 28, 1e-8, &err));
        const Rule *rule = e.grid.rule;
        for (int j = 0; j < rule->n; j++)
            masses[j] = rule->weight[j] * power * pow((1 + rule->x[j]) / 2, power - 1);
        for (int k = 0; k < 12; k++) {
            Complex z = CMPLX(2 + 0.1 * k, pow(10, -k));
            assert_near(integral_at(&e, masses, z),
                        creal((z - 2) * clog(z - 2) - (z - 3) * clog(z - 3)) - 1, 1e-12);
        }
        rule_moments(rule, masses, moments);
        assert_near(e.kind->mass_up_to(&e, moments, precise(0.3)), 0.3, 1e-14);
    }
    fixture_clear(&f);
}

/* A step of h across a unit density's panel changes its potential by pi h, to first order. Plain
 * subtraction would keep three digits of that. */
static void test_thin_gap_keeps_its_digits(void **state) {
    Fixture f;
    Element e;
    double out[MAX_PANEL_ORDER * BATCH], change = 0, h = 1e-13;
    (void)state;
    assert_true(panel_fit(&e, only_piece(&f, part_slit(2, 3, &err)), 0, 1, NULL, &plane));
    assert_ok(e.kind->set_order(&e, 12, 1e-8, &err));
    Target target = e.kind->locate(&e, 0.4);
    assert_true(e.kind->potential_change(&e, &target, I * h, out));
    for (int j = 0; j < e.grid.n; j++)
        change += e.grid.rule->weight[j] * out[j * BATCH];
    assert_near(change / h, PI, 1e-10);
    fixture_clear(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_circle),
        cmocka_unit_test(test_circle_with_its_image),
        cmocka_unit_test(test_slit),
        cmocka_unit_test(test_panel_of_each_power),
        cmocka_unit_test(test_thin_gap_keeps_its_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
