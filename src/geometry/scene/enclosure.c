#include "geometry/scene/enclosure.h"

#include "geometry/curve/meeting.h"
#include "geometry/scene/faces.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* Places are the same if they agree to this many bits. */
enum { PLACE_BITS = 44 };

/* Surroundings with at most this many edges are examined edge by edge. */
enum { MOST_LISTED_EDGES = 256 };

/* The points that test the faces beside a piece are this many noises away from it, which is well
 * beyond the distance within which edges are snapped together. */
enum { ASIDE_NOISES = 64 };

static uint64_t stir_rounded(uint64_t hash, Complex z, double size) {
    int exponent = ilogb(size) - PLACE_BITS;
    Complex steps = CMPLX(round(ldexp(creal(z), -exponent)), round(ldexp(cimag(z), -exponent)));
    return fingerprint_point(hash, steps * ldexp(1, exponent));
}

bool enclosure_snap(Enclosures *e, Similarity *place, double size, Error *err) {
    uint64_t tag = stir_rounded(place->reflects, place->a, modulus(place->a));
    Entry *entry = table_entry(&e->places, e, stir_rounded(tag, place->b, size), err);
    Similarity *first = entry ? entry->pointer : NULL;
    if (entry && !first && (first = entry->pointer = TAKE(&e->arena, Similarity, 1, err)))
        *first = *place;
    if (first)
        *place = *first;
    return first != NULL;
}

/* The contact of two neighbours, which is found once for each relative position. */
static bool find_contact(Enclosures *e, const Placed *a, const Placed *b, Contact *contact,
                         Error *err) {
    Similarity back = similarity_inverse(&a->place), place = similarity_compose(&back, &b->place);
    if (!enclosure_snap(e, &place, a->node->hull.radius, err))
        return false;
    Entry *entry =
        table_entry(&e->contacts, a->node, node_stir_place((uintptr_t)b->node, &place), err);
    Contact *known = entry ? entry->pointer : NULL;
    if (entry && !known) {
        Patch own = patch_of_node(node_root(a->node, similarity_shift(0), false));
        Patch other = patch_of_node(node_root(b->node, place, false));
        known = TAKE(&e->arena, Contact, 1, err);
        known = entry->pointer = known && contact_find(&own, &other, known, err) ? known : NULL;
    }
    if (known)
        *contact = (Contact){known->touches, similarity_apply(&a->place, known->z)};
    return known != NULL;
}

/* The connected neighbours whose hulls keep clear of the node's. */
typedef struct Ring {
    size_t count;
    const Placed *members[MAX_NEIGHBOURS];
    Hull hulls[MAX_NEIGHBOURS];
    bool is_reached[MAX_NEIGHBOURS];
    double angles[MAX_NEIGHBOURS]; /* through which the path to each has turned about the centre */
    XComplex centre;
    bool is_closed;
} Ring;

static bool gather_ring(Enclosures *e, const Surroundings *around, Ring *ring, Error *err) {
    const Hull *own = &around->node->hull;
    for (const Placed *other = around->neighbours; other < around->neighbours + around->count;
         other++) {
        Patch patch = patch_of_node(*other);
        bool joins = hull_apart(own, &patch.hull, GREATEST_SNAP * own->radius);
        if (joins && !connections_is_connected(&e->connections, patch.placed.node, &joins, err))
            return false;
        ring->members[ring->count] = other;
        ring->hulls[ring->count] = patch.hull;
        ring->count += joins;
    }
    return true;
}

static double angle_between(const Ring *ring, XComplex from, XComplex to) {
    return carg((Complex)(to - ring->centre) * conj((Complex)(from - ring->centre)));
}

/* Goes on from member j to all that touch it. Within a hull, which is convex, any path turns about
 * the centre as much as a straight one. Two paths to one member that differ by a whole turn make a
 * loop round the node. */
static bool spread(Enclosures *e, Ring *ring, size_t j, Error *err) {
    ring->is_reached[j] = true;
    for (size_t k = 0; k < ring->count && !ring->is_closed; k++) {
        Contact contact;
        if (k == j ||
            hull_apart(&ring->hulls[j], &ring->hulls[k], GREATEST_SNAP * ring->hulls[j].radius))
            continue;
        if (!find_contact(e, ring->members[j], ring->members[k], &contact, err))
            return false;
        if (!contact.touches)
            continue;
        double angle = ring->angles[j] + angle_between(ring, ring->hulls[j].centre, contact.z) +
                       angle_between(ring, contact.z, ring->hulls[k].centre);
        ring->is_closed = ring->is_reached[k] && fabs(angle - ring->angles[k]) > PI;
        if (ring->is_reached[k])
            continue;
        ring->angles[k] = angle;
        if (!spread(e, ring, k, err))
            return false;
    }
    return true;
}

static bool ring_hides(Enclosures *e, const Surroundings *around, bool *hidden, Error *err) {
    Ring ring = {.centre = around->node->hull.centre};
    bool ok = gather_ring(e, around, &ring, err);
    for (size_t j = 0; ok && j < ring.count; j++)
        ok = ring.is_reached[j] || spread(e, &ring, j, err);
    *hidden = ring.is_closed;
    return ok;
}

/* The tree of a node and its neighbours. */
static const Node *join_all(const Surroundings *around, Arena *arena, Error *err) {
    const Node *nodes[MAX_NEIGHBOURS + 1] = {around->node};
    for (size_t k = 0; k < around->count; k++) {
        const Placed *other = &around->neighbours[k];
        if (!(nodes[k + 1] = node_copy(other->node, &other->place, arena, err)))
            return NULL;
    }
    return node_join(nodes, around->count + 1, arena, err);
}

/* Finds whether a piece lies on the node, and has the outer face on one of its sides. */
static bool find_exposed(const Faces *faces, const Piece *piece, const Node *node, bool *exposed,
                         Error *err) {
    const Edge *edge = &piece->strand->edge;
    XReal t = edge_between(edge, piece->t[0], piece->t[1], GENERIC_SHARE);
    XComplex z = edge_point(edge, t), velocity = edge_velocity(edge, t);
    XComplex aside = I * velocity / xmodulus(velocity) * ASIDE_NOISES * edge->noise;
    Placed own = node_root(node, similarity_shift(0), false);
    Spot spot = {.distance = GREATEST_SNAP * node->hull.radius};
    if (!set_nearest(&own, z, &spot, err))
        return false;
    *exposed = spot.leaf.node && (!faces_name(faces, z + aside) || !faces_name(faces, z - aside));
    return true;
}

static bool faces_hide(const Surroundings *around, bool *hidden, Error *err) {
    Arena arena = {0};
    Scene scene = {0};
    Faces faces = {0};
    Placed root = {join_all(around, &arena, err), .place = similarity_shift(0)};
    SceneRequest request = {&root, 1, INFINITY, .least_edges = INFINITY,
                            .most_items = MAX_FRONTIER};
    bool ok = root.node && scene_build(&scene, &request, err) && faces_build(&faces, &scene, err);
    bool exposed = false;
    for (size_t k = 0; ok && !exposed && k < scene.pieces.n; k++)
        ok = find_exposed(&faces, &scene.pieces.at[k], around->node, &exposed, err);
    *hidden = !exposed;
    faces_clear(&faces);
    scene_clear(&scene);
    arena_clear(&arena);
    return ok;
}

bool enclosure_hides(Enclosures *enclosures, const Surroundings *around, bool *hidden, Error *err) {
    double edges = around->node->edges;
    for (size_t k = 0; k < around->count; k++)
        edges += around->neighbours[k].node->edges;
    *hidden = false;
    if (around->count == 0)
        return true;
    return around->node->kind == NODE_PART && edges <= MOST_LISTED_EDGES
               ? faces_hide(around, hidden, err)
               : ring_hides(enclosures, around, hidden, err);
}

void enclosures_clear(Enclosures *enclosures) {
    connections_clear(&enclosures->connections);
    free(enclosures->places.entries);
    free(enclosures->contacts.entries);
    arena_clear(&enclosures->arena);
}
