#include "geometry/scene/contact.h"

#include "base/union_find.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/set.h"

#include <assert.h>
#include <stdlib.h>

/* The slack of an edge is this many noises, so that two edges touch as in meeting_snap. */
enum { SLACK_NOISES = 2 };

/* The edges below a node have at most this many roundings of its coordinates as their slack. The
 * noisiest are sampled curves. */
enum { MOST_ROUNDINGS = 32 };

/* A stretch is straight if its width is below this share of its slack, and so far below the spacing
 * of doubles. */
static const double STRAIGHT_SHARE = 1e-3;

/* A node is seen to be connected if it is made of at most this many connected nodes. */
enum { MOST_MEMBERS = 32 };

Patch patch_of_node(Placed placed) {
    if (placed.node->kind == NODE_PART)
        placed = placed_child(&placed, 0);
    Hull hull = placed_hull(&placed);
    if (!hull_is_bounded(&hull))
        return (Patch){placed, .hull = hull};
    double shift = greater(placed.greatest_shift, modulus(placed.place.b));
    double noise = DBL_EPSILON * (greater(shift, modulus(hull.centre)) + hull.radius);
    double of_edges = lesser(MOST_ROUNDINGS * noise, GREATEST_SNAP * hull.radius);
    return (Patch){placed, .hull = hull, .slack = SLACK_NOISES * noise + of_edges};
}

Patch patch_of_stretch(const Edge *edge, XReal t0, XReal t1) {
    return (Patch){.hull = edge_hull(edge, t0, t1), {t0, t1}, edge, SLACK_NOISES * edge->noise};
}

bool patch_can_halve(const Patch *patch) {
    return !patch_is_speck(patch) && !patch_is_ray(patch) &&
           (!patch->edge || patch->hull.half_width > STRAIGHT_SHARE * patch->slack);
}

double patch_gap(const Patch *patch, XComplex z) {
    if (!patch_is_ray(patch))
        return hull_near(&patch->hull, z) - 2 * patch->slack;
    return (double)edge_distances(patch->edge, z, 0, RAY_SPAN).least - 2 * patch->slack -
           edge_added_slack(patch->edge, z);
}

typedef struct Search {
    Contact *contact;
    long visits;
    Error *err;
} Search;

typedef struct Meeting {
    const Patch *a, *b;
    Contact *contact;
} Meeting;

static bool spans(const Patch *stretch, XReal t) {
    return t >= stretch->t[0] && t <= stretch->t[1];
}

static void note_meeting(void *context, XReal on_a, XReal on_b) {
    const Meeting *m = context;
    if (spans(m->a, on_a) && spans(m->b, on_b))
        *m->contact = (Contact){true, edge_point(m->a->edge, on_a)};
}

static void try_ends(const Patch *a, const Patch *b, Contact *contact) {
    for (int end = 0; end < 2 && !contact->touches && a->t[end] != RAY_SPAN; end++) {
        XComplex z = edge_point(a->edge, a->t[end]);
        double reach = a->slack + b->slack;
        XReal t;
        if (hull_near(&b->hull, z) <= 2 * reach &&
            meeting_on_edge(b->edge, b->t[0], b->t[1], cprecise(z), reach, &t))
            *contact = (Contact){true, z};
    }
}

/* Ends are tried first, with the whole slack: the edges of a deep recursion are so short that
 * meeting_snap would leave their joints open. An edge meets itself only at ends of its stretches.
 */
static void meet_stretches(const Patch *a, const Patch *b, Contact *contact) {
    try_ends(a, b, contact);
    try_ends(b, a, contact);
    if (!contact->touches && a->edge != b->edge)
        meeting_visit(a->edge, b->edge, note_meeting, &(Meeting){a, b, contact});
}

/* The hull of a ray or a curved stretch is too loose to rule out a small node. */
static bool misses_stretch(const Patch *stretch, const Patch *node) {
    if (!stretch->edge || edge_is_segment(stretch->edge) ||
        node->hull.radius > stretch->hull.radius)
        return false;
    double reach = node->hull.radius + node->slack + stretch->slack;
    XReal t;
    return !meeting_on_edge(stretch->edge, stretch->t[0], stretch->t[1], hull_centre(&node->hull),
                            reach, &t);
}

static bool search(Search *s, const Patch *a, const Patch *b);

static bool search_leaf(Search *s, const Patch *leaf, const Patch *other) {
    Edge edge = placed_edge(&leaf->placed, leaf->placed.node->edge);
    Patch stretch = {.hull = leaf->hull, {0, edge.span}, &edge, SLACK_NOISES * edge.noise};
    return search(s, &stretch, other);
}

/* The half that is nearer to the other patch goes first. */
static bool search_halves(Search *s, const Patch *pair, const Patch *other) {
    Patch halves[] = {patch_of_node(placed_child(&pair->placed, 0)),
                      patch_of_node(placed_child(&pair->placed, 1))};
    int first = hull_near(&other->hull, halves[1].hull.centre) <
                hull_near(&other->hull, halves[0].hull.centre);
    return search(s, &halves[first], other) &&
           (s->contact->touches || search(s, &halves[!first], other));
}

static bool can_open(const Patch *patch) {
    return !patch->edge && !patch_is_speck(patch);
}

static bool search(Search *s, const Patch *a, const Patch *b) {
    if (hull_apart(&a->hull, &b->hull, a->slack + b->slack))
        return true;
    if (a->edge && b->edge) {
        meet_stretches(a, b, s->contact);
        return true;
    }
    if (misses_stretch(a, b) || misses_stretch(b, a))
        return true;
    bool opens_a = can_open(a) && (!can_open(b) || a->hull.radius >= b->hull.radius);
    const Patch *opened = opens_a ? a : b, *other = opens_a ? b : a;
    if (!can_open(opened)) {
        *s->contact = (Contact){true, (a->edge ? b : a)->hull.centre};
        return true;
    }
    assert(opened->placed.node); /* only a stretch has none */
    return set_count_visit(&s->visits, s->err) &&
           (opened->placed.node->kind == NODE_EDGE ? search_leaf(s, opened, other)
                                                   : search_halves(s, opened, other));
}

bool contact_find(const Patch *a, const Patch *b, Contact *contact, Error *err) {
    *contact = (Contact){0};
    return search(&(Search){contact, 0, err}, a, b);
}

/* What is known of one pair. */
typedef struct Known {
    Contact halves;
    bool is_examined, is_connected;
} Known;

static Patch patch_in_own_frame(const Node *node) {
    return patch_of_node(node_place(node, &(Placed){NULL, false, similarity_shift(0), 0}));
}

static Known *known_of(Connections *c, const Node *pair, Error *err) {
    Entry *entry = table_entry(&c->known, pair, 0, err);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    Patch a = patch_in_own_frame(pair->below[0]), b = patch_in_own_frame(pair->below[1]);
    Known *known = TAKE(&c->arena, Known, 1, err);
    Contact halves;
    if (!known || !contact_find(&a, &b, &halves, err))
        return NULL;
    *known = (Known){halves, false, false};
    entry->pointer = known;
    return known;
}

bool connections_of_halves(Connections *connections, const Node *pair, Contact *contact,
                           Error *err) {
    const Known *known = known_of(connections, pair, err);
    if (known)
        *contact = known->halves;
    return known != NULL;
}

/* Opens a pair into connected nodes. *count is 0 if that takes more than MOST_MEMBERS. */
static bool list_members(Connections *c, const Node *pair, Patch *members, size_t *count,
                         Error *err) {
    members[0] = patch_in_own_frame(pair);
    *count = 1;
    for (size_t k = 0; k < *count;) {
        bool connected = false;
        if (*count > 1 && !connections_is_connected(c, members[k].placed.node, &connected, err))
            return false;
        if (connected) {
            k++;
        } else if (*count == MOST_MEMBERS) {
            *count = 0;
        } else {
            members[(*count)++] = patch_of_node(placed_child(&members[k].placed, 1));
            members[k] = patch_of_node(placed_child(&members[k].placed, 0));
        }
    }
    return true;
}

static bool members_connect(const Patch *members, size_t count, bool *connected, Error *err) {
    size_t parent[MOST_MEMBERS], components = count;
    for (size_t j = 0; j < count; j++) {
        parent[j] = j;
        for (size_t k = 0; k < j; k++) {
            Contact contact = {0};
            if (union_find_root(parent, j) != union_find_root(parent, k) &&
                !contact_find(&members[j], &members[k], &contact, err))
                return false;
            components -= contact.touches && union_find_join(parent, j, k);
        }
    }
    *connected = components == 1;
    return true;
}

/* The halves of a connected pair touch, but need not be connected themselves. */
static bool examine(Connections *c, const Node *pair, Known *known, Error *err) {
    Patch *members = NEW(Patch, MOST_MEMBERS, err);
    size_t count = 0;
    known->is_examined = members && list_members(c, pair, members, &count, err) &&
                         (count == 2 || members_connect(members, count, &known->is_connected, err));
    known->is_connected = known->is_connected || count == 2;
    free(members);
    return known->is_examined;
}

bool connections_is_connected(Connections *connections, const Node *node, bool *connected,
                              Error *err) {
    *connected = node->kind == NODE_EDGE;
    if (*connected)
        return true;
    Known *known = known_of(connections, node, err);
    if (!known ||
        (known->halves.touches && !known->is_examined && !examine(connections, node, known, err)))
        return false;
    *connected = known->is_connected;
    return true;
}

size_t connections_bytes(const Connections *connections) {
    return connections->arena.bytes + connections->known.room * sizeof(Entry);
}

void connections_clear(Connections *connections) {
    free(connections->known.entries);
    arena_clear(&connections->arena);
    *connections = (Connections){0};
}
