/* Solving for a field of any kind. */
#include "solve/field/field.h"

#include <stdlib.h>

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
