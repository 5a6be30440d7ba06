/* A set parts z from the base, 0, just when some loop in it crosses the segment from 0 to z an odd
 * number of times.
 *
 * The set is halved until the hulls of its patches hold neither 0 nor z. A hull is convex, so any
 * path within a component of a patch can be replaced by one through the centre of the hull; and
 * where two components touch, one point of contact stands for all, since two hulls meet in a convex
 * set. So the loops of the set are those of a small graph, whose vertices are the components and
 * whose links are the contacts. A union-find forest that keeps the parity of each path finds an odd
 * one. */
#include "geometry/scene/locator.h"

#include "geometry/curve/circline.h"
#include "geometry/scene/patch_tree.h"

#include <stdlib.h>

/* The tree of patches is pruned when it takes more than this. */
enum { MOST_KEPT_BYTES = 64 << 20 };

/* A point this many noises beyond the circle is neither reached nor on the border. */
enum { BEYOND_NOISES = 4 };

struct Locator {
    const Domain *domain;
    Edge circle;
    PatchTree tree;
    Branch *roots[3], infinity; /* all rays end at the last */
    int root_count;
    /* The last point, its number, and its answer, which holds within `clearance` of it. */
    XComplex z;
    long point;
    Location location;
    double clearance;
    long steps; /* for all points */
};

/* Whether the segment from p to q crosses that from 0 to z. It meets the line of that at a mean of
 * p and q, weighted by their heights above the line. */
static bool crosses(XComplex p, XComplex q, XComplex z) {
    XReal height_p = xcross(z, p), height_q = xcross(z, q);
    if ((height_p > 0) == (height_q > 0))
        return false;
    XReal along = (xdot(z, p) * height_q - xdot(z, q) * height_p) / (height_q - height_p);
    return along > 0 && along < xdot(z, z);
}

/* Whether the way from a point of a patch to its centre crosses. That of a ray is its start. */
static bool crosses_to_centre(const Locator *l, const Patch *patch, XComplex point) {
    return crosses(point, patch_is_ray(patch) ? patch->edge->from : patch->hull.centre, l->z);
}

static Branch *parent_of(const Locator *l, const Branch *component) {
    return component->marks.point == l->point ? component->marks.parent : NULL;
}

/* The root of a component's tree in the forest. Adds the parity of the path there to *odd. */
static Branch *root_of(const Locator *l, Branch *component, bool *odd) {
    for (Branch *parent; (parent = parent_of(l, component)); component = component->marks.parent) {
        if (parent_of(l, parent)) { /* this keeps the paths short */
            component->marks.odd ^= parent->marks.odd;
            component->marks.parent = parent->marks.parent;
        }
        *odd ^= component->marks.odd;
    }
    return component;
}

/* Enters a path of the given parity between two components. */
static void join(Locator *l, Branch *a, Branch *b, bool odd) {
    Branch *root_a = root_of(l, a, &odd), *root_b = root_of(l, b, &odd);
    if (root_a != root_b)
        root_a->marks = (Marks){l->point, root_b, odd, root_a->marks.is_open};
    else if (odd)
        l->location.reached = false;
}

static bool link_branches(Locator *l, Branch *a, Branch *b, Junction *junction);

static bool link_halves(Locator *l, const Branch *open, Branch *other, const Junction *whole) {
    for (int k = 0; k < 2; k++)
        if (!link_branches(l, open->halves[k], other,
                           patch_tree_half_junction(&l->tree, open, k, other, whole)))
            return false;
    return true;
}

/* Enters all the links between a and b. A NULL junction passes an error on. */
static bool link_branches(Locator *l, Branch *a, Branch *b, Junction *junction) {
    if (!junction || !junction->contact.touches)
        return junction != NULL;
    if (a->marks.is_open && (!b->marks.is_open || a->patch.hull.radius >= b->patch.hull.radius))
        return link_halves(l, a, b, junction);
    if (b->marks.is_open)
        return link_halves(l, b, a, junction);
    if (!patch_tree_list_links(&l->tree, a, b, junction))
        return false;
    for (const Link *link = junction->links; link < junction->links + junction->link_count; link++)
        join(l, link->component[0], link->component[1],
             crosses_to_centre(l, &a->patch, link->z) != crosses_to_centre(l, &b->patch, link->z));
    return true;
}

/* Opens a branch for as long as it holds the base or the point, and links its halves. */
static bool enter(Locator *l, Branch *branch) {
    const Patch *patch = &branch->patch;
    double gap = patch_gap(patch, l->z);
    bool holds = gap <= 0 || branch->base_gap <= 0;
    branch->marks.is_open = holds && branch->base_gap <= l->tree.radius && patch_can_halve(patch);
    if (branch->marks.is_open)
        return patch_tree_halve(&l->tree, branch) && enter(l, branch->halves[0]) &&
               enter(l, branch->halves[1]) &&
               link_branches(l, branch->halves[0], branch->halves[1], branch->inner);
    l->clearance = lesser(l->clearance, gap);
    l->location.on_border = l->location.on_border || gap <= 0;
    if (patch_is_ray(patch))
        join(l, branch, &l->infinity, crosses_to_centre(l, patch, patch->edge->to));
    return true;
}

static bool make_roots(Locator *l) {
    int count = l->domain->root_count + (l->tree.radius < INFINITY);
    for (int k = 0; k < count; k++) {
        l->roots[k] = k < l->domain->root_count ? patch_tree_root(&l->tree, l->domain->roots[k])
                                                : patch_tree_root_edge(&l->tree, &l->circle);
        if (!l->roots[k])
            return false;
    }
    l->root_count = count;
    return true;
}

static void prune(Locator *l) {
    patch_tree_prune(&l->tree);
    l->root_count = 0;
    l->clearance = 0;
}

static bool search(Locator *l, XComplex z, Error *err) {
    if (patch_tree_bytes(&l->tree) > MOST_KEPT_BYTES)
        prune(l);
    l->z = z;
    l->point++;
    l->location = (Location){true, false};
    l->clearance = INFINITY;
    l->tree.steps = 0;
    l->tree.err = err;
    bool ok = l->root_count > 0 || make_roots(l);
    for (int j = 0; ok && j < l->root_count; j++) {
        ok = enter(l, l->roots[j]);
        for (int k = 0; ok && k < j; k++)
            ok = link_branches(l, l->roots[j], l->roots[k],
                               patch_tree_junction(&l->tree, l->roots[j], l->roots[k]));
    }
    l->steps += l->tree.steps + 1;
    if (!ok)
        prune(l);
    return ok;
}

bool locator_find(Locator *l, XComplex z, Location *location, Error *err) {
    double distance = xmodulus(z), r = l->tree.radius;
    if (distance > r + BEYOND_NOISES * l->circle.noise ||
        distance < lesser(l->domain->distance, r) / 2) {
        *location = (Location){distance < r, false};
        return true;
    }
    if (!(xmodulus(z - l->z) < l->clearance) && !search(l, z, err))
        return false;
    *location = l->location;
    return true;
}

Locator *locator_new(const Domain *domain, double r, Error *err) {
    Locator *l = NEW(Locator, 1, err);
    if (l)
        *l = (Locator){domain, .tree = {.radius = r}};
    if (l && r < INFINITY)
        l->circle = circline_arc(0, r, 0, 2 * XPI);
    return l;
}

void locator_free(Locator *l) {
    if (l)
        patch_tree_clear(&l->tree);
    free(l);
}

long locator_steps(const Locator *l) {
    return l->steps;
}

size_t locator_bytes(const Locator *l) {
    return sizeof *l + patch_tree_bytes(&l->tree) + connections_bytes(&l->tree.connections);
}
