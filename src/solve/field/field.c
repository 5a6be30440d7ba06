/* Solving for a field of any kind. */
#include "solve/field/field.h"

#include <stdlib.h>

/* Just past first contact, a piece and the capture circle enclose a sliver. The density on it has
 * the mass length / depth, whose potential all but cancels against its mirror image's. This many
 * roundings of that mass are left in the field beside it. */
static const double SLIVER_ROUNDINGS = 4;

static double roundoff_of_slivers(const Scene *scene) {
    double greatest = 0;
    for (const Piece *piece = scene->pieces.at; piece < scene->pieces.at + scene->pieces.n;
         piece++) {
        const Edge *edge = &piece->strand->edge;
        if (!scene->vertices.at[piece->vertex[0]].on_circle ||
            !scene->vertices.at[piece->vertex[1]].on_circle)
            continue;
        double depth = scene->radius - edge_distances(edge, 0, piece->t[0], piece->t[1]).least;
        greatest = greater(greatest, edge_length(edge, piece->t[0], piece->t[1]) /
                                         greater(depth, DBL_EPSILON * scene->radius));
    }
    return SLIVER_ROUNDINGS * DBL_EPSILON * greatest;
}

static bool solve(Field *field, const SolveOptions *options, Error *err) {
    Solution *s = &field->solution;
    if (!field->question.kind->pose(field, options, err) ||
        !(field->is_one ? scene_build(&s->scene, &s->problem.request, err)
                        : solution_solve(s, err)) ||
        !faces_build(&field->faces, &s->scene, err))
        return false;
    system_drop_factors(&s->system);
    field->home = faces_name(&field->faces, 0);
    /* Values that were the same wherever they were read most likely differ where they were not. */
    if (field->boundary.unread > 0 && field->boundary.least == field->boundary.greatest)
        s->error.total = INFINITY;
    s->error.total += roundoff_of_slivers(&s->scene);
    if (!field->boundary.has_values) /* the base is a source, or the circle's centre */
        s->error.total += s->scene.position_roundoff;
    field->estimate =
        (Estimate){0, s->error.total, s->error.total <= options->tol, s->mesh.unknowns};
    return true;
}

Field *field_new(const FieldQuestion *question, const SolveOptions *options, Error *err) {
    Field *field = NEW(Field, 1, err);
    if (!field)
        return NULL;
    field->question = *question;
    responses_init(&field->responses, GOAL_POTENTIALS, options->tol);
    if (solve(field, options, err))
        return field;
    field_free(field);
    return NULL;
}

void field_free(Field *field) {
    if (!field)
        return;
    free(field->jumps.at);
    boundary_clear(&field->boundary);
    faces_clear(&field->faces);
    solution_clear(&field->solution);
    responses_clear(&field->responses);
    free(field);
}

size_t field_bytes(const Field *field) {
    return sizeof *field + solution_bytes(&field->solution) + field->responses.bytes +
           field->faces.arena.bytes + sizeof(Fence) * field->faces.fences.room;
}
