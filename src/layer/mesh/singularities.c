#include "layer/mesh/singularities.h"

#include "geometry/curve/circline.h"

#include <stdlib.h>

/* A corner that is weaker than this is a straight angle, to rounding. */
static const double LEAST_STRENGTH = 1e-12;

/* Keeps pi / angle finite in a cusp. */
static const double LEAST_ANGLE = 1e-3;

/* An edge makes a neck with the capture circle if the gap is below this share of its size. */
static const double NECK_DEPTH = 0.01;

static bool add_pole(Singularities *found, XComplex z, Error *err) {
    return PUSH(&found->list, err, (Singularity){z, NULL, 1});
}

/* In a sector of angle pi / a the density is like s^(a - 1), whose singular part is in proportion
 * to a - 1 while that is small. A vertex in the outer half of the capture disk has its mirror image
 * close enough to count as well. */
static bool add_vertex(Singularities *found, const Vertex *v, const Kernel *kernel, Error *err) {
    double a = PI / greater(v->widest, LEAST_ANGLE);
    double strength = v->on_circle || v->data_singular ? 1 : lesser(1, 2 * fabs(a - 1));
    XReal square = xdot(v->z, v->z), r = kernel->length;
    found->extent = greater(found->extent, modulus(v->z));
    if (strength < LEAST_STRENGTH)
        return true;
    bool has_image = kernel_has_images(kernel) && !v->on_circle && 4 * square > r * r;
    return PUSH(&found->list, err, (Singularity){v->z, v, strength}) &&
           (!has_image ||
            PUSH(&found->list, err, (Singularity){v->z * (r * r / square), NULL, strength}));
}

typedef struct NeckSearch {
    Singularities *found;
    const Strand *strand;
    double r;
    bool ok;
    Error *err;
} NeckSearch;

/* Where an edge of size R comes within d of the circle, the gap is about d + x^2 / R wide. The
 * density of the field of g is like 1 / gap, and so has poles at the distance sqrt(d R). */
static void add_neck(void *context, XReal t) {
    NeckSearch *s = context;
    XComplex z = edge_point(&s->strand->edge, t);
    XReal depth = s->r - xmodulus(z), size = lesser(s->strand->hull.radius, s->r);
    if (depth > 0 && depth < NECK_DEPTH * size)
        s->ok = s->ok && add_pole(s->found, z * (1 - xsqrt(depth * size) / s->r), s->err);
}

static bool add_necks(Singularities *found, const Piece *piece, double r, Error *err) {
    NeckSearch search = {found, piece->strand, r, true, err};
    Quadratic distance = quadratic_about(0);
    const Edge *edge = &piece->strand->edge;
    if (edge->from == edge->to) /* `turns` leaves out the point at which a closed edge starts */
        add_neck(&search, 0);
    edge->kind->turns(edge, &distance, piece->t[0], piece->t[1], add_neck, &search);
    return search.ok;
}

/* From outside, a whole circle acts as a pole at its centre. Only a density that serves both sides
 * of the boundary has the peak in a neck. */
static bool add_piece(Singularities *found, const Piece *piece, const SceneRequest *request,
                      const Kernel *kernel, Error *err) {
    const Strand *strand = piece->strand;
    if (piece->whole && edge_is_circle(&strand->edge) && !add_pole(found, strand->hull.centre, err))
        return false;
    return !request->two_sided || !kernel_has_images(kernel) || edge_is_ray(&strand->edge) ||
           add_necks(found, piece, kernel->length, err);
}

static bool add_all(Singularities *found, const Scene *scene, const SceneRequest *request,
                    const Kernel *kernel, Error *err) {
    bool ok = true;
    for (size_t k = VERTEX_AT_INFINITY + 1; ok && k < scene->vertices.n; k++)
        ok = scene->vertices.at[k].degree == 0 ||
             add_vertex(found, &scene->vertices.at[k], kernel, err);
    for (int k = 0; ok && k < request->point_count; k++)
        ok = add_pole(found, request->points[k], err);
    for (size_t k = 0; ok && k < scene->pieces.n; k++)
        ok = add_piece(found, &scene->pieces.at[k], request, kernel, err);
    for (size_t k = 0; ok && k < scene->frontier.groups.n; k++)
        if (scene->frontier.groups.at[k].response && !scene->frontier.groups.at[k].setting)
            ok = add_pole(found, scene->frontier.groups.at[k].hull.centre, err);
    for (size_t k = 0; ok && k < scene->rims.n; k++)
        ok = add_pole(found, scene->rims.at[k].from, err) &&
             add_pole(found, scene->rims.at[k].to, err);
    return ok;
}

bool singularities_find(Singularities *found, const Scene *scene, const SceneRequest *request,
                        const Kernel *kernel, Error *err) {
    if (found->index.nodes)
        return true;
    if (!add_all(found, scene, request, kernel, err))
        return false;
    Box *boxes = TAKE(&found->arena, Box, found->list.n, err);
    for (size_t k = 0; boxes && k < found->list.n; k++) {
        boxes[k] = box_around(found->list.at[k].z, 0);
        found->extent = greater(found->extent, modulus(found->list.at[k].z));
    }
    return boxes && boxes_index(&found->index, boxes, found->list.n, &found->arena, err);
}

void singularities_clear(Singularities *found) {
    free(found->list.at);
    arena_clear(&found->arena);
}
