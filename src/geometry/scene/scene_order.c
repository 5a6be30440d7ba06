/* The order of the half-edges round each vertex, and the angles between them. Those angles set the
 * strength of the singularity at the vertex. */
#include "base/interrupt.h"
#include "base/sort.h"
#include "geometry/scene/stages.h"

#include <stdlib.h>

/* Directions closer than this are not trusted to order two edges. Roundoff e moves a point of
 * tangency along its curves, and so turns their directions there, by up to sqrt(e); this is well
 * above that for the noisiest sampled curve. Any greater value would be right, but slower. */
static const double TANGENT_ANGLE = 1e-4;

/* Rays whose directions are closer than this are parallel: a few thousand roundings, which allows
 * for a long chain of similarities. */
static const double PARALLEL_ANGLE = 1e-12;

/* A half-edge of a piece, while it is being put in order. */
typedef struct Spoke {
    HalfEdge half_edge;
    double heading; /* the angle at which it leaves the vertex */
    XReal key;      /* what it is sorted by; it grows counter-clockwise */
} Spoke;

static int by_key(const void *a, const void *b) {
    const Spoke *p = a, *q = b;
    return (p->key > q->key) - (p->key < q->key);
}

/* The direction in which a half-edge leaves its vertex; at infinity, the direction of the ray. */
static Complex direction_of(const Scene *scene, HalfEdge h) {
    const Piece *piece = half_edge_piece(scene, h);
    XReal t = piece->t[half_edge_end(h)];
    Complex velocity = edge_velocity(&piece->strand->local, t);
    return half_edge_end(h) == 1 && t != RAY_SPAN ? -velocity : velocity;
}

/* The side of a half-edge that is filled: 1 counter-clockwise, -1 clockwise, 0 neither. */
static int filled_side(const Scene *scene, HalfEdge h) {
    const Piece *piece = half_edge_piece(scene, h);
    return half_edge_end(h) == 1 && piece->t[1] != RAY_SPAN ? -piece->filled : piece->filled;
}

/* The first stretch of a half-edge: from the vertex, at t[0], to t[1]. It is nearly straight. */
typedef struct Stub {
    const Edge *edge;
    XReal t[2];
} Stub;

static Stub stub_of(const Scene *scene, HalfEdge h) {
    const Piece *piece = half_edge_piece(scene, h);
    const Edge *edge = &piece->strand->local;
    XReal start = piece->t[half_edge_end(h)];
    XReal half = edge_between(edge, piece->t[0], piece->t[1], 0.5) - piece->t[0];
    XReal step = xfmin(half, edge->kind->stride(edge, start));
    return (Stub){edge, {start, half_edge_end(h) == 0 ? start + step : start - step}};
}

static XComplex stub_chord(const Stub *stub, XReal t) {
    return edge_chord(stub->edge, stub->t[0], t);
}

/* The chord from the vertex to the point of a stub that is at a given distance from it. */
static XComplex chord_of_length(const Stub *stub, XReal length) {
    Quadratic circle = quadratic_depth(length);
    circle.at = cprecise_add(circle.at, edge_precise_point(stub->edge, precise(stub->t[0])));
    XReal low = xfmin(stub->t[0], stub->t[1]), high = xfmax(stub->t[0], stub->t[1]);
    return stub_chord(stub, stub->edge->kind->crossing(stub->edge, &circle, low, high));
}

/* Pieces do not cross, so they leave a vertex in the order in which they cut any small circle about
 * it. The circle is taken as large as the stubs allow, where tangent pieces are farthest apart. */
static void key_tangent_spokes(const Scene *scene, Spoke *spokes, size_t count) {
    XReal radius = INFINITY;
    for (size_t k = 0; k < count; k++) {
        Stub stub = stub_of(scene, spokes[k].half_edge);
        radius = xfmin(radius, xmodulus(stub_chord(&stub, stub.t[1])) / 2);
    }
    XComplex ahead = direction_of(scene, spokes[0].half_edge);
    for (size_t k = 0; radius > 0 && k < count; k++) {
        Stub stub = stub_of(scene, spokes[k].half_edge);
        spokes[k].key = xarg(chord_of_length(&stub, radius) * xconj(ahead));
    }
}

/* Parallel rays reach infinity in the order of their distances to the left. */
static void key_parallel_spokes(const Scene *scene, Spoke *spokes, size_t count) {
    XComplex ahead = direction_of(scene, spokes[0].half_edge);
    for (size_t k = 0; k < count; k++)
        spokes[k].key =
            xcross(ahead, half_edge_piece(scene, spokes[k].half_edge)->strand->edge.from);
}

/* Headings jump by 2 pi at the negative axis, which might part two tangent spokes. This moves the
 * jump into the widest gap between the sorted spokes. */
static void start_after_widest_gap(Spoke *spokes, size_t count) {
    size_t start = 0;
    double widest = spokes[0].heading + 2 * PI - spokes[count - 1].heading;
    for (size_t k = 1; k < count; k++)
        if (spokes[k].heading - spokes[k - 1].heading > widest) {
            widest = spokes[k].heading - spokes[k - 1].heading;
            start = k;
        }
    for (size_t k = 0; k < start; k++)
        spokes[k].key = spokes[k].heading += 2 * PI;
}

/* Sorts the spokes of vertex v counter-clockwise: by heading, and then each run of equal headings
 * by where its pieces go. */
static bool sort_spokes(const Scene *scene, size_t v, Spoke *spokes, size_t count, Error *err) {
    double tie = v == VERTEX_AT_INFINITY ? PARALLEL_ANGLE : TANGENT_ANGLE;
    bool ok = sort_items(spokes, count, sizeof *spokes, by_key, err);
    if (ok && spokes[0].heading + 2 * PI - spokes[count - 1].heading < tie) {
        start_after_widest_gap(spokes, count);
        ok = sort_items(spokes, count, sizeof *spokes, by_key, err);
    }
    for (size_t first = 0, end = 1; ok && first < count; first = end++) {
        while (end < count && spokes[end].heading - spokes[end - 1].heading < tie)
            end++;
        if (end - first == 1)
            continue;
        if (v == VERTEX_AT_INFINITY)
            key_parallel_spokes(scene, spokes + first, end - first);
        else
            key_tangent_spokes(scene, spokes + first, end - first);
        ok = sort_items(spokes + first, end - first, sizeof *spokes, by_key, err);
    }
    return ok;
}

/* Records that `to` is next counter-clockwise from `from`, at this angle, and that the sector
 * between them has the angle `sector` in the domain. */
static void link_half_edges(Scene *scene, HalfEdge from, HalfEdge to, double angle, double sector) {
    Piece *a = half_edge_piece(scene, from), *b = half_edge_piece(scene, to);
    a->turns[half_edge_end(from)][COUNTER_CLOCKWISE] = (Turn){to, angle};
    b->turns[half_edge_end(to)][CLOCKWISE] = (Turn){from, angle};
    a->sectors[half_edge_end(from)][COUNTER_CLOCKWISE] = sector;
    b->sectors[half_edge_end(to)][CLOCKWISE] = sector;
}

/* Links two spokes of vertex v that are consecutive counter-clockwise. */
static void link_spokes(Scene *scene, size_t v, Spoke from, Spoke to) {
    double angle = greater(to.heading - from.heading, 0);
    int from_filled = filled_side(scene, from.half_edge);
    int to_filled = filled_side(scene, to.half_edge);
    if (v == VERTEX_AT_INFINITY && angle < PARALLEL_ANGLE) {
        angle = 0;
        if (!from_filled || !to_filled) {
            half_edge_piece(scene, from.half_edge)->parallel = true;
            half_edge_piece(scene, to.half_edge)->parallel = true;
        }
    }
    double sector = from_filled > 0 || to_filled < 0 ? 0 : angle;
    link_half_edges(scene, from.half_edge, to.half_edge, angle, sector);
    scene->vertices.at[v].widest = greater(scene->vertices.at[v].widest, sector);
}

/* Where each arc starts, it has the heading 0 and the arc before it has pi. The sector from that
 * one back to this lies outside the disk. */
static void link_arcs(Scene *scene) {
    for (size_t k = 0; k < scene->arcs.n; k++) {
        HalfEdge forward = 2 * k, backward = 2 * (k > 0 ? k : scene->arcs.n) - 1;
        link_half_edges(scene, backward, forward, PI, 0);
        link_half_edges(scene, forward, backward, PI, PI);
    }
}

/* Links the sorted spokes of vertex v in a ring. On the circle they go between its two arcs, of
 * which `forward` is the one that starts there. */
static void link_ring(Scene *scene, size_t v, const Spoke *spokes, size_t count, HalfEdge forward) {
    Spoke first = spokes[0], last = spokes[count - 1];
    for (size_t k = 1; k < count; k++)
        link_spokes(scene, v, spokes[k - 1], spokes[k]);
    if (scene->vertices.at[v].on_circle) {
        HalfEdge backward = half_edge_piece(scene, forward)->turns[0][CLOCKWISE].to;
        link_spokes(scene, v, (Spoke){forward, .heading = 0}, first);
        link_spokes(scene, v, last, (Spoke){backward, .heading = PI});
    } else {
        first.heading += 2 * PI;
        link_spokes(scene, v, last, first);
    }
}

/* What meets at a vertex: `count` spokes from `first` on, and the arc that starts there, if any. */
typedef struct Star {
    size_t first, count;
    HalfEdge arc;
} Star;

/* The angle of a direction at a vertex. On the circle it runs from 0 to pi, and is measured from
 * the counter-clockwise tangent. */
static double heading_at(const Vertex *vertex, Complex direction) {
    return vertex->on_circle ? fabs(carg(direction * conj(I * (Complex)vertex->z)))
                             : carg(direction);
}

static bool gather_stars(const Scene *scene, Star *stars, Spoke *spokes, Error *err) {
    for (size_t v = 1; v < scene->vertices.n; v++)
        stars[v].first = stars[v - 1].first + scene->vertices.at[v - 1].degree;
    for (size_t k = 0; k < scene->arcs.n; k++)
        stars[scene->arcs.at[k].vertex[0]].arc = 2 * k;
    for (HalfEdge h = 2 * scene->arcs.n; h < 2 * scene_edge_count(scene); h++) {
        size_t v = half_edge_piece(scene, h)->vertex[half_edge_end(h)];
        double heading = heading_at(&scene->vertices.at[v], direction_of(scene, h));
        spokes[stars[v].first + stars[v].count++] = (Spoke){h, heading, heading};
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

bool scene_order(Scene *scene, Error *err) {
    Star *stars = NEW(Star, scene->vertices.n, err);
    Spoke *spokes = stars ? NEW(Spoke, 2 * scene->pieces.n, err) : NULL;
    bool ok = spokes && gather_stars(scene, stars, spokes, err);
    link_arcs(scene);
    for (size_t v = 0; ok && v < scene->vertices.n; v++) {
        const Star *star = &stars[v];
        if (star->count == 0)
            continue;
        ok = sort_spokes(scene, v, spokes + star->first, star->count, err);
        link_ring(scene, v, spokes + star->first, star->count, star->arc);
    }
    free(stars);
    free(spokes);
    return ok;
}
