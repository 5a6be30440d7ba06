/* Walking round the faces of a scene, and keeping the walks that bound the base's. */
#include "bie/border.h"

#include "base/interrupt.h"
#include "geometry/scene/faces.h"

#include <stdlib.h>

/* The point that tests which face lies to the left of a side is this share of its length away from
 * it, a few hundred roundings, besides twice its noise. */
static const double ASIDE_SHARE = 1e-13;

typedef struct Tracer {
    const Scene *scene;
    Faces faces;
    size_t
        *walks; /* for each half-edge, the number of the walk that it is in; 0 if not yet known */
    Loop loop;  /* the walk in hand */
} Tracer;

static Side side_of(const Tracer *t, HalfEdge h) {
    const Piece *piece = half_edge_piece(t->scene, h);
    int end = half_edge_end(h);
    Side side = {piece->strand->edge,
                 {piece->t[end], piece->t[1 - end]},
                 .capture = half_edge_is_arc(t->scene, h),
                 .two_faced = t->walks[half_edge_twin(h)] == t->walks[h]};
    size_t v = piece->vertex[end];
    side.anchor = v == VERTEX_AT_INFINITY ? side_point(&side, 0) : t->scene->vertices.at[v].z;
    return side;
}

/* Whether the face on the left of the loop in hand is the base's. Its longest side is tested. */
static bool bounds_base(const Tracer *t) {
    const Side *longest = t->loop.at;
    for (const Side *side = longest + 1; side < t->loop.at + t->loop.n; side++)
        if (xmodulus(side_velocity(side, GENERIC_SHARE)) >
            xmodulus(side_velocity(longest, GENERIC_SHARE)))
            longest = side;
    XComplex v = side_velocity(longest, GENERIC_SHARE);
    XComplex left = I * v * (ASIDE_SHARE + 2 * longest->edge.noise / xmodulus(v));
    return faces_name(&t->faces, side_point(longest, GENERIC_SHARE) + left) ==
           faces_name(&t->faces, 0);
}

/* Numbers the half-edges of the walk through `start`. False if that runs to infinity. */
static bool mark_walk(Tracer *t, HalfEdge start) {
    bool is_bounded = true;
    for (HalfEdge h = start; !t->walks[h]; h = half_edge_next(t->scene, h)) {
        t->walks[h] = start + 1;
        is_bounded = is_bounded && half_edge_piece(t->scene, h)->t[1] != RAY_SPAN;
    }
    return is_bounded;
}

/* Adds the walk through `start` to the border if it bounds the base's face. The walk that has a
 * positive area is the outer one, and is put first. */
static bool add_walk(Tracer *t, HalfEdge start, Border *border, Error *err) {
    if (!mark_walk(t, start))
        return true;
    t->loop.n = 0;
    for (HalfEdge h = start; h != start || t->loop.n == 0; h = half_edge_next(t->scene, h))
        if (!PUSH(&t->loop, err, side_of(t, h)))
            return false;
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

/* A walk that runs to infinity is left out: it cannot be part of the border of a bounded face. Each
 * loop starts on a piece if it has one. */
bool border_trace(Border *border, const Scene *scene, Error *err) {
    size_t count = 2 * scene_edge_count(scene);
    Tracer t = {scene, .walks = NEW(size_t, count, err)};
    bool ok = t.walks && faces_build(&t.faces, scene, err);
    for (size_t k = 0; ok && k < count; k++) {
        HalfEdge h = (half_edge_of_piece(scene, 0, 0) + k) % count;
        ok = t.walks[h] || (interrupt_poll(err) && add_walk(&t, h, border, err));
    }
    faces_clear(&t.faces);
    free(t.walks);
    free(t.loop.at);
    return ok;
}
