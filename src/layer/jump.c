/* The strengths of the jumps. */
#include "layer/jump.h"

#include <stdlib.h>

/* Edges that leave a vertex at less than this angle form a cusp, where the density is not c / s. */
static const double LEAST_ANGLE = 1e-9;

/* Jumps that come to less than this share of tol, round a vertex, are left to the panels. */
static const double NEGLIGIBLE_SHARE = 0.25;

/* What the sectors round one vertex have shown. */
typedef struct Round {
    double variation; /* of the values, once round */
    bool has_cusp;    /* with different values on its two sides */
} Round;

static int anchor_end(const Element *panel) {
    return panel->site.t[0] != panel->site.piece->t[0];
}

static size_t piece_index(const Scene *scene, const Element *panel) {
    return panel->site.piece - scene->pieces.at;
}

/* Across a sector of angle a the field is linear in the angle. If this side's value is above the
 * other's by d, the flux through it is d / (a s), so it has the density d / (2 pi a s). */
static void add_sector(Jump *jump, double other_value, double angle, Round *round) {
    double difference = jump->value - other_value;
    jump->strength += difference / (2 * PI * greater(angle, LEAST_ANGLE));
    round->variation += fabs(difference) / 2;
    round->has_cusp |= angle < LEAST_ANGLE && fabs(difference) >= LEAST_ANGLE;
}

/* at_end[2 piece + end] is the jump at that end of that piece, if it has one. */
static void add_sectors(Jump *jump, const Scene *scene, Jump *const *at_end, Round *round) {
    for (int side = 0; side < 2; side++) {
        Neighbour next =
            scene_neighbour(scene, piece_index(scene, jump->panel), anchor_end(jump->panel), side);
        if (next.is_capture_circle)
            add_sector(jump, 0, next.angle, round);
        else if (at_end[2 * next.piece + next.end])
            add_sector(jump, at_end[2 * next.piece + next.end]->value, next.angle, round);
    }
}

static void set_strengths(Jumps *jumps, const Mesh *mesh, Jump **at_end, Round *rounds) {
    const Scene *scene = mesh->scene;
    Jump *end = jumps->at + jumps->n;
    for (Jump *jump = jumps->at; jump < end; jump++)
        at_end[2 * piece_index(scene, jump->panel) + anchor_end(jump->panel)] = jump;
    for (Jump *jump = jumps->at; jump < end; jump++)
        add_sectors(jump, scene, at_end, &rounds[jump->panel->site.vertex[0] - scene->vertices.at]);
    size_t kept = 0;
    for (Jump *jump = jumps->at; jump < end; jump++) {
        const Round *round = &rounds[jump->panel->site.vertex[0] - scene->vertices.at];
        if (!round->has_cusp && round->variation > NEGLIGIBLE_SHARE * mesh->tol &&
            jump->strength != 0)
            jumps->at[kept++] = *jump;
    }
    jumps->n = kept;
}

static bool list_panels(Jumps *jumps, const Mesh *mesh, JumpLimit *limit, void *context,
                        Error *err) {
    jumps->n = 0;
    for (size_t k = 0; k < mesh->elements.n; k++) {
        Jump jump = {.panel = &mesh->elements.at[k]};
        const Vertex *vertex = jump.panel->site.vertex[0];
        if (vertex && (vertex->on_circle || vertex->data_singular) &&
            !(limit(context, jump.panel, &jump.value, err) && PUSH(jumps, err, jump)))
            return false;
    }
    return true;
}

bool jumps_find(Jumps *jumps, const Mesh *mesh, JumpLimit *limit, void *context, Error *err) {
    if (!list_panels(jumps, mesh, limit, context, err))
        return false;
    if (jumps->n == 0)
        return true;
    Jump **at_end = NEW(Jump *, 2 * mesh->scene->pieces.n, err);
    Round *rounds = at_end ? NEW(Round, mesh->scene->vertices.n, err) : NULL;
    if (rounds)
        set_strengths(jumps, mesh, at_end, rounds);
    bool ok =
        rounds &&
        (!rounds[VERTEX_AT_INFINITY].has_cusp ||
         FAIL(err, "f has different limits along two parallel edges that run to infinity; "
                   "subtract the linear function with those limits, or close the strip far away"));
    free(at_end);
    free(rounds);
    return ok;
}
