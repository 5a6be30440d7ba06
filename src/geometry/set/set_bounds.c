/* Exact bounds, from the support function: the greatest dot(direction, z) over a set. */
#include "base/fingerprint.h"
#include "base/table.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* Directions whose components agree to within one part in this many are the same direction. */
static const double DIRECTION_STEPS = 1e15;

/* In the table 0 marks a new entry, so a support of 0 is stored as DBL_MIN. Scaled by any copy,
 * that stays below this. */
static const double STORED_ZERO = 1e-180;

typedef struct Support {
    Table known; /* by node and direction: copies that face the same way have one answer */
    long visits;
    Error *err;
} Support;

static XReal edge_support(const Edge *edge, XComplex direction) {
    Quadratic height = quadratic_height(0, direction);
    if (!edge_is_ray(edge))
        return edge_range(edge, &height, 0, edge->span).greatest;
    return xdot(direction, edge->tangent) > 4 * DBL_EPSILON ? INFINITY
                                                            : xdot(direction, edge->from);
}

/* Whether a part is filled, and holds a whole ray in this direction. */
static bool opens_towards(const Part *part, XComplex direction) {
    const Edge *first = part->edges;
    if (!edge_is_ray(first) || !first->filled)
        return false;
    XReal start = xarg(first->tangent);
    return xfmod(first->filled * (xarg(direction) - start) + 4 * XPI, 2 * XPI) <
           xfmod(first->filled * (xarg(first[part->count - 1].tangent) - start) + 4 * XPI, 2 * XPI);
}

static bool support(Support *s, const Node *node, XComplex direction, XReal *value);

/* For the copy a E + b, the support is |a| times that of E in the direction turned back, plus that
 * of b. */
static bool copy_support(Support *s, const Node *node, XComplex direction, XReal *value) {
    Similarity back = similarity_inverse(node->place);
    XReal scale = similarity_scale(node->place);
    XComplex turned = similarity_turn(&back, direction) * scale;
    uint64_t tag = fingerprint_real(fingerprint_real(0, xround(xreal(turned) * DIRECTION_STEPS)),
                                    xround(ximag(turned) * DIRECTION_STEPS));
    Entry *entry = table_entry(&s->known, node->below[0], tag, s->err);
    if (entry && entry->number != 0) {
        *value = entry->number;
    } else {
        if (!entry || !support(s, node->below[0], turned, value))
            return false;
        entry = table_entry(&s->known, node->below[0], tag, s->err);
        if (!entry)
            return false;
        entry->number = xfabs(*value) < DBL_MIN ? DBL_MIN : *value;
    }
    *value = *value * scale + xdot(direction, node->place->b);
    return true;
}

static bool support(Support *s, const Node *node, XComplex direction, XReal *value) {
    if (node->kind == NODE_COPY)
        return copy_support(s, node, direction, value);
    *value = node->kind == NODE_EDGE ? edge_support(node->edge, direction)
             : node->kind == NODE_PART && opens_towards(node->part, direction) ? INFINITY
                                                                               : -INFINITY;
    for (int k = 0; k < node_children(node); k++) {
        const Hull *hull = &node->below[k]->hull;
        XReal below = -INFINITY;
        if (xdot(direction, hull->centre) + hull_reach(hull, direction) > *value &&
            !support(s, node->below[k], direction, &below))
            return false;
        *value = xfmax(*value, below);
    }
    return set_count_visit(&s->visits, s->err);
}

bool set_bounds(const Placed *set, double bounds[4], Error *err) {
    const XComplex directions[] = {-1, -I, 1, I};
    Node root = {NODE_COPY, .below = {set->node}, .place = &set->place};
    Support s = {.err = err};
    bool ok = true;
    for (int k = 0; ok && k < 4; k++) {
        XReal value = 0;
        ok = support(&s, &root, directions[k], &value);
        value = xfabs(value) < STORED_ZERO ? 0 : value;
        bounds[k] = k < 2 ? 0 - value : value;
    }
    free(s.known.entries);
    return ok;
}
