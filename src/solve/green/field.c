/* Solving for fields. */
#include "solve/green/field.h"

#include "base/interrupt.h"
#include "solve/green/jump.h"
#include "solve/green/measure.h"

#include <stdlib.h>

static bool capture_data(const Solution *solution, const Points *points, double *out, Error *err) {
    for (size_t k = 0; k < points->count; k++) {
        out[k] = 1 - scene_rim_measure(&solution->scene, points_anchor(points, k), points_offset(points, k));
        out[points->count + k] = points_green(points, k, &solution->system.kernel);
    }
    return jumps_add(solution, points, -1, out, err);
}

static bool dirichlet_data(const Solution *solution, const Points *points, double *out, Error *err) {
    const FieldProblem *p = solution->problem.context;
    for (size_t k = 0; k < points->count; k++) {
        Complex z = p->domain->base + ((XComplex)points_anchor(points, k) + points_offset(points, k));
        if (!interrupt_poll(err) || !p->f(p->context, z, &out[k], err))
            return false;
        out[points->count + k] = 1;
    }
    return true;
}

static void pose(Field *field, const SolveOptions *options) {
    static ProblemData *const data[] = {capture_data, dirichlet_data, measure_data};
    const FieldProblem *p = &field->problem;
    Problem *problem = &field->solution.problem;
    bool captured = p->kind == FIELD_CAPTURE && !field->whole;
    *problem = (Problem){domain_opening(p->domain, captured ? greater(p->r, 0.1 / MAX_COORDINATE) : INFINITY), options->tol,
                         (int)options->threads, true, data[p->kind], &field->problem, !captured, .mass = p->kind == FIELD_GREEN};
    /* Unlike harmonic measure, these densities serve both sides of a filled part's boundary. */
    problem->opening.two_sided = p->kind != FIELD_GREEN;
    /* A response answers harmonic data alone, which the user's function need not be. */
    if (p->kind != FIELD_DIRICHLET && !field->whole)
        clusters_allow(&field->clusters, &problem->opening);
}

Field *field_new(const FieldProblem *problem, const SolveOptions *options, Error *err) {
    Field *field = NEW(Field, 1, err);
    if (!field)
        return NULL;
    Solution *s = &field->solution;
    field->problem = *problem;
    field->whole = problem->kind == FIELD_CAPTURE && problem->r >= problem->domain->reach;
    clusters_init(&field->clusters, options->tol, true);
    pose(field, options);
    if (!(field->whole ? scene_build(&s->scene, &s->problem.opening, err) : solution_solve(s, err)) ||
        !faces_build(&field->faces, &s->scene, err)) {
        field_free(field);
        return NULL;
    }
    system_drop_factors(&s->system);
    field->home = faces_name(&field->faces, 0);
    field->estimate = (Estimate){0, s->error, s->error <= options->tol, s->mesh.unknowns};
    return field;
}

void field_free(Field *field) {
    if (!field)
        return;
    faces_clear(&field->faces);
    solution_clear(&field->solution);
    clusters_clear(&field->clusters);
    free(field);
}
