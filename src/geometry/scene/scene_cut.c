/* Cutting strands at their ends, their meetings and the capture circle, and deciding which cuts are
 * one vertex. */
#include "base/interrupt.h"
#include "base/sort.h"
#include "base/union_find.h"
#include "geometry/curve/boxes.h"
#include "geometry/curve/meeting.h"
#include "geometry/scene/stages.h"

#include <stdlib.h>

/* Beyond these a scene would take gigabytes, and no solve on it could finish. */
enum { MAX_CROSSINGS = 150000, MAX_CUTS = 4000000 };

/* Whatever can snap to an edge lies within this many times its noise, so only strands whose boxes,
 * widened by that, overlap one another or the circle are examined. */
enum { REACH_NOISES = 4 };

/* A place at which a strand is cut. Cuts that have the same `point` become one vertex. */
typedef struct Cut {
    size_t strand, point;
    Precise t;
    PreciseComplex z;
    double snap;             /* how far it may be from the other cut of the same meeting */
    bool on_circle, crosses; /* as in Vertex */
} Cut;

typedef struct Cutter {
    Scene *scene;
    const Strand *strands;
    const Boxes *index; /* of the strands */
    ARRAY(Cut) cuts;
    size_t crossings;        /* the meetings so far that are at no end of an edge */
    size_t points;           /* the number that the next point will get */
    size_t a, b;             /* the strands in hand */
    PreciseComplex crossing; /* of strand a and the circle */
    Quadratic depth;         /* inside the circle */
    bool ok;
    Error *err;
} Cutter;

static void add_cut(Cutter *c, size_t strand, Precise t, size_t point, double snap,
                    bool on_circle) {
    Cut cut = {strand, point,     t,    edge_precise_point(&c->strands[strand].edge, t),
               snap,   on_circle, false};
    c->ok = c->ok &&
            (c->cuts.n < MAX_CUTS ||
             FAIL(c->err, "the problem is too large: its parts meet in more than %d points",
                  MAX_CUTS / 2)) &&
            PUSH(&c->cuts, c->err, cut);
}

static void cut_at_meeting(void *context, XReal on_a, XReal on_b) {
    Cutter *c = context;
    double snap = meeting_snap(&c->strands[c->a].edge, &c->strands[c->b].edge);
    c->crossings += on_a > 0 && on_a < c->strands[c->a].edge.span && on_b > 0 &&
                    on_b < c->strands[c->b].edge.span;
    c->ok =
        c->ok && (c->crossings <= MAX_CROSSINGS ||
                  FAIL(c->err, "the problem is too large: its edges cross in more than %d points",
                       MAX_CROSSINGS));
    Precise t_a = precise(on_a), t_b = precise(on_b);
    meeting_refine(&c->strands[c->a].edge, &c->strands[c->b].edge, &t_a, &t_b);
    add_cut(c, c->a, t_a, c->points, snap, false);
    add_cut(c, c->b, t_b, c->points++, snap, false);
}

/* Cuts strand b too, if it passes through the point where strand a crosses the circle. */
static bool share_cut(void *context, size_t b) {
    Cutter *c = context;
    const Edge *other = &c->strands[b].edge;
    double snap = meeting_snap(&c->strands[c->a].edge, other);
    XReal t;
    if (b != c->a && meeting_on_edge(other, 0, other->span, c->crossing, snap, &t))
        add_cut(c, b, precise(t), c->points, snap, true);
    return c->ok;
}

/* Edges that run together do not meet along the way, so they must be told that they cross the
 * circle at one point. */
static void cut_at_circle(void *context, XReal found, bool crosses) {
    Cutter *c = context;
    const Edge *edge = &c->strands[c->a].edge;
    Precise t = crosses ? edge_precise_crossing(edge, &c->depth, found) : precise(found);
    c->crossing = edge_quick_point(edge, t.value);
    Box at = box_around(c->crossing.value, 0);
    boxes_visit(c->index, &at, share_cut, c);
    add_cut(c, c->a, t, c->points++, 0, true);
    if (c->ok)
        c->cuts.at[c->cuts.n - 1].crosses = crosses;
}

static bool cut_pair(void *context, size_t b) {
    Cutter *c = context;
    c->b = b;
    if (b > c->a && !strand_is_clear(&c->strands[b]))
        meeting_visit(&c->strands[c->a].edge, &c->strands[b].edge, cut_at_meeting, c);
    return c->ok;
}

/* The point at the far end of the strand in hand, which starts at the point `first`. A segment too
 * short for its ends to differ is no closed curve. */
static size_t last_point(Cutter *c, size_t first) {
    const Strand *strand = &c->strands[c->a];
    if (edge_is_ray(&strand->edge))
        return VERTEX_AT_INFINITY;
    bool is_closed = edge_is_closed(&strand->edge) && strand->hull.half_width > 0;
    return is_closed ? first : c->points++;
}

/* Cuts the strand in hand at its ends, where it meets later strands, and at the circle. */
static void cut_strand(Cutter *c) {
    const Strand *strand = &c->strands[c->a];
    const Edge *edge = &strand->edge;
    size_t first = c->points++, last = last_point(c, first);
    add_cut(c, c->a, precise(0), first, 0, false);
    add_cut(c, c->a, precise(edge->span), last, 0, false);
    if (strand_is_clear(strand))
        return;
    boxes_visit(c->index, &c->index->boxes[c->a], cut_pair, c);
    double r = c->scene->radius;
    if (r < INFINITY && hull_far(&strand->hull, 0) >= r - REACH_NOISES * scene_noise(edge, r)) {
        c->depth = quadratic_depth(r);
        edge_zeros(edge, &c->depth, scene_noise(edge, r), 0, edge->span, cut_at_circle, c);
    }
}

static int along_strands(const void *a, const void *b) {
    const Cut *p = a, *q = b;
    if (p->strand != q->strand)
        return p->strand < q->strand ? -1 : 1;
    return p->t.value != q->t.value ? (p->t.value < q->t.value ? -1 : 1)
                                    : (p->point > q->point) - (p->point < q->point);
}

/* Whether two consecutive cuts of an edge are one point. Each may be off by its snap distance. Cuts
 * that are a quarter of the edge apart in t are the two ends of a loop, however close in z. */
static bool coincide(const Edge *edge, const Cut *a, const Cut *b) {
    double snap = 2 * greater(a->snap, b->snap) +
                  (a->on_circle || b->on_circle ? meeting_snap(edge, edge) : 0);
    if (b->t.value - a->t.value <= 2 * (fabs(a->t.rest) + fabs(b->t.rest)))
        return true; /* the parameter cannot tell them apart */
    return xmodulus(cprecise_sub(a->z, b->z).value) <= snap &&
           b->t.value - a->t.value < edge->span / 4;
}

/* Merges the cuts that coincide; an end of an edge stays where it is, and else a crossing does. */
static void merge_cuts(Cutter *c, size_t *parent) {
    size_t kept = 0;
    for (size_t k = 0; k < c->cuts.n; k++) {
        Cut cut = c->cuts.at[k], *last = kept ? &c->cuts.at[kept - 1] : NULL;
        const Edge *edge = &c->strands[cut.strand].edge;
        if (!last || last->strand != cut.strand || !coincide(edge, last, &cut)) {
            c->cuts.at[kept++] = cut;
            continue;
        }
        union_find_join(parent, last->point, cut.point);
        cut.on_circle = last->on_circle = cut.on_circle || last->on_circle;
        bool is_better = cut.crosses && !last->crosses && last->t.value != 0;
        cut.crosses = last->crosses = cut.crosses || last->crosses;
        if (cut.t.value == edge->span || is_better)
            *last = cut;
    }
    c->cuts.n = kept;
}

/* Makes a vertex of each class of points, and a piece between consecutive cuts of a strand. */
static bool make_pieces(Cutter *c, size_t *parent) {
    Scene *scene = c->scene;
    scene->vertices.at = NEW(Vertex, c->points, c->err);
    if (!scene->vertices.at)
        return false;
    scene->vertices.n = scene->vertices.room = c->points;
    for (size_t k = 0; k < c->cuts.n; k++) {
        Cut *cut = &c->cuts.at[k];
        cut->point = union_find_root(parent, cut->point);
        scene->vertices.at[cut->point].z = cut->z.value;
        scene->vertices.at[cut->point].z_rest = cut->z.rest;
        scene->vertices.at[cut->point].on_circle |= cut->on_circle;
        scene->vertices.at[cut->point].crosses |= cut->crosses;
        const Strand *strand = &c->strands[cut->strand];
        if (!interrupt_poll(c->err))
            return false;
        if (k > 0 && cut[-1].strand == cut->strand &&
            !PUSH(&scene->pieces, c->err,
                  (Piece){strand,
                          {cut[-1].t.value, cut->t.value},
                          {cut[-1].point, cut->point},
                          .filled = strand->edge.filled,
                          .t_rest = {cut[-1].t.rest, cut->t.rest}}))
            return false;
    }
    return true;
}

static bool cut_strands(Cutter *c, Arena *scratch) {
    size_t count = c->scene->frontier.strands.n;
    Boxes *index = TAKE(scratch, Boxes, 1, c->err);
    Box *boxes = index ? TAKE(scratch, Box, count, c->err) : NULL;
    for (size_t k = 0; boxes && k < count; k++)
        boxes[k] = box_of_hull(&c->strands[k].hull, REACH_NOISES * c->strands[k].edge.noise);
    c->index = index;
    c->ok = boxes && boxes_index(index, boxes, count, scratch, c->err);
    for (c->a = 0; c->ok && c->a < count; c->a++) {
        c->ok = interrupt_poll(c->err);
        cut_strand(c);
    }
    return c->ok;
}

/* `parent` is a union-find forest of the points, whose classes are the vertices. */
static bool join_cuts(Cutter *c, Arena *scratch) {
    size_t *parent = TAKE(scratch, size_t, c->points, c->err);
    if (!parent)
        return false;
    for (size_t k = 0; k < c->points; k++)
        parent[k] = k;
    if (!sort_items(c->cuts.at, c->cuts.n, sizeof(Cut), along_strands, c->err))
        return false;
    merge_cuts(c, parent);
    return interrupt_poll(c->err) && make_pieces(c, parent);
}

bool scene_cut(Scene *scene, Error *err) {
    Arena scratch = {0};
    Cutter cutter = {scene, scene->frontier.strands.at, .points = VERTEX_AT_INFINITY + 1,
                     .err = err};
    bool ok = cut_strands(&cutter, &scratch) && join_cuts(&cutter, &scratch);
    free(cutter.cuts.at);
    arena_clear(&scratch);
    return ok;
}
