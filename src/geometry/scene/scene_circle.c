/* The capture circle: which side of it an edge lies on, its arcs, and the measure of its rims. */
#include "base/sort.h"
#include "geometry/curve/circline.h"
#include "geometry/scene/stages.h"

#include <stdlib.h>

/* An arc that stays within noise of the circle is a rim if its curvature is 1 / r to this relative
 * accuracy. That is loose enough for a short arc through three rounded points. */
static const double SAME_CURVATURE = 1e-6;

/* A curve that only touches the circle, with a curvature that differs from the circle's by d / r,
 * stays within the noise e for a length of sqrt(2 r e / d) on each side. So one whose half-length
 * squared exceeds this many times r e has the circle's curvature to within 1%. */
static const double RIM_LENGTH_SQUARED = 256;

/* Any curve hugs the circle for a moment at a tangency. A rim curves with it. */
static bool runs_on_circle(const Edge *edge, XReal t0, XReal t1, double r) {
    if (edge_is_circline(edge))
        return xfabs(xfabs(edge->curvature) * r - 1) < SAME_CURVATURE;
    double length = xmodulus(edge_point(edge, (t0 + t1) / 2) - edge_point(edge, t0));
    return length * length > RIM_LENGTH_SQUARED * r * scene_noise(edge, r);
}

CircleSide scene_side(const Edge *edge, XReal t0, XReal t1, double r, double noise) {
    Quadratic circle = quadratic_depth(r);
    Range depth = edge_range(edge, &circle, t0, t1);
    if (xfmax(depth.greatest, -depth.least) > noise)
        return depth.greatest > -depth.least ? INSIDE_CIRCLE : OUTSIDE_CIRCLE;
    return runs_on_circle(edge, t0, t1, r) ? ON_CIRCLE : OUTSIDE_CIRCLE;
}

/* Adds an arc that starts at vertex v, if that is on the circle. Its end is set later. */
static bool start_arc(Scene *scene, size_t v, Error *err) {
    const Vertex *vertex = &scene->vertices.at[v];
    if (!vertex->on_circle)
        return true;
    XReal t = scene->radius * xfmod(xarg(vertex->z) + 2 * XPI, 2 * XPI);
    return PUSH(&scene->arcs, err, (Piece){scene->circle, {t}, .vertex = {v}});
}

static int by_start(const void *a, const void *b) {
    const Piece *p = a, *q = b;
    if (p->t[0] != q->t[0])
        return p->t[0] < q->t[0] ? -1 : 1;
    return (p->vertex[0] > q->vertex[0]) - (p->vertex[0] < q->vertex[0]);
}

/* Starts one arc at each vertex on the circle at which a piece or a rim ends, in order of angle. */
static bool start_arcs(Scene *scene, Error *err) {
    bool ok = true;
    for (size_t v = 0; ok && v < scene->vertices.n; v++)
        ok = scene->vertices.at[v].degree == 0 || start_arc(scene, v, err);
    for (size_t k = 0; ok && k < 2 * scene->rims.n; k++)
        ok = start_arc(scene, scene->rims.at[k / 2].vertex[k % 2], err);
    if (!ok || !sort_items(scene->arcs.at, scene->arcs.n, sizeof(Piece), by_start, err))
        return false;
    size_t kept = 0;
    for (size_t k = 0; k < scene->arcs.n; k++)
        if (kept == 0 || scene->arcs.at[k].vertex[0] != scene->arcs.at[kept - 1].vertex[0])
            scene->arcs.at[kept++] = scene->arcs.at[k];
    scene->arcs.n = kept;
    return kept > 0 ||
           PUSH(&scene->arcs, err, (Piece){scene->circle, .vertex = {VERTEX_AT_INFINITY}});
}

bool scene_cut_circle(Scene *scene, Error *err) {
    double r = scene->radius;
    if (r == INFINITY)
        return true;
    scene->circle = NEW(Strand, 1, err);
    if (!scene->circle || !start_arcs(scene, err))
        return false;
    Edge circle = circline_arc(0, r, 0, 2 * XPI);
    *scene->circle =
        (Strand){circle, hull_of_disk(cprecise(0), r), .separation = 1, .local = circle};
    for (size_t k = 0; k < scene->arcs.n; k++) {
        bool is_last = k + 1 == scene->arcs.n;
        const Piece *next = &scene->arcs.at[is_last ? 0 : k + 1];
        scene->arcs.at[k].t[1] = next->t[0] + (is_last ? circle.span : 0);
        scene->arcs.at[k].vertex[1] = next->vertex[0];
    }
    return true;
}

/* An arc of angle A that subtends the angle B at z has the measure (B - A / 2) / pi there. As that
 * lies between 0 and 1, B is taken on the branch within pi of A / 2 + pi / 2. */
double scene_rim_measure(const Scene *scene, Complex anchor, Complex offset) {
    double sum = 0;
    for (size_t k = 0; k < scene->rims.n; k++) {
        const Rim *rim = &scene->rims.at[k];
        Complex a = (rim->from - anchor + rim->from_rest) - offset;
        Complex b = (rim->to - anchor + rim->to_rest) - offset;
        sum += 0.5 + remainder(carg(b * conj(a)) - rim->angle / 2 - PI / 2, 2 * PI) / PI;
    }
    return sum;
}
