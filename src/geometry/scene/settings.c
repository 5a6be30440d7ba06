#include "geometry/scene/settings.h"

#include "base/interrupt.h"
#include "geometry/scene/tangle.h"

#include <stdlib.h>

/* Neighbours are opened until their radius is below this, so that equal surroundings give equal
 * lists. It is no likely ratio of the radii of two nodes. */
static const double LARGEST_NEIGHBOUR = 1.37;

/* Two neighbours are the same if they differ by this many roundings of their greatest shifts, which
 * is what the user's numbers leave unknown; but never if they differ by more than LOOSEST_MATCH. */
static const double MATCH_ROUNDINGS = 16, LOOSEST_MATCH = 1e-3;

/* Copies that overlap at random have ever more settings at each level, and share nothing. */
enum { MOST_SETTINGS_A_NODE = 200, MOST_NEIGHBOURS = 100 };

/* A setting that a parent asks for. It may turn out to be one that is known already. */
typedef struct Candidate {
    Setting setting;
    const Setting **slot; /* where the parent keeps it */
    double noise;         /* the sum of the neighbours' greatest shifts */
    size_t serial;
} Candidate;

typedef struct Search {
    Settings *settings;
    double least_edges;
    ARRAY(Candidate) queue; /* a heap, in the order of comes_before */
    ARRAY(Placed) neighbours;
    ARRAY(Setting *) of_node; /* the settings of the node in hand */
    Table tangles;
    size_t serial;
    Error *err;
} Search;

/* All the candidates of a node come together, after those of its ancestors. The least noisy come
 * first, so that they stand for the others. */
static bool comes_before(const Candidate *a, const Candidate *b) {
    const Node *p = a->setting.self.node, *q = b->setting.self.node;
    if (p->depth != q->depth)
        return p->depth > q->depth;
    if (p != q)
        return (uintptr_t)p < (uintptr_t)q;
    return a->noise != b->noise ? a->noise < b->noise : a->serial < b->serial;
}

static bool enqueue(Search *s, const Candidate *candidate) {
    size_t k = s->queue.n;
    if (!PUSH(&s->queue, s->err, *candidate))
        return false;
    for (; k > 0 && comes_before(candidate, &s->queue.at[(k - 1) / 2]); k = (k - 1) / 2)
        s->queue.at[k] = s->queue.at[(k - 1) / 2];
    s->queue.at[k] = *candidate;
    return true;
}

static Candidate dequeue(Search *s) {
    Candidate *heap = s->queue.at, first = heap[0], last = heap[--s->queue.n];
    size_t k = 0;
    for (size_t child = 1; child < s->queue.n; k = child, child = 2 * k + 1) {
        child += child + 1 < s->queue.n && comes_before(&heap[child + 1], &heap[child]);
        if (!comes_before(&heap[child], &last))
            break;
        heap[k] = heap[child];
    }
    heap[k] = last;
    return first;
}

static Placed past_parts(Placed placed) {
    while (placed.node->kind == NODE_PART)
        placed = placed_child(&placed, 0);
    return placed;
}

static Placed moved(const Placed *placed, const Similarity *map) {
    Similarity place = similarity_compose(map, &placed->place);
    return (Placed){placed->node, placed->inverted, place,
                    greater(placed->greatest_shift * modulus(map->a), modulus(map->b))};
}

bool setting_reaches(const Placed *placed) {
    if (placed->node->kind == NODE_EDGE && !hull_is_bounded(&placed->node->hull)) {
        Edge edge = placed_edge(placed, placed->node->edge);
        return edge_distances(&edge, 0, 0, edge.span).least < SETTING_REACH;
    }
    Hull hull = placed_hull(placed);
    return hull_near(&hull, 0) < SETTING_REACH;
}

static bool add_neighbour(Search *s, Placed placed) {
    placed = past_parts(placed);
    if (s->neighbours.n > MOST_NEIGHBOURS || !setting_reaches(&placed))
        return true;
    if (placed.node->kind == NODE_EDGE ||
        placed.node->hull.radius * modulus(placed.place.a) < LARGEST_NEIGHBOUR)
        return PUSH(&s->neighbours, s->err, placed);
    return add_neighbour(s, placed_child(&placed, 0)) && add_neighbour(s, placed_child(&placed, 1));
}

/* Lists the neighbours of a node: its sibling, and its parent's neighbours. An unbounded node has
 * no frame of its own, and keeps them all. */
static bool list_neighbours(Search *s, const Setting *parent, const Placed *sibling,
                            const Similarity *into_frame) {
    s->neighbours.n = 0;
    for (int k = sibling ? -1 : 0; k < parent->neighbour_count; k++) {
        const Placed *other = k < 0 ? sibling : &parent->neighbours[k];
        if (!(into_frame ? add_neighbour(s, moved(other, into_frame))
                         : PUSH(&s->neighbours, s->err, *other)))
            return false;
    }
    return true;
}

/* Queues the setting of a node that is placed in its parent's frame, and sets *frame. */
static bool propose(Search *s, const Setting *parent, Placed placed, const Placed *sibling,
                    const Setting **slot, Similarity *frame) {
    Tangled tangled = TANGLE_BELOW;
    if (parent->tangle_radius == 0 &&
        !tangle_find(placed.node, s->least_edges, &s->tangles, &tangled, s->err))
        return false;
    if (tangled == TANGLE_NONE)
        return true;
    Candidate c = {
        {past_parts(placed), .tangle_radius = parent->tangle_radius}, slot, .serial = s->serial++};
    Setting *setting = &c.setting;
    bool is_bounded = hull_is_bounded(&setting->self.node->hull);
    *frame = is_bounded ? placed_frame(&setting->self) : similarity_shift(0);
    Similarity back = similarity_inverse(frame);
    setting->self = moved(&setting->self, &back);
    setting->self.greatest_shift = 1;
    setting->radius = parent->radius * modulus(frame->a);
    if (!list_neighbours(s, parent, sibling, is_bounded ? &back : NULL))
        return false;
    if (s->neighbours.n > MOST_NEIGHBOURS)
        return true;
    setting->neighbour_count = (int)s->neighbours.n;
    setting->neighbours = TAKE(&s->settings->arena, Placed, s->neighbours.n, s->err);
    for (size_t k = 0; setting->neighbours && k < s->neighbours.n; k++) {
        setting->neighbours[k] = s->neighbours.at[k];
        c.noise += s->neighbours.at[k].greatest_shift;
    }
    if (tangled == TANGLE_HERE)
        setting->tangle_radius = setting->radius;
    s->settings->has_tangle |= tangled == TANGLE_HERE;
    return setting->neighbours && enqueue(s, &c);
}

static bool same_neighbour(const Placed *a, const Placed *b) {
    if (a->node != b->node || a->place.reflects != b->place.reflects)
        return false;
    double slack = MATCH_ROUNDINGS * DBL_EPSILON * (a->greatest_shift + b->greatest_shift);
    XComplex centre = a->node->hull.centre;
    return modulus(similarity_apply(&a->place, centre) - similarity_apply(&b->place, centre)) +
               modulus(a->place.a - b->place.a) * a->node->hull.radius <=
           lesser(slack, LOOSEST_MATCH);
}

static bool same_surroundings(const Setting *a, const Setting *b) {
    if (a->neighbour_count != b->neighbour_count ||
        (a->tangle_radius > 0) != (b->tangle_radius > 0) || !hull_is_bounded(&a->self.node->hull))
        return false;
    for (int way = 0; way < 2; way++)
        for (int j = 0; j < a->neighbour_count; j++) {
            const Setting *one = way ? a : b, *other = way ? b : a;
            int k = 0;
            while (k < a->neighbour_count &&
                   !same_neighbour(&one->neighbours[j], &other->neighbours[k]))
                k++;
            if (k == a->neighbour_count)
                return false;
        }
    return true;
}

/* Gives a candidate's parent a setting of the node in hand that matches, or else a new one. */
static bool settle(Search *s, const Candidate *c) {
    for (size_t k = 0; k < s->of_node.n; k++) {
        Setting *known = s->of_node.at[k];
        if (same_surroundings(known, &c->setting)) {
            known->radius = greater(known->radius, c->setting.radius);
            *c->slot = known;
            return true;
        }
    }
    if (s->of_node.n >= MOST_SETTINGS_A_NODE)
        return true;
    Setting *setting = TAKE(&s->settings->arena, Setting, 1, s->err);
    if (setting)
        *setting = c->setting;
    *c->slot = setting;
    return setting && PUSH(&s->of_node, s->err, setting);
}

static bool propose_halves(Search *s, Setting *setting) {
    if (setting->self.node->edges <= LEAF_EDGES)
        return true;
    Placed halves[] = {placed_child(&setting->self, 0), placed_child(&setting->self, 1)};
    return propose(s, setting, halves[0], &halves[1], &setting->halves[0],
                   &setting->half_frames[0]) &&
           propose(s, setting, halves[1], &halves[0], &setting->halves[1],
                   &setting->half_frames[1]);
}

static bool settle_next_node(Search *s) {
    const Node *node = s->queue.at[0].setting.self.node;
    bool ok = interrupt_poll(s->err);
    s->of_node.n = 0;
    while (ok && s->queue.n > 0 && s->queue.at[0].setting.self.node == node) {
        Candidate c = dequeue(s);
        ok = settle(s, &c);
    }
    for (size_t k = 0; ok && k < s->of_node.n; k++)
        ok = propose_halves(s, s->of_node.at[k]);
    return ok;
}

bool settings_find(Settings *settings, const Placed *roots, int root_count, double least_edges,
                   Error *err) {
    Search s = {settings, least_edges, .err = err};
    const Setting plane = {.radius = 1};
    Similarity frame;
    bool ok = true;
    for (int k = 0; ok && k < root_count; k++)
        ok = propose(&s, &plane, roots[k], root_count > 1 ? &roots[1 - k] : NULL,
                     &settings->roots[k], &frame);
    while (ok && s.queue.n > 0)
        ok = settle_next_node(&s);
    free(s.queue.at);
    free(s.neighbours.at);
    free(s.of_node.at);
    free(s.tangles.entries);
    return ok;
}
