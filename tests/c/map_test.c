/* The conformal maps, against closed forms. */
#include "test.h"

#include "map/lens.h"
#include "map/mobius.h"
#include "map/preimage.h"
#include "map/riemann.h"
#include "map/slit_disk.h"
#include "numerics/blas.h"

#define assert_close(z, w, tol) assert_near(cabs((Complex)(z) - (Complex)(w)), 0, tol)

static Error err;

static void one_slit_has_joukowskis_preimage(void **state) {
    (void)state;
    Slit slit = {2 + I, 1.5 * cis(0.7)};
    Preimage p = {0};
    assert_true(preimage_build(&p, &slit, 1, FOR_THE_MAP, 1e-14, 1, &err));
    assert_close(p.circles->centre, slit.centre, 1e-14);
    assert_near(p.circles->radius, 0.75, 1e-14);
    for (int k = 0; k < 12; k++) {
        Complex w = (1 + pow(10, 1 - k)) * cis(k + 0.5), zeta = slit.centre + slit.half * w / 2;
        Complex z = slit.centre + slit.half * (w + 1 / w) / 2, found;
        assert_close(preimage_map(&p, zeta).value, z, 1e-13);
        assert_close(preimage_map(&p, zeta).slope, 1 - 1 / (w * w), 1e-13);
        assert_true(preimage_inverse(&p, z, &found));
        assert_close(found, zeta, 1e-12);
    }
    preimage_clear(&p);
}

/* The complete elliptic integral K, from its complementary modulus, by Gauss's mean. */
static double elliptic_K(double complement) {
    double a = 1, b = complement;
    for (int step = 0; step < 12; step++) {
        double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return PI / (2 * a);
}

/* The plane less [-1, -k] and [k, 1] is a ring of modulus 2 pi K(k) / K'(k). That less two circles
 * of radius R whose centres are d apart has the modulus 2 acosh(d / (2 R)). */
static void two_slits_keep_their_modulus(void **state) {
    (void)state;
    for (int power = 1; power <= 10; power += 3) {
        double k = ldexp(1, -power);
        Slit slits[] = {{(1 + k) / 2, (1 - k) / 2}, {-(1 + k) / 2, (1 - k) / 2}};
        Preimage p = {0};
        assert_true(preimage_build(&p, slits, 2, FOR_THE_MAP, 1e-12, 1, &err));
        double d = modulus(p.circles[0].centre - p.circles[1].centre);
        assert_near(acosh(d / (2 * p.circles->radius)),
                    PI * elliptic_K(sqrt(1 - k * k)) / elliptic_K(k), 1e-11);
        preimage_clear(&p);
    }
}

static void mobius_maps_take_circles_to_circles(void **state) {
    (void)state;
    const Mobius m = {1 + I, 3, 1, -2.5 * I}, inverse = mobius_inverse(&m);
    const Mobius identity = mobius_compose(&inverse, &m);
    for (int radius = 1; radius <= 4; radius += 3) { /* the pole is outside, then inside */
        XComplex centre = 1;
        XReal image_radius = radius;
        mobius_circle(&m, &centre, &image_radius);
        for (int k = 0; k < 7; k++) {
            Complex z = 1 + radius * cis(k), w = ((1 + I) * z + 3) / (z - 2.5 * I);
            assert_near(cabs(w - (Complex)centre), image_radius, 1e-14);
            assert_close(mobius_apply(&identity, z), z, 1e-14);
        }
    }
    const Mobius to_disk = mobius_to_disk(I, cis(0.3), 2);
    assert_close(mobius_apply(&to_disk, 2), 0, 1e-15);
    assert_near(carg(mobius_slope(&to_disk, 2)), 0, 1e-15);
    assert_near(xmodulus(mobius_apply(&to_disk, I + 5 * cis(0.3))), 1, 1e-15);
}

/* The circle about sqrt(2) of radius 1 meets the unit circle at right angles, at xi and its
 * conjugate. So t = (z - xi) / (z - conj(xi)) maps the lens onto a quadrant, and t^2 opens that. */
static void the_lens_is_a_power_of_a_mobius_map(void **state) {
    (void)state;
    const Lens lens = lens_of(1, 1, sqrt(2) - 1, 2 - sqrt(2), 1);
    const Complex xi = cis(PI / 4), at_minus_1 = (1 + conj(xi)) / (1 + xi);
    for (int k = 0; k < 12; k++) {
        Complex z = -0.3 + 0.6 * cis(k), t = (z - xi) / (z - conj(xi)) * at_minus_1;
        Jet w = lens_map(&lens, z);
        assert_close(w.value / (t * t), 1, 1e-14);
        assert_close(w.slope / w.value, 2 / (z - xi) - 2 / (z - conj(xi)), 1e-13);
        assert_near(lens_measure(&lens, z), carg(t) / (PI / 2), 1e-14);
        assert_close(lens_inverse(&lens, t * t), z, 1e-14);
    }
}

/* Beurling's projection theorem gives the measure of [a, 1] at -x in the unit disk. */
static void the_slit_disk_has_beurlings_measure(void **state) {
    (void)state;
    const double a = 0.3;
    const Complex axis = cis(2);
    const SlitDisk disk = slit_disk_of(1, axis, a);
    for (int k = 0; k < 5; k++) {
        double x = 0.2 * k, moved = (a + x) / (1 + a * x);
        Complex w = slit_disk_map(&disk, -x * axis).value;
        assert_near(slit_disk_measure(&disk, w), 2 / PI * asin((1 - moved) / (1 + moved)), 1e-14);
        assert_close(slit_disk_inverse(&disk, w).value, -x * axis, 1e-14);
    }
}

/* The Riemann map of the image of the disk under w + 0.3 w^2 is that polynomial's inverse. */
static void the_boundary_correspondence_inverts_a_polynomial(void **state) {
    (void)state;
    enum { N = 128 };
    Contour curve = {0};
    Complex images[N];
    double residual;
    assert_true(contour_extend(&curve, N, &err));
    for (int j = 0; j < N; j++) {
        Complex w = cis(2 * PI * j / N);
        curve.hi[j] = w + 0.3 * w * w;
        curve.dz[j] = (1 + 0.6 * w) * I * w * (2 * PI / N);
    }
    assert_true(riemann_boundary(&curve, 0, 1e-14, 1, images, &residual, &err));
    for (int j = 0; j < N; j++)
        assert_close(images[j], cis(2 * PI * j / N), 1e-13);
    contour_clear(&curve);
}

int main(void) {
    blas_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_slit_has_joukowskis_preimage),
        cmocka_unit_test(two_slits_keep_their_modulus),
        cmocka_unit_test(mobius_maps_take_circles_to_circles),
        cmocka_unit_test(the_lens_is_a_power_of_a_mobius_map),
        cmocka_unit_test(the_slit_disk_has_beurlings_measure),
        cmocka_unit_test(the_boundary_correspondence_inverts_a_polynomial),
    };
    return cmocka_run_group_tests_name("map", tests, NULL, NULL);
}
