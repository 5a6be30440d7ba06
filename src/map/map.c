/* What all kinds of map share. */
#include "map/map.h"

#include "geometry/scene/new_domain.h"
#include "geometry/set/set.h"

#include <stdlib.h>

Map *map_begin(const MapKind *kind, Domain *source, Error *err) {
    Map *map = source ? NEW(Map, 1, err) : NULL;
    void *state = map ? memory_new(1, kind->size, err) : NULL;
    if (!state) {
        free(map);
        domain_free(source);
        return NULL;
    }
    *map = (Map){kind, state, .references = 1, .source = source};
    return map;
}

void map_release(Map *map) {
    if (!map || --map->references > 0)
        return;
    domain_free(map->source);
    domain_free(map->target);
    if (map->kind->clear)
        map->kind->clear(map->state);
    free(map->state);
    free(map);
}

Map *map_finish(Map *map, bool ok) {
    if (map && ok && map->target)
        return map;
    map_release(map);
    return NULL;
}

Domain *domain_of_parts(Part *inside, Part *outside, Complex base, Error *err) {
    Shape *in = shape_of_part(inside, err), *out = outside ? shape_of_part(outside, err) : NULL;
    Domain *domain = in && (out || !outside) ? domain_new(out, in, base, err) : NULL;
    shape_release(in);
    shape_release(out);
    return domain;
}

bool boundary_foot(const Domain *domain, Complex z, Complex *foot, double *noise, Error *err) {
    Spot spot = {.distance = INFINITY};
    for (int k = 0; k < domain->root_count; k++)
        if (!set_nearest(&domain->roots[k], (XComplex)z - domain->base, &spot, err))
            return false;
    if (!spot.leaf.node)
        return FAIL(err, "the domain has no boundary");
    Edge edge = spot_edge(&spot);
    *foot = edge_point(&edge, spot.t) + domain->base;
    *noise = edge_noise(&edge, z - domain->base);
    return true;
}

Map *map_begin_in_disk(const MapKind *kind, Part *part, double r, Complex base, Error *err) {
    return part ? map_begin(kind, domain_of_parts(part_disk(0, r, err), part, base, err), err)
                : NULL;
}

Map *map_finish_in_half_plane(Map *map, Error *err) {
    Jet base;
    if (map->kind->forward(map, map->source->base, &base, err))
        map->target = domain_of_parts(part_halfplane(0, 1, err), NULL, base.value, err);
    return map_finish(map, true);
}
