#include "geometry/set/domain.h"

#include "geometry/set/set.h"

#include <stdlib.h>

static bool add_root(Domain *domain, Shape *shape, bool inverted, Error *err) {
    if (!shape || shape->count == 0)
        return true;
    const Node *tree = shape_tree(shape, err);
    if (!tree)
        return false;
    int k = domain->root_count++;
    domain->roots[k] = domain->written[k] =
        node_root(tree, similarity_shift(-domain->base), inverted);
    return true;
}

/* Beside the noise of the part there is that of z, which was rounded before the base was taken off.
 * A sixteenth of that rounding is allowed for: a point typed on the boundary is on it, and the next
 * double is not. */
bool domain_covering(const Domain *domain, XComplex z, Placed *part, Error *err) {
    part->node = NULL;
    for (int k = 0; k < domain->root_count && !part->node; k++)
        if (!set_covering(&domain->roots[k], z, -DBL_EPSILON / 16 * modulus(z + domain->base), -1,
                          part, err))
            return false;
    return true;
}

static void describe_as_written(const Domain *domain, Placed part, char *text, size_t size) {
    Similarity back = similarity_shift(domain->base);
    part.place = similarity_compose(&back, &part.place);
    set_describe(&part, text, size);
}

static bool check_base(const Domain *domain, Error *err) {
    Placed part;
    Spot spot;
    XReal depth;
    char name[200];
    if (!domain_covering(domain, 0, &part, err))
        return false;
    if (!part.node)
        return true;
    if (!set_depth(&part, 0, &depth, &spot, err))
        return false;
    describe_as_written(domain, part, name, sizeof name);
    bool on = depth <= spot_edge(&spot).noise;
    return FAIL(err, "the base (%g, %g) lies %s the %s%s", creal(domain->base), cimag(domain->base),
                on              ? "on"
                : part.inverted ? "outside"
                                : "inside",
                name, part.inverted ? ", which is 'inside'" : "");
}

/* Sets `distance` and `reach`. */
static bool find_extent(Domain *domain, Error *err) {
    Spot nearest = {.distance = INFINITY}, farthest = {.distance = -1};
    for (int k = 0; k < domain->root_count; k++)
        if (!set_nearest(&domain->roots[k], 0, &nearest, err) ||
            (domain->roots[k].inverted && !set_farthest(&domain->roots[k], 0, &farthest, err)))
            return false;
    domain->distance = nearest.distance;
    domain->reach = farthest.distance < 0 ? INFINITY : farthest.distance;
    if (farthest.leaf.node &&
        domain->reach < INFINITY) /* a radius that touches the farthest point captures all */
        domain->reach -= (spot_edge(&farthest).noise + DBL_EPSILON * domain->reach) / 2;
    return domain->distance >= 1 / MAX_COORDINATE ||
           FAIL(err, "the base is within %g of the boundary", 1 / MAX_COORDINATE);
}

static bool check_inside(const Shape *inside, Error *err) {
    if (inside->count != 1)
        return FAIL(err, "'inside' must be one filled shape, not a union of %.0f parts",
                    inside->count);
    const Part *part = shape_only_part(inside).node->part;
    return part_is_filled(part) ||
           FAIL(err, "'inside' must be a filled shape, and this %s has no inside", part->name);
}

Domain *domain_begin(Shape *outside, Shape *inside, Complex base, Error *err) {
    Domain *domain = !inside || check_inside(inside, err) ? NEW(Domain, 1, err) : NULL;
    if (!domain)
        return NULL;
    *domain = (Domain){shape_retain(outside), shape_retain(inside), .base = base};
    if (add_root(domain, outside, false, err) && add_root(domain, inside, true, err) &&
        (domain->root_count > 0 ||
         FAIL(err, "a domain needs a boundary: give 'outside' or 'inside'")))
        return domain;
    domain_free(domain);
    return NULL;
}

bool domain_finish(Domain *domain, Error *err) {
    return check_base(domain, err) && find_extent(domain, err);
}

void domain_free(Domain *domain) {
    if (!domain)
        return;
    for (size_t k = 0; k < domain->kept.n; k++) {
        domain->kept.at[k].kind->clear(domain->kept.at[k].state);
        free(domain->kept.at[k].state);
    }
    free(domain->kept.at);
    shape_release(domain->outside);
    shape_release(domain->inside);
    free(domain);
}

void *domain_kept(const Domain *domain, const KeptKind *kind) {
    for (size_t k = 0; k < domain->kept.n; k++)
        if (domain->kept.at[k].kind == kind)
            return domain->kept.at[k].state;
    return NULL;
}

void *domain_keep(Domain *domain, const KeptKind *kind, Error *err) {
    void *state = domain_kept(domain, kind);
    if (state)
        return state;
    state = memory_new(1, kind->size, err);
    if (state && PUSH(&domain->kept, err, (Kept){kind, state}))
        return state;
    free(state);
    return NULL;
}
