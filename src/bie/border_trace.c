/* Walking round the faces of a scene, and keeping the walks that bound the base's. */
#include "bie/border.h"

#include "base/interrupt.h"
#include "base/sort.h"
#include "geometry/scene/faces.h"

#include <stdlib.h>

/* A piece in one direction. Darts 2k and 2k + 1 are each other's reverse. */
typedef struct Dart {
    const Edge *edge;
    XReal t[2];
    size_t vertex; /* where it starts */
    size_t index, next, walk;
    double angle;
} Dart;

typedef struct Tracer {
    const Scene *scene;
    Faces faces;
    ARRAY(Dart) darts;
    Loop loop;
} Tracer;

static bool add_darts(Tracer *t, const Edge *edge, XReal t0, XReal t1, size_t from, size_t to,
                      Error *err) {
    size_t n = t->darts.n;
    return PUSH(&t->darts, err, (Dart){edge, {t0, t1}, from, .index = n}) &&
           PUSH(&t->darts, err, (Dart){edge, {t1, t0}, to, .index = n + 1});
}

static XReal place_on_circle(const Scene *scene, size_t v) {
    return scene->radius * xfmod(xarg(scene->vertices.at[v].z) + 2 * XPI, 2 * XPI);
}

/* An arc of the capture circle goes from each vertex on it to the next. */
static bool add_capture_arcs(Tracer *t, Error *err) {
    const Scene *scene = t->scene;
    const Edge *circle = t->faces.circle;
    size_t before = t->darts.n;
    for (size_t v = 0; v < scene->vertices.n; v++) {
        if (!scene->vertices.at[v].on_circle || scene->vertices.at[v].degree == 0)
            continue;
        XReal start = place_on_circle(scene, v), length = circle->span;
        size_t next = v;
        for (size_t w = 0; w < scene->vertices.n; w++) {
            if (w == v || !scene->vertices.at[w].on_circle || scene->vertices.at[w].degree == 0)
                continue;
            XReal ahead = xfmod(place_on_circle(scene, w) - start + circle->span, circle->span);
            next = ahead < length ? w : next;
            length = xfmin(ahead, length);
        }
        if (!interrupt_poll(err) || !add_darts(t, circle, start, start + length, v, next, err))
            return false;
    }
    return t->darts.n > before ||
           add_darts(t, circle, 0, circle->span, VERTEX_AT_INFINITY, VERTEX_AT_INFINITY, err);
}

static int round_vertices(const void *a, const void *b) {
    const Dart *p = a, *q = b;
    if (p->vertex != q->vertex)
        return p->vertex < q->vertex ? -1 : 1;
    return (p->angle > q->angle) - (p->angle < q->angle);
}

static Side side_of(const Tracer *t, const Dart *dart) {
    Side side = {*dart->edge, {dart->t[0], dart->t[1]}, .capture = dart->edge == t->faces.circle};
    side.anchor = dart->vertex == VERTEX_AT_INFINITY ? side_point(&side, 0)
                                                     : t->scene->vertices.at[dart->vertex].z;
    return side;
}

/* Headings are taken the same short way along each dart, so that tangent ones are told apart. */
static void order_darts(const Tracer *t, Dart *darts, size_t count) {
    double step = INFINITY;
    for (size_t k = 0; k < count; k++) {
        Side side = side_of(t, &darts[k]);
        step = lesser(step, 1e-4 * xmodulus(side_velocity(&side, 0)));
    }
    for (size_t k = 0; k < count; k++) {
        Side side = side_of(t, &darts[k]);
        darts[k].angle = carg(side_velocity(&side, step / xmodulus(side_velocity(&side, 0))));
    }
    qsort(darts, count, sizeof *darts, round_vertices);
}

/* A walk leaves a vertex by the dart that is next clockwise from the way back. */
static bool link_darts(Tracer *t, Error *err) {
    size_t count = t->darts.n;
    Dart *sorted = NEW(Dart, count, err);
    if (!sorted)
        return false;
    for (size_t k = 0; k < count; k++)
        sorted[k] = t->darts.at[k];
    bool ok = sort_items(sorted, count, sizeof *sorted, round_vertices, err);
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && sorted[end].vertex == sorted[first].vertex)
            end++;
        if (end - first > 2)
            order_darts(t, sorted + first, end - first);
        for (size_t k = first; k < end; k++)
            t->darts.at[sorted[k].index ^ 1].next = sorted[k > first ? k - 1 : end - 1].index;
    }
    free(sorted);
    return ok;
}

static bool bounds_base(const Tracer *t) {
    const Side *longest = t->loop.at;
    for (const Side *side = longest + 1; side < t->loop.at + t->loop.n; side++)
        if (xmodulus(side_velocity(side, 0.47)) > xmodulus(side_velocity(longest, 0.47)))
            longest = side;
    XComplex v = side_velocity(longest, 0.47);
    XComplex left = I * v * (1e-13 + 2 * longest->edge.noise / xmodulus(v));
    return faces_name(&t->faces, side_point(longest, 0.47) + left) == faces_name(&t->faces, 0);
}

static bool walk_from(Tracer *t, size_t start, Border *border, Error *err) {
    Dart *darts = t->darts.at;
    for (size_t k = start; !darts[k].walk; k = darts[k].next)
        darts[k].walk = start + 1;
    t->loop.n = 0;
    for (size_t k = start; k != start || t->loop.n == 0; k = darts[k].next) {
        Side side = side_of(t, &darts[k]);
        side.two_faced = darts[k ^ 1].walk == start + 1;
        if (!PUSH(&t->loop, err, side))
            return false;
    }
    if (!bounds_base(t))
        return true;
    if (!border_add(border, t->loop.at, t->loop.n, err))
        return false;
    if (loop_area(&t->loop) > 0) {
        Loop *last = &border->loops.at[border->loops.n - 1], outer = *last;
        *last = border->loops.at[0];
        border->loops.at[0] = outer;
        border->bounded = true;
    }
    return true;
}

/* What runs to infinity is left out: it cannot be part of the border of a bounded face. */
bool border_trace(Border *border, const Scene *scene, Error *err) {
    Tracer t = {.scene = scene};
    bool ok = faces_build(&t.faces, scene, err);
    for (size_t k = 0; ok && k < scene->pieces.n; k++) {
        const Piece *p = &scene->pieces.at[k];
        ok = p->t[1] == RAY_SPAN ||
             add_darts(&t, &p->strand->edge, p->t[0], p->t[1], p->vertex[0], p->vertex[1], err);
    }
    ok = ok && (scene->radius == INFINITY || add_capture_arcs(&t, err)) && link_darts(&t, err);
    for (size_t k = 0; ok && k < t.darts.n; k++)
        ok = t.darts.at[k].walk || (interrupt_poll(err) && walk_from(&t, k, border, err));
    faces_clear(&t.faces);
    free(t.darts.at);
    free(t.loop.at);
    return ok;
}
