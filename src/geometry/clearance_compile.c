/* From the search tree of a set to its cells. */
#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/circline.h"
#include "geometry/clearance.h"

#include <stdlib.h>

typedef struct Compiler {
    Table shared; /* the cell of each pair of nodes, and of each spline edge */
    Arena *arena;
    Error *err;
} Compiler;

static Bound bound_of(Hull hull) {
    return (Bound){hull.centre, hull.axis, lesser(hull.half_length, DBL_MAX),
                   lesser(hull.half_width, DBL_MAX), hull.radius};
}

static const Cell *keep(Compiler *c, Cell cell) {
    Cell *kept = TAKE(c->arena, Cell, 1, c->err);
    if (kept)
        *kept = cell;
    return kept;
}

/* An unbroken curve runs the length of its hull, and so is never far from a thin one. */
static const Cell *pair_cell(Compiler *c, const Cell *a, const Cell *b, Hull hull, bool unbroken) {
    double rough = lesser(hull.radius / 2,
                          unbroken ? 2 * hull.half_width + 1e-3 * hull.half_length : INFINITY);
    return a && b ? keep(c, (Cell){CELL_PAIR, bound_of(hull), .below = {a, b}, .rough = rough})
                  : NULL;
}

static const Cell *frame_cell(Compiler *c, const Cell *inner, Similarity s, Hull hull,
                              double noise) {
    Cell cell = {CELL_FRAME, bound_of(hull),
                 .frame = {inner, s.b, s.a, 1 / s.a, similarity_scale(&s), noise, s.reflects}};
    return inner ? keep(c, cell) : NULL;
}

/* An edge of constant curvature in its standard place; *s takes that to the edge. */
static const Cell *circline_cell(Compiler *c, const Edge *edge, Similarity *s) {
    static const Cell circle = {.kind = CELL_CIRCLE}, ray = {.kind = CELL_RAY};
    if (edge_is_circle(edge)) {
        *s = (Similarity){1 / fabsl(edge->curvature), circline_centre(edge), false};
        return &circle;
    }
    if (edge_is_ray(edge)) {
        *s = (Similarity){edge->tangent, edge->from, false};
        return &ray;
    }
    XReal half = edge->span / 2;
    double k = edge->curvature * half;
    *s = (Similarity){edge_velocity(edge, half) * half, edge_point(edge, half), false};
    return keep(
        c, (Cell){CELL_ARC, .arc = {k, k == 0 ? 1 : cis(k / 2) * (2 * sin(k / 2) / k), cis(k)}});
}

static const Cell *stretch_cell(Compiler *c, const Spline *spline, size_t mark, Hull *hull) {
    double from = spline->marks.at[mark].t, to = spline->marks.at[mark + 1].t;
    const SplineSpan *span = spline_span(spline, (from + to) / 2);
    Edge edge = spline_edge(spline, from, to);
    double width = span->end - span->begin;
    *hull = edge_hull(&edge, 0, edge.span);
    return keep(c, (Cell){CELL_SPLINE, bound_of(*hull),
                          .spline = {span, 2 * (from - span->begin) / width - 1,
                                     2 * (to - span->begin) / width - 1}});
}

/* A spline between two marks, in its own frame. */
static const Cell *marks_cell(Compiler *c, const Spline *spline, size_t first, size_t last,
                              Hull *hull) {
    if (last == first + 1)
        return interrupt_poll(c->err) ? stretch_cell(c, spline, first, hull) : NULL;
    Hull hulls[2];
    const Cell *a = marks_cell(c, spline, first, (first + last) / 2, &hulls[0]);
    const Cell *b = a ? marks_cell(c, spline, (first + last) / 2, last, &hulls[1]) : NULL;
    if (b)
        *hull = hull_union(&hulls[0], &hulls[1]);
    return b ? pair_cell(c, a, b, *hull, true) : NULL;
}

/* The edges of a spline begin and end at marks. */
static const Cell *spline_cell(Compiler *c, const Edge *edge) {
    const Spline *spline = edge->spline;
    size_t first = 0, last = spline->marks.n - 1;
    while (spline->marks.at[first].t < edge->begin)
        first++;
    while (spline->marks.at[last].t > (double)(edge->begin + edge->span))
        last--;
    Hull hull;
    return marks_cell(c, spline, first, last, &hull);
}

static const Cell *placed_cell(Compiler *c, Placed placed);

static const Cell *shared_cell(Compiler *c, const Node *node) {
    Entry *entry = table_entry(&c->shared, node, 0, c->err);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    const Cell *cell = NULL;
    if (node->kind == NODE_EDGE) {
        cell = spline_cell(c, node->edge);
    } else if (interrupt_poll(c->err)) {
        const Cell *a = placed_cell(c, node_root(node->below[0], similarity_shift(0), false));
        const Cell *b =
            a ? placed_cell(c, node_root(node->below[1], similarity_shift(0), false)) : NULL;
        cell = pair_cell(c, a, b, node->hull, false);
    }
    entry = cell ? table_entry(&c->shared, node, 0, c->err) : NULL;
    if (entry)
        entry->pointer = (void *)cell;
    return entry ? cell : NULL;
}

static const Cell *placed_cell(Compiler *c, Placed placed) {
    if (placed.node->kind == NODE_PART)
        placed = placed_child(&placed, 0);
    const Similarity *place = &placed.place;
    if (placed.node->kind == NODE_PAIR) {
        const Cell *pair = shared_cell(c, placed.node);
        return place->a == 1 && place->b == 0 && !place->reflects
                   ? pair
                   : frame_cell(c, pair, *place, placed_hull(&placed),
                                DBL_EPSILON * modulus(place->b));
    }
    Edge edge = placed_edge(&placed, placed.node->edge);
    Similarity s = edge_is_circline(&edge) ? *place : edge.place;
    const Cell *leaf =
        edge_is_circline(&edge) ? circline_cell(c, &edge, &s) : shared_cell(c, placed.node);
    return frame_cell(c, leaf, s, placed_hull(&placed), edge.noise);
}

const Cell *clearance_compile(const Placed *sets, int count, Arena *arena, Error *err) {
    Compiler c = {.arena = arena, .err = err};
    const Cell *all = placed_cell(&c, sets[0]);
    Hull hull = placed_hull(&sets[0]);
    for (int k = 1; all && k < count; k++) {
        Hull next = placed_hull(&sets[k]);
        hull = hull_union(&hull, &next);
        all = pair_cell(&c, all, placed_cell(&c, sets[k]), hull, false);
    }
    free(c.shared.entries);
    return all;
}
