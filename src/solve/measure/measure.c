#include "solve/measure/measure.h"

#include <stdlib.h>

/* The share of tol that the solve gets. The rest is for the summing, in measure_sum.c. */
static const double SOLVE_SHARE = 0.9;

static bool potential_of_base(void *context, const Collocation *c, const Points *points,
                              double *out, Error *err) {
    (void)context;
    (void)err;
    for (size_t k = 0; k < points->count; k++)
        out[k] = kernel_from_base(&c->kernel, points, k);
    return true;
}

Problem measure_problem(const Domain *domain, double tol, int threads) {
    static const int everywhere = EVERY_LABEL;
    static const double unit_mass = 1;
    return (Problem){
        .request = scene_request(domain, INFINITY),
        .kernel = kernel_plane(0),
        .columns = 1,
        .data = potential_of_base,
        .constant_count = 1,
        .constant_labels = &everywhere,
        .totals = &unit_mass,
        .goal = GOAL_POTENTIALS,
        .tol = tol,
        .threads = threads,
    };
}

Measure *measure_new(const Domain *domain, const SolveOptions *options, Error *err) {
    Measure *measure = NEW(Measure, 1, err);
    if (!measure)
        return NULL;
    Solution *solution = &measure->solution;
    measure->domain = domain;
    measure->tol = options->tol;
    solution->problem = measure_problem(domain, SOLVE_SHARE * options->tol, (int)options->threads);
    solution->problem.bounds_masses = true;
    responses_init(&measure->responses, GOAL_POTENTIALS, options->tol);
    responses_allow(&measure->responses, &solution->problem.request);
    if (solution_solve(solution, err) && sensitivity_find(&measure->sensitivity, solution, err)) {
        system_drop_factors(&solution->system);
        return measure;
    }
    measure_free(measure);
    return NULL;
}

void measure_free(Measure *measure) {
    if (!measure)
        return;
    solution_clear(&measure->solution);
    responses_clear(&measure->responses);
    free(measure->sensitivity.masses);
    free(measure);
}

size_t measure_bytes(const Measure *measure) {
    return sizeof *measure + solution_bytes(&measure->solution) + measure->responses.bytes;
}
