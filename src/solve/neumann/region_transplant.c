/* The conformal map under which the slits of a region become circles. */
#include "solve/neumann/region.h"

#include "base/interrupt.h"

/* Under psi the slits stand on the imaginary axis. */
static bool half_plane_preimage(Region *region, const Preimages *preimages, Error *err) {
    size_t count = region->slits.n;
    for (size_t k = 0; k < count; k++) {
        Slit *slit = &region->slits.at[k];
        double a = cimag(slit_disk_map(&region->slit_disk, slit->centre - slit->half).value);
        double b = cimag(slit_disk_map(&region->slit_disk, slit->centre + slit->half).value);
        *slit = (Slit){I * (a + b) / 2, I * (b - a) / 2};
    }
    return slits_add_mirrors(&region->slits, 0, 1, err) &&
           preimage_build(&region->own, region->slits.at, 2 * count, preimages->tol,
                          preimages->threads, err);
}

/* A slit that is a little off changes g by about that distance over the least length near it: its
 * own, or its distance from another slit or from the base. */
static void record_errors(Region *region, Complex base) {
    double nearest = INFINITY;
    for (size_t k = 0; k < region->slits.n; k++)
        nearest = lesser(nearest, slit_distance(&region->slits.at[k], base));
    region->error += region->preimage->relative_miss;
    region->miss_at_base = region->preimage->miss / nearest;
}

static bool transplant(Region *region, Preimages *preimages, Error *err) {
    bool half = region->outer == OUTER_SLIT;
    size_t count = region->slits.n;
    Complex base = half ? slit_disk_map(&region->slit_disk, 0).value : 0;
    region->preimage =
        half || count == 0 ? &region->own : preimages_get(preimages, region->slits.at, count, err);
    if (!region->preimage || (half && !half_plane_preimage(region, preimages, err)) ||
        !preimage_inverse(region->preimage, base, &region->alpha, err))
        return false;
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

bool region_transplant(Region *region, Preimages *preimages, Error *err) {
    Error cause;
    return transplant(region, preimages, &cause) ||
           (interrupt_poll(err) &&
            FAIL(err, "method \"neumann\" has no pre-image (%.250s); use \"green\"",
                 cause.message));
}

bool region_forward(const void *context, Complex z, Jet *jet, Error *err) {
    const Region *region = context;
    bool half = region->outer == OUTER_SLIT;
    Jet psi = half ? slit_disk_map(&region->slit_disk, z) : (Jet){z, 1};
    Complex zeta;
    if (!preimage_inverse(region->preimage, psi.value, &zeta, err))
        return false;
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
