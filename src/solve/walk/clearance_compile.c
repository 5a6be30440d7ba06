/* From the search tree of a set to its cells. Several levels of the tree make one group, whose
 * members' bounds can be tried side by side. */
#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/curve/circline.h"
#include "solve/walk/clearance.h"

#include <stdlib.h>

/* The members of a group of a spline's stretches. Neighbours touch, so more of them are searched
 * than in other groups, and half of MAX_MEMBERS is taken. */
enum { SPLINE_MEMBERS = 6 };

typedef struct Compiler {
    Table shared; /* the cell of each pair of nodes, and of each spline edge */
    Arena *arena;
    Error *err;
} Compiler;

static Bound bound_of(Hull hull) {
    return (Bound){hull.centre, hull.axis, lesser(hull.half_length, DBL_MAX),
                   lesser(hull.half_width, DBL_MAX), hull.radius};
}

/* From half its radius away, the distance to the hull is at least a fifth of that to the set. */
static Cell group_cell(const Cell *members, int count, Hull hull) {
    return (Cell){CELL_GROUP, bound_of(hull), .members = members, .count = count,
                  .far_distance = hull.radius / 2};
}

static Cell frame_cell(const Cell *inner, Similarity s, Hull hull, double noise) {
    return (Cell){CELL_FRAME, bound_of(hull),
                  .frame = {inner, s.b, s.a, 1 / s.a, similarity_scale(&s), noise, s.reflects}};
}

/* An edge of constant curvature in its standard place, or NULL; *s takes that to the edge. */
static const Cell *circline_cell(Compiler *c, const Edge *edge, Similarity *s) {
    static const Cell circle = {.kind = CELL_CIRCLE}, ray = {.kind = CELL_RAY},
                      segment = {.kind = CELL_ARC, .arc = {0, 1, 1}};
    if (edge_is_circle(edge)) {
        *s = similarity_of(1 / xfabs(edge->curvature), circline_centre(edge), false);
        return &circle;
    }
    if (edge_is_ray(edge)) {
        *s = similarity_of(edge->tangent, edge->from, false);
        return &ray;
    }
    XReal half = edge->span / 2;
    double k = edge->curvature * half;
    *s = similarity_of(edge_velocity(edge, half) * half, edge_point(edge, half), false);
    if (k == 0)
        return &segment;
    Cell *arc = TAKE(c->arena, Cell, 1, c->err);
    if (arc)
        *arc = (Cell){CELL_ARC, .arc = {k, cis(k / 2) * (2 * sin(k / 2) / k), cis(k)}};
    return arc;
}

static Cell stretch_cell(const Spline *spline, size_t mark, Hull *hull) {
    double from = spline->marks.at[mark].t, to = spline->marks.at[mark + 1].t;
    const SplineSpan *span = spline_span(spline, (from + to) / 2);
    Edge edge = spline_edge(spline, from, to);
    double width = span->end - span->begin;
    *hull = edge_hull(&edge, 0, edge.span);
    return (Cell){
        CELL_SPLINE, bound_of(*hull),
        .spline = {span, 2 * (from - span->begin) / width - 1, 2 * (to - span->begin) / width - 1}};
}

/* A spline over `length` marks from the first, in its own frame. */
static bool compile_marks(Compiler *c, const Spline *spline, size_t first, size_t length,
                          Hull *hull, Cell *cell) {
    if (length == 1) {
        *cell = stretch_cell(spline, first, hull);
        return interrupt_poll(c->err);
    }
    size_t count = length < SPLINE_MEMBERS ? length : SPLINE_MEMBERS;
    Cell *members = TAKE(c->arena, Cell, count, c->err);
    for (size_t k = 0; members && k < count; k++) {
        size_t from = length * k / count, to = length * (k + 1) / count;
        Hull own;
        if (!compile_marks(c, spline, first + from, to - from, &own, &members[k]))
            return false;
        *hull = k == 0 ? own : hull_union(hull, &own);
    }
    if (!members)
        return false;
    /* An unbroken curve runs the length of its hull, and so is never far from a thin one. */
    *cell = group_cell(members, (int)count, *hull);
    cell->far_distance =
        lesser(cell->far_distance, 2 * hull->half_width + 1e-3 * hull->half_length);
    return true;
}

/* The edges of a spline begin and end at marks. */
static bool compile_spline(Compiler *c, const Edge *edge, Cell *cell) {
    const Spline *spline = edge->spline;
    size_t first = 0, last = spline->marks.n - 1;
    while (spline->marks.at[first].t < edge->begin)
        first++;
    while (spline->marks.at[last].t > (double)(edge->begin + edge->span))
        last--;
    Hull hull = {0};
    return compile_marks(c, spline, first, last - first, &hull, cell);
}

/* Replaces the pair with the most edges by its two halves until there are MAX_MEMBERS nodes or no
 * pairs, and returns the number of nodes. */
static int open_pairs(const Node **nodes) {
    for (int count = 1;; count++) {
        int most = -1;
        for (int k = 0; k < count; k++)
            if (nodes[k]->kind == NODE_PAIR && (most < 0 || nodes[k]->edges > nodes[most]->edges))
                most = k;
        if (most < 0 || count == MAX_MEMBERS)
            return count;
        nodes[count] = nodes[most]->below[1];
        nodes[most] = nodes[most]->below[0];
    }
}

static bool compile_placed(Compiler *c, Placed placed, Cell *cell);

static bool compile_pair(Compiler *c, const Node *pair, Cell *cell) {
    const Node *nodes[MAX_MEMBERS] = {pair};
    int count = open_pairs(nodes);
    Cell *members = interrupt_poll(c->err) ? TAKE(c->arena, Cell, count, c->err) : NULL;
    for (int k = 0; members && k < count; k++)
        if (!compile_placed(c, node_root(nodes[k], similarity_shift(0), false), &members[k]))
            return false;
    *cell = group_cell(members, count, pair->hull);
    return members != NULL;
}

static const Cell *shared_cell(Compiler *c, const Node *node) {
    Entry *entry = table_entry(&c->shared, node, 0, c->err);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    Cell *cell = entry->pointer = TAKE(c->arena, Cell, 1, c->err);
    bool ok = cell && (node->kind == NODE_EDGE ? compile_spline(c, node->edge, cell)
                                               : compile_pair(c, node, cell));
    return ok ? cell : NULL;
}

static bool compile_placed(Compiler *c, Placed placed, Cell *cell) {
    if (placed.node->kind == NODE_PART)
        placed = placed_child(&placed, 0);
    Similarity s = placed.place;
    double noise = DBL_EPSILON * modulus(s.b);
    const Cell *inner;
    if (placed.node->kind == NODE_PAIR) {
        inner = shared_cell(c, placed.node);
    } else {
        Edge edge = placed_edge(&placed, placed.node->edge);
        noise = edge.noise;
        s = edge_is_circline(&edge) ? s : edge.place;
        inner = edge_is_circline(&edge) ? circline_cell(c, &edge, &s) : shared_cell(c, placed.node);
    }
    bool in_place = placed.node->kind == NODE_PAIR && s.a == 1 && s.b == 0 && !s.reflects;
    if (inner)
        *cell = in_place ? *inner : frame_cell(inner, s, placed_hull(&placed), noise);
    return inner != NULL;
}

const Cell *clearance_compile(const Placed *sets, int count, Arena *arena, Error *err) {
    Compiler c = {.arena = arena, .err = err};
    Cell *cells = TAKE(arena, Cell, count + 1, err);
    Hull hull = placed_hull(&sets[0]);
    bool ok = cells != NULL;
    for (int k = 0; ok && k < count; k++) {
        Hull own = placed_hull(&sets[k]);
        hull = k == 0 ? own : hull_union(&hull, &own);
        ok = compile_placed(&c, sets[k], &cells[k + 1]);
    }
    if (ok)
        cells[0] = count == 1 ? cells[1] : group_cell(cells + 1, count, hull);
    free(c.shared.entries);
    return ok ? cells : NULL;
}
