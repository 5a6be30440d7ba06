/* The inside of a Jordan curve, onto the unit disk. */
#include "geometry/scene/containment.h"
#include "geometry/scene/new_domain.h"
#include "map/map.h"
#include "map/riemann.h"

static bool forward(const Map *map, Complex z, Jet *jet, Error *err) {
    (void)err;
    *jet = riemann_map(map->state, cprecise_sub(cprecise(z), cprecise(map->source->base)));
    return true;
}

/* Within its error of the circle, the inverse may step out of the domain, and is put back. */
static bool backward(const Map *map, Complex w, Jet *jet, double *uncertainty, Error *err) {
    if (!riemann_inverse(map->state, w / greater(1, modulus(w)), jet, uncertainty, err))
        return false;
    jet->value += map->source->base;
    bool inside = modulus(w) < 1 - map->error;
    double noise;
    return inside || (domain_contains(map->source, jet->value, &inside, err) &&
                      (inside || boundary_foot(map->source, jet->value, &jet->value, &noise, err)));
}

static void clear(void *state) {
    riemann_clear(state);
}

static const MapKind kind = {"Riemann map", sizeof(Riemann), forward, backward, NULL, clear};

Map *map_riemann(const Domain *domain, double tol, int threads, Error *err) {
    Map *map =
        map_begin(&kind, domain_new(domain->outside, domain->inside, domain->base, err), err);
    bool ok = map && riemann_build(map->state, domain, tol, threads, err);
    if (ok) {
        const Riemann *riemann = map->state;
        map->tol = tol;
        map->error = riemann->error;
        map->unknowns = riemann->contour.count;
        map->target = domain_of_parts(part_disk(0, 1, err), NULL, 0, err);
    }
    return map_finish(map, ok);
}
