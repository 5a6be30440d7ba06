/* The angles of the domain at each vertex, which set the strength of the singularity there. */
#include "base/interrupt.h"
#include "base/sort.h"
#include "geometry/scene/scene.h"

#include <stdlib.h>

/* A piece as it leaves a vertex. */
typedef struct Spoke {
    size_t vertex;
    Piece *piece;
    int end;
    double angle;
    double key; /* the angle of a short chord, which orders spokes that are tangent */
    int filled; /* as in Edge, looking away from the vertex */
} Spoke;

static int round_vertices(const void *a, const void *b) {
    const Spoke *p = a, *q = b;
    if (p->vertex != q->vertex)
        return p->vertex < q->vertex ? -1 : 1;
    return (p->key > q->key) - (p->key < q->key);
}

/* Rays are seen from the middle of a scene of size `extent`. */
static Spoke spoke_of(Scene *scene, Piece *piece, int end, double extent) {
    const Vertex *vertex = &scene->vertices.at[piece->vertex[end]];
    const Edge *edge = &piece->strand->local;
    bool infinite = piece->t[end] == RAY_SPAN, back = end && !infinite;
    Complex heading = edge_velocity(edge, piece->t[end]) * (back ? -1 : 1), chord = heading;
    if (infinite) {
        chord = edge->from + 1e7 * extent * heading;
    } else if (vertex->degree > 1) {
        XReal step = 1e-5L * (edge_between(edge, piece->t[0], piece->t[1], 1) - piece->t[0]);
        chord = (edge_point(edge, piece->t[end] + (back ? -step : step)) -
                 edge_point(edge, piece->t[end]));
    }
    double key = scene_heading(vertex, modulus(chord) > 1e6 * edge->noise ? chord : heading);
    double angle = key + remainder(scene_heading(vertex, heading) - key, 2 * PI);
    return (Spoke){
        piece->vertex[end], piece, end, angle, key, back ? -piece->filled : piece->filled};
}

/* The sector counter-clockwise from one spoke to the next; NULL stands for the capture circle. */
static void measure_sector(Vertex *vertex, const Spoke *from, const Spoke *to, double angle) {
    if (from && to && from->vertex == VERTEX_AT_INFINITY && angle < 1e-12 &&
        !(from->filled && to->filled))
        from->piece->parallel = to->piece->parallel = true;
    if ((from && from->filled > 0) || (to && to->filled < 0))
        return;
    if (from)
        from->piece->sectors[from->end][0] = angle;
    if (to)
        to->piece->sectors[to->end][1] = angle;
    vertex->widest = greater(vertex->widest, angle);
}

static void measure(Vertex *vertex, const Spoke *first, const Spoke *last) {
    for (const Spoke *spoke = first; spoke < last; spoke++)
        measure_sector(vertex, spoke, spoke + 1, spoke[1].angle - spoke->angle);
    if (vertex->on_circle) {
        measure_sector(vertex, NULL, first, first->angle);
        measure_sector(vertex, last, NULL, PI - last->angle);
    } else {
        measure_sector(vertex, last, first, first->angle + 2 * PI - last->angle);
    }
}

bool scene_measure_vertices(Scene *scene, Error *err) {
    size_t count = 2 * scene->pieces.n;
    Spoke *spokes = NEW(Spoke, count, err);
    double extent = 1 / MAX_COORDINATE;
    bool ok = spokes != NULL;
    for (size_t k = 0; k < scene->pieces.n; k++)
        extent = greater(extent, modulus(scene->pieces.at[k].strand->edge.from));
    for (size_t k = 0; ok && k < count; k++, ok = interrupt_poll(err))
        spokes[k] = spoke_of(scene, &scene->pieces.at[k / 2], k % 2, extent);
    ok = ok && sort_items(spokes, count, sizeof *spokes, round_vertices, err);
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && spokes[end].vertex == spokes[first].vertex)
            end++;
        measure(&scene->vertices.at[spokes[first].vertex], spokes + first, spokes + end - 1);
    }
    free(spokes);
    return ok;
}
