/* Building a scene stage by stage, and estimating the roundoff in it. */
#include "geometry/scene/stages.h"

#include <stdlib.h>

/* A piece that may be off by e, at the distance d from 0, is off by the share e / (d + e). Shares
 * below the rounding of a double are not looked for. */
static void add_position_roundoff(Scene *scene, const Piece *piece, double roundoff) {
    const Strand *strand = piece->strand;
    if (roundoff <= DBL_EPSILON * hull_near(&strand->hull, 0))
        return;
    XReal distance = edge_distances(&strand->edge, 0, piece->t[0], piece->t[1]).least;
    scene->position_roundoff = greater(scene->position_roundoff, roundoff / (distance + roundoff));
}

/* A piece that may be off by e, and meets the circle at the angle a, may meet it e / a away. That
 * is e / (pi r a) of the circle, counting both directions. A touch is taken to be exact. */
static void add_grazing_roundoff(Scene *scene, const Piece *piece, double roundoff) {
    for (int end = 0; end < 2; end++) {
        const Vertex *vertex = &scene->vertices.at[piece->vertex[end]];
        double angle = greater(PI - vertex->widest, DBL_EPSILON);
        if (vertex->crosses)
            scene->grazing_roundoff += roundoff / scene->radius / angle / PI;
    }
}

bool scene_build(Scene *scene, const SceneRequest *request, Error *err) {
    scene->radius = request->radius;
    if (!frontier_open(&scene->frontier, request, err) || !scene_cut(scene, err) ||
        !scene_select(scene, request, err) || !scene_cut_circle(scene, err) ||
        !scene_order(scene, err))
        return false;
    for (size_t k = 0; k < scene->pieces.n; k++) {
        const Piece *piece = &scene->pieces.at[k];
        double roundoff =
            edge_roundoff(&piece->strand->local) + PRECISE_EPSILON * modulus(piece->strand->origin);
        add_position_roundoff(scene, piece, roundoff);
        add_grazing_roundoff(scene, piece, roundoff);
    }
    return true;
}

void scene_clear(Scene *scene) {
    frontier_clear(&scene->frontier);
    free(scene->vertices.at);
    free(scene->pieces.at);
    free(scene->rims.at);
    free(scene->circle);
    free(scene->arcs.at);
    *scene = (Scene){0};
}
