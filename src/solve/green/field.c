/* Solving for fields. */
#include "solve/green/field.h"

#include "solve/green/measure.h"

#include <stdlib.h>

/* Up to this many edges, the user's boundary values are read on every one of them. */
enum { MOST_SAMPLED_EDGES = 2000 };

static bool capture_limit(const Solution *solution, const Element *e, double *value, Error *err) {
    (void)err;
    *value = 1 - scene_rim_measure(&solution->scene, e->anchor,
                                   e->rest + chart_offset(&e->chart, 1e-13));
    return true;
}

/* The field is the rims' harmonic measure, plus the jumps' potential, plus that of the masses. */
static bool capture_data(Solution *solution, const Points *points, double *out, Error *err) {
    Jumps *jumps = solution->problem.context;
    for (size_t k = 0; k < points->count; k++) {
        out[k] = 1 - scene_rim_measure(&solution->scene, points_anchor(points, k),
                                       points_offset(points, k));
        out[points->count + k] = points_green(points, k, &solution->system.kernel);
    }
    return (points != &solution->system.nodes || jumps_find(jumps, solution, capture_limit, err)) &&
           jumps_add(jumps, solution, points, -1, out, err);
}

static void pose(Field *field, const SolveOptions *options) {
    const FieldProblem *p = &field->problem;
    Problem *problem = &field->solution.problem;
    bool captured = p->kind == FIELD_CAPTURE && !field->whole;
    *problem = (Problem){
        scene_request(p->domain, captured ? greater(p->r, 0.1 / MAX_COORDINATE) : INFINITY),
        options->tol,
        (int)options->threads,
        true,
        captured ? capture_data : measure_data,
        &field->jumps,
        !captured,
        .mass = 1};
    /* Unlike harmonic measure, these densities serve both sides of a filled part's boundary. */
    problem->request.two_sided = p->kind != FIELD_GREEN;
    if (!field->whole &&
        (p->kind != FIELD_DIRICHLET || p->domain->roots[0].node->edges > MOST_SAMPLED_EDGES))
        clusters_allow(&field->clusters, &problem->request);
    if (p->kind == FIELD_DIRICHLET) {
        field->boundary =
            (BoundaryData){p->f, p->context, p->domain->base, &field->jumps, &field->clusters};
        problem->data = boundary_data;
        problem->survey = boundary_survey;
        problem->context = problem->request.context = &field->boundary;
        problem->request.accept = boundary_accept;
    }
}

/* Where the boundary touches the circle from inside, the density grows like 1 / s^2. Within the
 * rounding of the radius the two may as well be apart, and then it is finite. */
static bool part_tangencies(Problem *problem, Error *err) {
    Scene scene = {0};
    bool ok = scene_build(&scene, &problem->request, err);
    double gap = 0;
    for (size_t k = 0; ok && scene.rims.n == 0 && k < 2 * scene.pieces.n; k++) {
        const Piece *piece = &scene.pieces.at[k / 2];
        if (scene.vertices.at[piece->vertex[k % 2]].on_circle &&
            lesser(piece->sectors[k % 2][0], piece->sectors[k % 2][1]) < 1e-7)
            gap = greater(gap, 4 * scene_noise(&piece->strand->edge, scene.radius));
    }
    problem->request.radius += gap;
    scene_clear(&scene);
    return ok;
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
    if ((s->problem.request.radius < INFINITY && !part_tangencies(&s->problem, err)) ||
        !(field->whole ? scene_build(&s->scene, &s->problem.request, err)
                       : solution_solve(s, err)) ||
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
    free(field->jumps.at);
    faces_clear(&field->faces);
    solution_clear(&field->solution);
    clusters_clear(&field->clusters);
    free(field);
}
