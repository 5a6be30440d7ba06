#include "solve/green/features.h"

#include "geometry/curve/circline.h"

#include <stdlib.h>

static bool add_charge(Features *features, XComplex z, Error *err) {
    return PUSH(&features->list, err, (Feature){z, NULL, 1});
}

/* A vertex near the capture circle has its mirror image for company. */
static bool add_vertex(Features *features, const Vertex *v, XReal r, Error *err) {
    double exponent = PI / greater(v->widest, 1e-3);
    double strength = v->on_circle || v->data_singular ? 1 : lesser(1, 2 * fabs(exponent - 1));
    XReal square = xdot(v->z, v->z);
    features->extent = greater(features->extent, modulus(v->z));
    return strength < 1e-12 ||
           (PUSH(&features->list, err, (Feature){v->z, v, strength}) &&
            (v->on_circle || 4 * square <= r * r ||
             PUSH(&features->list, err, (Feature){v->z * (r * r / square), NULL, strength})));
}

typedef struct NeckSearch {
    Features *features;
    const Strand *strand;
    double r;
    bool ok;
    Error *err;
} NeckSearch;

/* Where an edge comes within d of the circle, the field's density has a peak of width sqrt(d). */
static void add_neck(void *context, XReal t) {
    NeckSearch *s = context;
    XComplex z = edge_point(&s->strand->edge, t);
    XReal depth = s->r - xmodulus(z), size = lesser(s->strand->hull.radius, s->r);
    if (depth > 0 && depth < size / 100)
        s->ok = s->ok && add_charge(s->features, z * (1 - xsqrt(depth * size) / s->r), s->err);
}

static bool add_necks(Features *features, const Piece *piece, double r, Error *err) {
    NeckSearch search = {features, piece->strand, r, true, err};
    Quadratic level = quadratic_about(0);
    const Edge *edge = &piece->strand->edge;
    if (edge->from == edge->to) /* `turns` leaves out the seam */
        add_neck(&search, 0);
    edge->kind->turns(edge, &level, piece->t[0], piece->t[1], add_neck, &search);
    return search.ok;
}

static bool add_all(Features *features, const Scene *scene, const SceneRequest *request,
                    Error *err) {
    bool ok = true;
    for (size_t k = VERTEX_AT_INFINITY + 1; ok && k < scene->vertices.n; k++)
        ok = scene->vertices.at[k].degree == 0 ||
             add_vertex(features, &scene->vertices.at[k], scene->radius, err);
    for (int k = 0; ok && k < request->point_count; k++)
        ok = add_charge(features, request->points[k], err);
    for (size_t k = 0; ok && k < scene->pieces.n; k++) {
        const Piece *piece = &scene->pieces.at[k];
        if (piece->whole && edge_is_circle(&piece->strand->edge))
            ok = add_charge(features, piece->strand->hull.centre, err);
        if (request->two_sided && scene->radius < INFINITY && !edge_is_ray(&piece->strand->edge))
            ok = ok && add_necks(features, piece, scene->radius, err);
    }
    for (size_t k = 0; ok && k < scene->frontier.groups.n; k++)
        if (scene->frontier.groups.at[k].response)
            ok = add_charge(features, scene->frontier.groups.at[k].hull.centre, err);
    for (size_t k = 0; ok && k < scene->rims.n; k++)
        ok = add_charge(features, scene->rims.at[k].from, err) &&
             add_charge(features, scene->rims.at[k].to, err);
    return ok;
}

bool features_find(Features *features, const Scene *scene, const SceneRequest *request,
                   Error *err) {
    if (features->index.nodes)
        return true;
    Box *boxes = add_all(features, scene, request, err)
                     ? TAKE(&features->arena, Box, features->list.n, err)
                     : NULL;
    for (size_t k = 0; boxes && k < features->list.n; k++) {
        boxes[k] = box_around(features->list.at[k].z, 0);
        features->extent = greater(features->extent, modulus(features->list.at[k].z));
    }
    return boxes && boxes_index(&features->index, boxes, features->list.n, &features->arena, err);
}

void features_clear(Features *features) {
    free(features->list.at);
    arena_clear(&features->arena);
}
