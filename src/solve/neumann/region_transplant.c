/* The conformal map under which the slits of a region become circles. */
#include "solve/neumann/region.h"

#include "base/interrupt.h"

/* Under psi the slits stand on the imaginary axis. */
static bool half_plane_preimage(Region *region, const Preimages *preimages, int threads,
                                Error *err) {
    size_t count = region->slits.n;
    for (size_t k = 0; k < count; k++) {
        Slit *slit = &region->slits.at[k];
        double a = cimag(slit_disk_map(&region->slit_disk, slit->centre - slit->half).value);
        double b = cimag(slit_disk_map(&region->slit_disk, slit->centre + slit->half).value);
        *slit = (Slit){I * (a + b) / 2, I * (b - a) / 2};
    }
    return slits_add_mirrors(&region->slits, 0, 1, err) &&
           preimage_build(&region->own, region->slits.at, 2 * count, FOR_A_MEASURE, preimages->tol,
                          threads, err);
}

/* A slit that is a little off changes g by that distance over its own length, and over its distance
 * from the base. */
static void record_errors(Region *region, Complex base) {
    double nearest = INFINITY;
    for (size_t k = 0; k < region->slits.n; k++)
        nearest = lesser(nearest, slit_distance(&region->slits.at[k], base));
    region->error += region->preimage->measure_error;
    region->miss_at_base = region->preimage->miss / nearest;
}

static bool transplant(Region *region, Preimages *preimages, int threads, Error *err) {
    bool half = region->outer == OUTER_SLIT;
    size_t count = region->slits.n;
    Complex base = half ? slit_disk_map(&region->slit_disk, 0).value : 0;
    region->preimage = half || count == 0
                           ? &region->own
                           : preimages_get(preimages, region->slits.at, count, threads, err);
    if (!region->preimage || (half && !half_plane_preimage(region, preimages, threads, err)))
        return false;
    if (!preimage_inverse(region->preimage, base, &region->alpha))
        return FAIL(err, "that of the base cannot be found");
    record_errors(region, base);
    if (half) {
        region->to_disk = mobius_to_disk(0, 1, region->alpha);
        region->alpha = 0;
        if (!border_add_circle(&region->circles, 0, 1, true, err))
            return false;
    }
    for (size_t k = 0; k < count; k++) {
        XComplex centre = region->preimage->circles[k].centre;
        XReal radius = region->preimage->circles[k].radius;
        if (half)
            mobius_circle(&region->to_disk, &centre, &radius);
        if (!border_add_circle(&region->circles, centre, radius, false, err))
            return false;
    }
    return true;
}

bool region_transplant(Region *region, Preimages *preimages, int threads, Error *err) {
    Error cause;
    return transplant(region, preimages, threads, &cause) ||
           (interrupt_poll(err) &&
            FAIL(err, "method \"neumann\" has no pre-image (%.250s); use \"green\"",
                 cause.message));
}

bool region_forward(const void *context, Complex z, Jet *jet, Error *err) {
    const Region *region = context;
    bool half = region->outer == OUTER_SLIT;
    Jet psi = half ? slit_disk_map(&region->slit_disk, z) : (Jet){z, 1};
    Complex zeta;
    if (!preimage_inverse(region->preimage, psi.value, &zeta))
        return region_refuse("boundary this close to a slit", z + region->base, err);
    *jet = half ? mobius_jet(&region->to_disk, zeta) : (Jet){zeta, 1};
    jet->slope *= psi.slope / preimage_map(region->preimage, zeta).slope;
    return true;
}

double region_measure(const Region *region, Complex z) {
    switch (region->outer) {
    case OUTER_LENS:
        return lens_measure(&region->lens, z);
    case OUTER_SLIT:
        return slit_disk_measure(&region->slit_disk, slit_disk_map(&region->slit_disk, z).value);
    default:
        return region->outer == OUTER_WALL;
    }
}

double region_measure_at_preimage(const Region *region, Complex zeta) {
    if (region->outer == OUTER_LENS)
        return lens_measure(&region->lens, preimage_map(region->preimage, zeta).value);
    if (region->outer != OUTER_SLIT)
        return 0;
    Mobius back = mobius_inverse(&region->to_disk);
    return slit_disk_measure(&region->slit_disk,
                             preimage_map(region->preimage, mobius_apply(&back, zeta)).value);
}
