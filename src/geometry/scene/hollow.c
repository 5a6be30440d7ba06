#include "geometry/scene/hollow.h"

#include "base/interrupt.h"
#include "base/union_find.h"
#include "geometry/curve/meeting.h"
#include "geometry/scene/enclosure.h"

#include <stdlib.h>

/* The centres of a node's neighbours are within this many half-diagonals of its own. In a grid of
 * squares, the corners of the second ring are at 4. */
static const double NEIGHBOUR_REACH = 4.1;

/* A neighbour is opened while it is larger than the node by more than this factor. */
static const double SAME_SIZE = 1.01;

/* The search gives up after looking at this many neighbours, which takes about half a second. */
enum { MOST_LOOKS = 1000000 };

/* Copies that close one another off are taken to show a loop among this many parts. */
enum { SAMPLE_PARTS = 32 };

/* A hollow tree has more kinds of node, so it is kept only if it has at most this share of the
 * edges.
 */
static const double LEAST_GAIN = 0.5;

/* Stands for a node of which nothing is left. */
static const Node NOTHING = {0};

/* The nodes that stand round one, in its frame: the halves passed on the way down from the last
 * copy, and the surroundings of that copy. */
typedef struct Others {
    const Placed *nodes;
    size_t count;
    const struct Others *more;
} Others;

typedef struct Hollower {
    Enclosures enclosures;
    Table known;        /* what is left of a node, by its surroundings */
    Table by_signature; /* the same trees, so that equal ones are stored once */
    long looks;
    Arena *arena;
    Error *err;
} Hollower;

static double half_diagonal(const Hull *hull) {
    return modulus(CMPLX(hull->half_length, hull->half_width));
}

/* Adds a node to the surroundings, or those of its descendants that are near and small enough. */
static bool add_neighbours(Hollower *h, Surroundings *around, Placed other) {
    const Hull *own = &around->node->hull;
    Hull hull = placed_hull(&other);
    double size = half_diagonal(own), reach = NEIGHBOUR_REACH * size;
    if (++h->looks > MOST_LOOKS)
        return FAIL(h->err, "the shape has too many kinds of surroundings");
    if (around->count == MAX_NEIGHBOURS || hull_near(&hull, own->centre) > reach)
        return true;
    if (other.node->kind == NODE_PAIR && half_diagonal(&hull) > SAME_SIZE * size)
        return add_neighbours(h, around, placed_child(&other, 0)) &&
               add_neighbours(h, around, placed_child(&other, 1));
    if (xmodulus(hull.centre - own->centre) > reach || !hull_is_bounded(&hull))
        return true;
    around->neighbours[around->count] = (Placed){other.node, .place = other.place};
    return enclosure_snap(&h->enclosures, &around->neighbours[around->count++].place, size, h->err);
}

static bool gather(Hollower *h, Surroundings *around, const Others *others,
                   const Similarity *back) {
    for (; others; others = others->more)
        for (const Placed *other = others->nodes; other < others->nodes + others->count; other++)
            if (!add_neighbours(
                    h, around,
                    node_root(other->node, similarity_compose(back, &other->place), false)))
                return false;
    return interrupt_poll(h->err);
}

/* A hash of the neighbours, whatever their order. */
static uint64_t signature_of(const Surroundings *around) {
    uint64_t sum = 0;
    for (size_t k = 0; k < around->count; k++)
        sum += node_stir_place((uintptr_t)around->neighbours[k].node, &around->neighbours[k].place);
    return sum;
}

/* Whether a loop among a node and its neighbours might go round the point z. */
static bool may_enclose(const Surroundings *around, XComplex z) {
    const Hull *own = &around->node->hull;
    double reach = own->radius;
    for (size_t k = 0; k < around->count; k++) {
        Hull hull = placed_hull(&around->neighbours[k]);
        reach = greater(reach, hull_far(&hull, own->centre));
    }
    return xmodulus(z - own->centre) <= SAME_SIZE * reach;
}

static const Node *hollow(Hollower *h, const Node *node, const Others *others, const XComplex *z);

static const Node *hollow_halves(Hollower *h, const Node *pair, const Others *others,
                                 const XComplex *z) {
    const Node *left[2];
    for (int k = 0; k < 2; k++) {
        Placed sibling = node_root(pair->below[!k], similarity_shift(0), false);
        if (!(left[k] = hollow(h, pair->below[k], &(Others){&sibling, 1, others}, z)))
            return NULL;
    }
    if (left[0] == &NOTHING || left[1] == &NOTHING)
        return left[left[0] == &NOTHING];
    if (left[0] == pair->below[0] && left[1] == pair->below[1])
        return pair;
    Node *joined = node_pair(left[0], left[1], h->arena, h->err);
    if (joined)
        node_tighten(joined);
    return joined;
}

static const Node *hollow_within(Hollower *h, const Surroundings *around, const XComplex *z) {
    if (around->node->kind == NODE_PART)
        return around->node;
    return hollow_halves(h, around->node, &(Others){around->neighbours, around->count, NULL}, z);
}

static const Node *stored_once(Hollower *h, const Node *tree) {
    Entry *entry = table_entry(&h->by_signature, h, tree->signature, h->err);
    if (entry && !entry->pointer)
        entry->pointer = (void *)tree;
    return entry ? entry->pointer : NULL;
}

/* What is left of a node whose surroundings are far from the viewpoint. */
static const Node *hollow_shared(Hollower *h, const Surroundings *around) {
    uint64_t tag = signature_of(around);
    const Entry *known = table_find(&h->known, around->node, tag);
    bool hidden;
    if (known)
        return known->pointer;
    if (!enclosure_hides(&h->enclosures, around, &hidden, h->err))
        return NULL;
    const Node *left = hidden ? &NOTHING : hollow_within(h, around, NULL);
    if (left && left != &NOTHING && left != around->node)
        left = stored_once(h, left);
    Entry *entry = left ? table_entry(&h->known, around->node, tag, h->err) : NULL;
    if (entry)
        entry->pointer = (void *)left;
    return entry ? left : NULL;
}

/* What is left of a part or a copy, in the frame of the part or of what is copied. */
static const Node *hollow_member(Hollower *h, const Placed *member, const Others *others,
                                 const XComplex *z) {
    Similarity back = similarity_inverse(&member->place);
    XComplex own_z = z ? similarity_apply(&back, *z) : 0;
    Surroundings *around = NEW(Surroundings, 1, h->err);
    const Node *left = NULL;
    if (around)
        around->node = member->node;
    if (around && gather(h, around, others, &back))
        left = z && may_enclose(around, own_z) ? hollow_within(h, around, &own_z)
                                               : hollow_shared(h, around);
    free(around);
    return left;
}

/* What is left of a node among others, seen from z, which is NULL once it is far away. */
static const Node *hollow(Hollower *h, const Node *node, const Others *others, const XComplex *z) {
    if (node->kind == NODE_PAIR)
        return hollow_halves(h, node, others, z);
    Placed member = node_root(node, similarity_shift(0), false);
    const Node *left =
        hull_is_bounded(&node->hull) ? hollow_member(h, &member, others, z) : member.node;
    if (!left || left == &NOTHING)
        return left;
    return left == member.node ? node : node_copy(left, &member.place, h->arena, h->err);
}

static size_t list_parts(Placed placed, Patch *parts, size_t count) {
    if (placed.node->kind == NODE_PART) {
        parts[count] = patch_of_node(placed);
        return count + 1;
    }
    return list_parts(placed_child(&placed, 1), parts,
                      list_parts(placed_child(&placed, 0), parts, count));
}

/* Finds whether the contacts of the parts of a node, which has at most SAMPLE_PARTS, make a loop.
 */
static bool find_loop(const Node *node, bool *found, Error *err) {
    Patch parts[SAMPLE_PARTS];
    size_t parent[SAMPLE_PARTS],
        count = list_parts(node_root(node, similarity_shift(0), false), parts, 0);
    for (size_t j = 0; j < count && !*found; j++) {
        parent[j] = j;
        for (size_t k = 0; k < j && !*found; k++) {
            Contact contact;
            if (!contact_find(&parts[j], &parts[k], &contact, err))
                return false;
            *found = contact.touches && !union_find_join(parent, j, k);
        }
    }
    return true;
}

/* The largest shared node of at most SAMPLE_PARTS whose halves may touch, or NULL. */
static const Node *sample_of(const Shape *shape) {
    const Node *sample = NULL;
    for (size_t k = 0; k < shape->shared_count; k++) {
        const Node *node = shape->shared[k];
        if (node->parts <= SAMPLE_PARTS && (!sample || node->parts > sample->parts) &&
            !hull_apart(&node->below[0]->hull, &node->below[1]->hull, GREATEST_SNAP * node->finest))
            sample = node;
    }
    return sample;
}

/* A search that fails, other than by an interrupt, leaves the tree as it is. */
const Node *hollow_out(const Shape *shape, const XComplex *viewpoint, Arena *arena, Error *err) {
    const Node *sample = sample_of(shape);
    bool has_loop = false;
    if (!sample || !find_loop(sample, &has_loop, err) || !has_loop)
        return interrupt_poll(err) ? shape->tree : NULL;
    Hollower h = {.arena = arena, .err = err};
    const Node *left = hollow(&h, shape->tree, NULL, viewpoint);
    enclosures_clear(&h.enclosures);
    free(h.known.entries);
    free(h.by_signature.entries);
    if (left && left != &NOTHING && left->edges <= LEAST_GAIN * shape->tree->edges)
        return left;
    return interrupt_poll(err) ? shape->tree : NULL;
}
