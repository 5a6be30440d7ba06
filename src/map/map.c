/* Maps in general, those in closed form, and the Riemann map. */
#include "map/map.h"

#include "geometry/scene/containment.h"
#include "geometry/set/set.h"

#include <stdlib.h>

Map *map_begin(const MapKind *kind, Domain *source, Error *err) {
    Map *map = source ? NEW(Map, 1, err) : NULL;
    if (map)
        *map = (Map){kind, 1, .source = source};
    else
        domain_free(source);
    return map;
}

void map_release(Map *map) {
    if (!map || --map->references > 0)
        return;
    domain_free(map->source);
    domain_free(map->target);
    riemann_clear(&map->riemann);
    preimage_clear(&map->preimage);
    free(map);
}

Map *map_finish(Map *map, bool ok) {
    if (map && ok && map->target)
        return map;
    map_release(map);
    return NULL;
}

/* The domain inside and outside two parts, which it takes over. A NULL `inside` passes its
 * constructor's error on; `outside` may be NULL. */
static Domain *map_domain(Part *inside, Part *outside, Complex base, Error *err) {
    Shape *in = shape_of_part(inside, err), *out = outside ? shape_of_part(outside, err) : NULL;
    Domain *domain = in && (out || !outside) ? domain_new(out, in, base, err) : NULL;
    shape_release(in);
    shape_release(out);
    return domain;
}

bool map_foot(const Domain *domain, Complex z, Complex *foot, double *noise, Error *err) {
    Spot spot = {.distance = INFINITY};
    for (int k = 0; k < domain->root_count; k++)
        if (!set_nearest(&domain->roots[k], (XComplex)z - domain->base, &spot, err))
            return false;
    Edge edge = placed_edge(&spot.part, spot.edge);
    *foot = edge_point(&edge, spot.t) + domain->base;
    *noise = edge_noise(&edge, z - domain->base);
    return true;
}

/* The disk |z| < r less a part, onto the upper half-plane. */
static Map *begin_captured(const MapKind *kind, Part *part, double r, Complex base, Error *err) {
    return part ? map_begin(kind, map_domain(part_disk(0, r, err), part, base, err), err) : NULL;
}

static Map *finish_captured(Map *map, Error *err) {
    Jet base;
    if (map->kind->forward(map, map->source->base, &base, err))
        map->target = map_domain(part_halfplane(0, 1, err), NULL, base.value, err);
    return map_finish(map, true);
}

static bool lens_forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = lens_map(&map->lens, z);
    return true;
}

static bool lens_backward(const Map *map, Complex w, Jet *jet, double *doubt, Error *err) {
    Complex z = lens_inverse(&map->lens, w);
    (void)doubt;
    (void)err;
    *jet = (Jet){z, w == 0 ? INFINITY : 1 / lens_map(&map->lens, z).slope};
    return true;
}

static double lens_U(const Map *map, Complex z) {
    return lens_measure(&map->lens, z);
}

Map *map_lens(Complex centre, double radius, double r, Error *err) {
    static const MapKind kind = {"lens map", lens_forward, lens_backward, lens_U};
    XReal distance = xmodulus(centre), near = distance - radius;
    double rounding = 2 * DBL_EPSILON * (distance + radius);
    if (!(radius > 0 && xfabs(near) < r - rounding && distance + radius >= r - rounding)) {
        error_set(err, "the circle with centre (%g, %g) and radius R = %g must cross |z| = r = %g",
                  creal(centre), cimag(centre), radius, r);
        return NULL;
    }
    Complex axis = centre / distance, base = near > rounding ? 0 : axis * (near - r) / 2;
    Map *map = begin_captured(&kind, part_disk(centre, radius, err), r, base, err);
    if (!map)
        return NULL;
    map->lens = lens_of(r, axis, near, 1 / (XReal)radius);
    map->lens.k2 = lesser(map->lens.k2, 0);
    return finish_captured(map, err);
}

static bool psi_forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = slit_disk_map(&map->slit_disk, z);
    return true;
}

static bool psi_backward(const Map *map, Complex w, Jet *jet, double *doubt, Error *err) {
    (void)doubt;
    (void)err;
    *jet = slit_disk_inverse(&map->slit_disk, w);
    return true;
}

static double psi_V(const Map *map, Complex z) {
    const SlitDisk *disk = &map->slit_disk;
    return z == -disk->axis ? 0 : slit_disk_measure(disk, slit_disk_map(disk, z).value);
}

Map *map_slit_disk(double a, double r, Error *err) {
    static const MapKind kind = {"slit disk map", psi_forward, psi_backward, psi_V};
    if (!(fabs(a) < r)) {
        error_set(err, "the slit's tip a = %g must lie inside the circle of radius r = %g", a, r);
        return NULL;
    }
    Map *map = begin_captured(&kind, part_slit(a, r, err), r, a > 1e-9 * r ? 0 : (a - r) / 2, err);
    if (!map)
        return NULL;
    map->slit_disk = slit_disk_of(r, 1, a);
    return finish_captured(map, err);
}

static bool riemann_forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = riemann_map(&map->riemann, (XComplex)z - map->source->base);
    return true;
}

/* Within its error of the circle, the inverse may step out of the domain, and is put back. */
static bool riemann_backward(const Map *map, Complex w, Jet *jet, double *doubt, Error *err) {
    if (!riemann_inverse(&map->riemann, w / greater(1, modulus(w)), jet, doubt, err))
        return false;
    jet->value += map->source->base;
    bool inside = modulus(w) < 1 - map->error;
    double noise;
    return inside || (domain_contains(map->source, jet->value, &inside, err) &&
                      (inside || map_foot(map->source, jet->value, &jet->value, &noise, err)));
}

Map *map_riemann(const Domain *domain, double tol, int threads, Error *err) {
    static const MapKind kind = {"Riemann map", riemann_forward, riemann_backward, NULL};
    Map *map =
        map_begin(&kind, domain_new(domain->outside, domain->inside, domain->base, err), err);
    bool ok = map && riemann_build(&map->riemann, domain, tol, threads, err);
    if (ok) {
        map->tol = tol;
        map->error = map->riemann.error;
        map->unknowns = map->riemann.contour.count;
        map->target = map_domain(part_disk(0, 1, err), NULL, 0, err);
    }
    return map_finish(map, ok);
}
