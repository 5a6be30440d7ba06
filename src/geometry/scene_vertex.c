/* The angles of the domain at each vertex, which set the strength of the singularity there. */
#include "base/interrupt.h"
#include "base/sort.h"
#include "geometry/scene.h"

#include <stdlib.h>

/* A curve that leaves a vertex. */
typedef struct Spoke {
    size_t vertex;
    double angle;
    int filled; /* as in Edge, looking away from the vertex */
} Spoke;

static int round_vertices(const void *a, const void *b) {
    const Spoke *p = a, *q = b;
    if (p->vertex != q->vertex)
        return p->vertex < q->vertex ? -1 : 1;
    return p->angle != q->angle ? (p->angle < q->angle ? -1 : 1) : q->filled - p->filled;
}

static void note_sector(Vertex *vertex, double angle) {
    vertex->angles[1] = greater(vertex->angles[1], lesser(vertex->angles[0], angle));
    vertex->angles[0] = greater(vertex->angles[0], angle);
}

static Spoke spoke_of(const Scene *scene, const Piece *piece, int end) {
    const Vertex *vertex = &scene->vertices.at[piece->vertex[end]];
    Complex heading = edge_velocity(&piece->strand->edge, piece->t[end]) * (end ? -1 : 1);
    double angle = scene_heading(vertex, heading);
    return (Spoke){piece->vertex[end], angle,
                   end && piece->t[1] != RAY_SPAN ? -piece->filled : piece->filled};
}

static void measure(Vertex *vertex, const Spoke *spokes, size_t count) {
    for (size_t k = 0; k < count; k++) {
        double next = k + 1 < count       ? spokes[k + 1].angle
                      : vertex->on_circle ? PI
                                          : spokes[0].angle + 2 * PI;
        if (spokes[k].filled <= 0)
            note_sector(vertex, next - spokes[k].angle);
    }
    if (vertex->on_circle && spokes[0].filled >= 0)
        note_sector(vertex, spokes[0].angle);
}

bool scene_measure_vertices(Scene *scene, Error *err) {
    Spoke *spokes = NEW(Spoke, 2 * scene->pieces.n, err);
    size_t count = 0;
    bool ok = spokes != NULL;
    for (size_t k = 0; ok && k < 2 * scene->pieces.n; k++, ok = interrupt_poll(err))
        spokes[count++] = spoke_of(scene, &scene->pieces.at[k / 2], k % 2);
    ok = ok && sort_items(spokes, count, sizeof *spokes, round_vertices, err);
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && spokes[end].vertex == spokes[first].vertex)
            end++;
        measure(&scene->vertices.at[spokes[first].vertex], spokes + first, end - first);
    }
    free(spokes);
    return ok;
}
