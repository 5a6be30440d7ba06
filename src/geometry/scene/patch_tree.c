#include "geometry/scene/patch_tree.h"

#include "base/interrupt.h"

#include <stdlib.h>

/* This many steps take some seconds, and a few hundred megabytes. */
enum { MOST_STEPS = 1000000 };

static Branch *new_branch(PatchTree *tree, Patch patch, int depth) {
    Branch *branch = TAKE(&tree->arena, Branch, 1, tree->err);
    if (branch)
        *branch = (Branch){patch, depth, .base_gap = patch_gap(&patch, 0)};
    return branch;
}

static Branch *branch_of_node(PatchTree *tree, Placed placed, int depth) {
    Patch patch = patch_of_node(placed);
    if (patch.placed.node->kind != NODE_EDGE)
        return new_branch(tree, patch, depth);
    Edge *edge = TAKE(&tree->arena, Edge, 1, tree->err);
    if (!edge)
        return NULL;
    *edge = placed_edge(&patch.placed, patch.placed.node->edge);
    return new_branch(tree, patch_of_stretch(edge, 0, edge->span), depth);
}

Branch *patch_tree_root(PatchTree *tree, Placed placed) {
    return branch_of_node(tree, placed, 0);
}

Branch *patch_tree_root_edge(PatchTree *tree, const Edge *edge) {
    return new_branch(tree, patch_of_stretch(edge, 0, edge->span), 0);
}

static bool may_touch(const PatchTree *tree, const Branch *a, const Branch *b) {
    return a->base_gap <= tree->radius && b->base_gap <= tree->radius;
}

static Junction *new_junction(PatchTree *tree, Contact contact) {
    static Junction none; /* which nothing writes to */
    if (!contact.touches)
        return &none;
    Junction *junction = TAKE(&tree->arena, Junction, 1, tree->err);
    if (junction)
        *junction = (Junction){contact, NULL, 0};
    return junction;
}

bool patch_tree_halve(PatchTree *tree, Branch *branch) {
    const Patch *patch = &branch->patch;
    Branch **halves = branch->halves;
    int depth = branch->depth + 1;
    Contact inner;
    if (branch->inner)
        return true;
    if (patch->edge) {
        XReal middle = (patch->t[0] + patch->t[1]) / 2;
        inner = (Contact){true, edge_point(patch->edge, middle)};
        halves[0] = new_branch(tree, patch_of_stretch(patch->edge, patch->t[0], middle), depth);
        halves[1] = new_branch(tree, patch_of_stretch(patch->edge, middle, patch->t[1]), depth);
    } else {
        if (!connections_of_halves(&tree->connections, patch->placed.node, &inner, tree->err))
            return false;
        inner.z = similarity_apply(&patch->placed.place, inner.z);
        for (int k = 0; k < 2; k++)
            halves[k] = branch_of_node(tree, placed_child(&patch->placed, k), depth);
    }
    if (!halves[0] || !halves[1])
        return false;
    inner.touches = inner.touches && may_touch(tree, halves[0], halves[1]);
    branch->inner = new_junction(tree, inner);
    return branch->inner != NULL;
}

static bool take_step(PatchTree *tree) {
    return ++tree->steps <= MOST_STEPS
               ? interrupt_poll(tree->err)
               : FAIL(tree->err,
                      "the shape is too large for this query: more than %d contacts bear on it",
                      MOST_STEPS);
}

static Junction *known_junction(const PatchTree *tree, const Branch *a, const Branch *b) {
    const Entry *entry = table_find(&tree->junctions, a, (uintptr_t)b);
    return entry ? entry->pointer : NULL;
}

static Junction *enter_junction(PatchTree *tree, const Branch *a, const Branch *b,
                                Contact contact) {
    Entry *entry = table_entry(&tree->junctions, a, (uintptr_t)b, tree->err);
    if (entry)
        entry->pointer = new_junction(tree, contact);
    return entry ? entry->pointer : NULL;
}

Junction *patch_tree_junction(PatchTree *tree, const Branch *a, const Branch *b) {
    Junction *known = known_junction(tree, a, b);
    Contact contact = {0};
    if (known)
        return known;
    if (may_touch(tree, a, b) && !contact_find(&a->patch, &b->patch, &contact, tree->err))
        return NULL;
    return enter_junction(tree, a, b, contact);
}

/* A contact that is clear of one half belongs to the other, which spares a search. */
Junction *patch_tree_half_junction(PatchTree *tree, const Branch *a, int k, const Branch *b,
                                   const Junction *whole) {
    if (!take_step(tree))
        return NULL;
    Junction *known = known_junction(tree, a->halves[k], b);
    if (known)
        return known;
    bool inherits = may_touch(tree, a->halves[k], b) &&
                    patch_gap(&a->halves[!k]->patch, whole->contact.z) > 2 * b->patch.slack;
    return inherits ? enter_junction(tree, a->halves[k], b, whole->contact)
                    : patch_tree_junction(tree, a->halves[k], b);
}

/* The name, within a branch, of the component that holds a connected branch below it. */
static Branch *component_in(const Branch *branch, Branch *member) {
    while (member->merged && member->merged_depth >= branch->depth)
        member = member->merged;
    return member;
}

/* Finds whether a branch is connected. If it is not, this merges the components of its halves that
 * touch. A speck counts as connected. */
static bool examine(PatchTree *tree, Branch *branch) {
    if (branch->is_examined)
        return true;
    branch->is_examined = true;
    branch->is_connected = branch->patch.edge || patch_is_speck(&branch->patch);
    if (!branch->is_connected &&
        !connections_is_connected(&tree->connections, branch->patch.placed.node,
                                  &branch->is_connected, tree->err))
        return false;
    if (branch->is_connected)
        return true;
    if (!patch_tree_halve(tree, branch) ||
        !patch_tree_list_links(tree, branch->halves[0], branch->halves[1], branch->inner))
        return false;
    for (size_t k = 0; k < branch->inner->link_count; k++) {
        Branch *a = component_in(branch, branch->inner->links[k].component[0]);
        Branch *b = component_in(branch, branch->inner->links[k].component[1]);
        if (a != b) {
            a->merged = b;
            a->merged_depth = branch->depth;
        }
    }
    return true;
}

/* Adds a link to a list, unless that has one between the same components. */
static void add_link(Link *links, size_t *count, Link link) {
    for (size_t k = 0; k < *count; k++)
        if (links[k].component[0] == link.component[0] &&
            links[k].component[1] == link.component[1])
            return;
    links[(*count)++] = link;
}

/* Lists the links from those of the halves of `halved`, whose components go at `side`. */
static bool list_from_halves(PatchTree *tree, Branch *halved, Branch *other, int side,
                             Junction *junction) {
    Junction *own[2];
    for (int k = 0; k < 2; k++)
        if (!(own[k] = patch_tree_half_junction(tree, halved, k, other, junction)) ||
            !patch_tree_list_links(tree, halved->halves[k], other, own[k]))
            return false;
    size_t most = own[0]->link_count + own[1]->link_count;
    Link *links = TAKE(&tree->arena, Link, most + 1, tree->err);
    for (int k = 0; links && k < 2; k++)
        for (size_t j = 0; j < own[k]->link_count; j++) {
            Link link = own[k]->links[j];
            link.component[!side] = own[k]->links[j].component[1];
            link.component[side] = component_in(halved, own[k]->links[j].component[0]);
            add_link(links, &junction->link_count, link);
        }
    junction->links = links;
    tree->steps += (long)most;
    return links != NULL;
}

bool patch_tree_list_links(PatchTree *tree, Branch *a, Branch *b, Junction *junction) {
    if (junction->links || !junction->contact.touches)
        return true;
    if (!examine(tree, a) || !examine(tree, b))
        return false;
    if (!a->is_connected && (b->is_connected || a->patch.hull.radius >= b->patch.hull.radius))
        return list_from_halves(tree, a, b, 0, junction);
    if (!b->is_connected)
        return list_from_halves(tree, b, a, 1, junction);
    Link *link = TAKE(&tree->arena, Link, 1, tree->err);
    if (link) {
        *link = (Link){{a, b}, junction->contact.z};
        junction->links = link;
        junction->link_count = 1;
    }
    return link != NULL;
}

void patch_tree_prune(PatchTree *tree) {
    arena_clear(&tree->arena);
    free(tree->junctions.entries);
    tree->junctions = (Table){0};
}

void patch_tree_clear(PatchTree *tree) {
    patch_tree_prune(tree);
    connections_clear(&tree->connections);
}

size_t patch_tree_bytes(const PatchTree *tree) {
    return tree->arena.bytes + tree->junctions.room * sizeof(Entry);
}
