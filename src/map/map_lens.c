/* The disk |z| < r less a disk that crosses its circle, onto the upper half-plane. */
#include "map/lens.h"
#include "map/map.h"

static bool forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = lens_map(map->state, z);
    return true;
}

/* Far into a thin corner the image underflows. So a w that small stands for every point that is
 * about as near to the corner as the pre-image of DBL_MIN, or nearer. */
static bool backward(const Map *map, Complex w, Jet *jet, double *uncertainty, Error *err) {
    Complex z = lens_inverse(map->state, w);
    if (cabs(w) < DBL_MIN) {
        double width = modulus(lens_inverse(map->state, DBL_MIN) - lens_inverse(map->state, 0));
        *uncertainty = 2 * width / modulus(((const Lens *)map->state)->axis);
    }
    (void)err;
    *jet = (Jet){z, w == 0 ? INFINITY : 1 / lens_map(map->state, z).slope};
    return true;
}

static double measure(const Map *map, Complex z) {
    return lens_measure(map->state, z);
}

static const MapKind kind = {"lens map", sizeof(Lens), forward, backward, measure, NULL};

/* The base is 0 if that is in the domain, and else the middle of its stretch of the axis. */
Map *map_lens(Complex centre, double radius, double r, Error *err) {
    XReal distance = xmodulus(centre), near = distance - radius;
    double rounding = 2 * DBL_EPSILON * (distance + radius);
    if (!(radius > 0 && xfabs(near) < r - rounding && distance + radius >= r - rounding)) {
        error_set(err, "the circle with centre (%g, %g) and radius R = %g must cross |z| = r = %g",
                  creal(centre), cimag(centre), radius, r);
        return NULL;
    }
    Complex axis = centre / distance, base = near > rounding ? 0 : axis * (near - r) / 2;
    Map *map = map_begin_in_disk(&kind, part_disk(centre, radius, err), r, base, err);
    if (!map)
        return NULL;
    Lens *lens = map->state;
    /* r - near = ((r + R)^2 - |centre|^2) / (r + R + |centre|) */
    Precise reach = precise_two_sum(r, radius);
    Precise excess =
        precise_sub(precise_mul(reach, reach), cprecise_dot(cprecise(centre), cprecise(centre)));
    *lens = lens_of(r, axis, near, precise_rounded(excess) / (reach.value + distance),
                    1 / (XReal)radius);
    lens->k2 = lesser(lens->k2, 0); /* circles that touch to rounding do touch */
    return map_finish_in_half_plane(map, err);
}
