/* Parts in general, and those of one or two circlines. */
#include "geometry/set/part.h"

#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/direction.h"

#include <stdlib.h>
#include <string.h>

Part *part_begin(const char *name, size_t count, Error *err) {
    Part *part = NEW(Part, 1, err);
    Edge *edges = part ? NEW(Edge, count, err) : NULL;
    if (!edges) {
        free(part);
        return NULL;
    }
    *part = (Part){name, count, .edges = edges};
    return part;
}

static const Node *join_edges(Part *part, Error *err) {
    Node *leaves = TAKE(&part->arena, Node, part->count, err);
    const Node **list = TAKE(&part->arena, const Node *, part->count, err);
    if (!leaves || !list)
        return NULL;
    for (size_t k = 0; k < part->count; k++) {
        if (!interrupt_poll(err))
            return NULL;
        leaves[k] = node_of_edge(&part->edges[k]);
        list[k] = &leaves[k];
    }
    return node_join(list, part->count, &part->arena, err);
}

void part_set_tree(Part *part, const Node *edges) {
    part->node = (Node){NODE_PART,    edges->depth + 1,     1,
                        edges->edges, edges->finest,        edges->hull,
                        {edges},      edges->signature + 1, .part = part};
}

Part *part_finish(Part *part, Error *err) {
    if (part->count == 1) /* most parts: spare them an arena */
        part->only = node_of_edge(part->edges);
    const Node *edges = part->count == 1 ? &part->only : join_edges(part, err);
    if (!edges) {
        part_free(part);
        return NULL;
    }
    part_set_tree(part, edges);
    return part;
}

Part *part_signed(Part *part, uint64_t print) {
    if (part)
        part->print = print;
    return part;
}

void part_free(Part *part) {
    if (!part)
        return;
    for (size_t k = 0; k < part->spline_count; k++)
        spline_clear(&part->splines[k]);
    free(part->splines);
    arena_clear(&part->arena);
    free(part->edges);
    free(part);
}

Part *part_of_edges(const char *name, const Edge *edges, size_t count, Error *err) {
    Part *part = part_begin(name, count, err);
    if (!part)
        return NULL;
    memcpy(part->edges, edges, count * sizeof *edges);
    return part_finish(part, err);
}

static bool check_radius(double radius, Error *err) {
    return radius >= 1 / MAX_COORDINATE ||
           (radius > 0
                ? FAIL(err, "the radius %g is below the least size, %g", radius, 1 / MAX_COORDINATE)
                : FAIL(err, "the radius must be positive, not %g", radius));
}

static Part *round_part(const char *name, Edge edge, XComplex centre, XReal radius, Error *err) {
    Part *part = part_of_edges(name, &edge, 1, err);
    if (part) {
        part->centre = centre;
        part->radius = radius;
    }
    return part;
}

Part *part_disk(XComplex centre, XReal radius, Error *err) {
    if (!check_radius(radius, err))
        return NULL;
    Edge circle = circline_arc(centre, radius, 0, 2 * XPI);
    circle.filled = 1;
    return part_signed(round_part("disk", circle, centre, radius, err),
                       FINGERPRINT("disk", centre, radius));
}

static bool check_apart(XComplex a, XComplex b, const char *what, Error *err) {
    return xmodulus(b - a) >= 1 / MAX_COORDINATE ||
           FAIL(err, "%s: the points a and b are both (%g, %g)", what, (double)xreal(a),
                (double)ximag(a));
}

Part *part_slit(XComplex a, XComplex b, Error *err) {
    if (!check_apart(a, b, "the slit has no length", err))
        return NULL;
    Edge segment = circline_segment(a, b);
    return part_signed(part_of_edges("slit", &segment, 1, err), FINGERPRINT("slit", a, b));
}

static bool check_angles(XReal from, XReal to, Error *err) {
    XReal sweep = direction_sweep(from, to).value;
    return (sweep > 0 && sweep <= 2 * XPI) ||
           FAIL(err, "the angles from = %g and to = %g must differ, by at most a full turn",
                (double)from, (double)to);
}

Part *part_arc(XComplex centre, XReal radius, XReal from, XReal to, Error *err) {
    if (!check_radius(radius, err) || !check_angles(from, to, err))
        return NULL;
    return part_signed(
        round_part("arc", circline_arc(centre, radius, from, to), centre, radius, err),
        FINGERPRINT("arc", centre, radius, from, to));
}

Part *part_ray(XComplex a, XReal angle, Error *err) {
    Edge ray = circline_ray(a, direction_of_angle(angle));
    return part_signed(part_of_edges("ray", &ray, 1, err), FINGERPRINT("ray", a, angle));
}

/* What lies counter-clockwise from the first ray, up to the second. */
static Part *between_rays(const char *name, XComplex apex, PreciseComplex first,
                          PreciseComplex second, Error *err) {
    Edge rays[] = {circline_ray(apex, first), circline_ray(apex, second)};
    rays[0].filled = 1;
    rays[1].filled = -1;
    return part_of_edges(name, rays, 2, err);
}

Part *part_halfplane(XComplex a, XComplex b, Error *err) {
    if (!check_apart(a, b, "the half-plane has no direction", err))
        return NULL;
    PreciseComplex forward = direction_of_vector(cprecise_sub(cprecise(b), cprecise(a)));
    PreciseComplex backward = cprecise_sub(cprecise(0), forward);
    return part_signed(between_rays("halfplane", a, forward, backward, err),
                       FINGERPRINT("halfplane", a, b));
}

Part *part_wedge(XComplex apex, XReal from, XReal to, Error *err) {
    if (!check_angles(from, to, err))
        return NULL;
    if (direction_sweep(from, to).value == 2 * XPI) {
        error_set(err, "a wedge of a full turn is the whole plane");
        return NULL;
    }
    return part_signed(
        between_rays("wedge", apex, direction_of_angle(from), direction_of_angle(to), err),
        FINGERPRINT("wedge", apex, from, to));
}
