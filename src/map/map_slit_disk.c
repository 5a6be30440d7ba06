/* The disk |z| < r less the slit [a, r], onto the upper half-plane. */
#include "map/map.h"
#include "map/slit_disk.h"

static bool forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = slit_disk_map(map->state, z);
    return true;
}

/* Where the slit meets the circle the inverse is like a square root, which magnifies the
 * rounding of w. Moving w by a few roundings shows by how much. */
static bool backward(const Map *map, Complex w, Jet *jet, double *uncertainty, Error *err) {

    (void)err;
    const SlitDisk *disk = map->state;
    *jet = slit_disk_inverse(disk, w);
    Complex moved = slit_disk_inverse(disk, w + I * (4 * DBL_EPSILON * modulus(w))).value;
    *uncertainty = 2 * modulus(moved - jet->value) / modulus(disk->axis);
    return true;
}

static double measure(const Map *map, Complex z) {
    const SlitDisk *disk = map->state;
    return z == -disk->axis ? 0 : slit_disk_measure(disk, slit_disk_map(disk, z).value);
}

static const MapKind kind = {"slit disk map", sizeof(SlitDisk), forward, backward, measure, NULL};

/* The base is 0 if that is clear of the slit, and else half-way from the tip to -r. */
Map *map_slit_disk(double a, double r, Error *err) {
    if (!(fabs(a) < r)) {
        error_set(err, "the slit's tip a = %g must lie inside the circle of radius r = %g", a, r);
        return NULL;
    }
    Map *map =
        map_begin_in_disk(&kind, part_slit(a, r, err), r, a > 1e-9 * r ? 0 : (a - r) / 2, err);
    if (!map)
        return NULL;
    *(SlitDisk *)map->state = slit_disk_of(r, 1, a);
    return map_finish_in_half_plane(map, err);
}
