/* Solving for harmonic measure and for capacity. */
#include "solve/green/measure.h"

#include "solve/green/doubt.h"

#include <stdlib.h>

bool measure_data(Solution *solution, const Points *points, double *out, Error *err) {
    (void)err;
    for (size_t k = 0; k < points->count; k++) {
        out[k] = points_green(points, k, &solution->system.kernel);
        out[points->count + k] = 1;
    }
    return true;
}

Measure *measure_new(const Domain *domain, const SolveOptions *options, Error *err) {
    Measure *measure = NEW(Measure, 1, err);
    if (!measure)
        return NULL;
    Problem *problem = &measure->solution.problem;
    measure->domain = domain;
    *problem = (Problem){scene_request(domain, INFINITY),
                         options->tol * (1 - MEASURE_UNSPLIT),
                         (int)options->threads,
                         true,
                         measure_data,
                         .floating = true,
                         .mass = 1};
    clusters_init(&measure->clusters, options->tol, true);
    clusters_allow(&measure->clusters, &problem->request);
    if (solution_solve(&measure->solution, err) &&
        doubts_find(&measure->solution, &measure->doubts, &measure->doubt, err)) {
        system_drop_factors(&measure->solution.system);
        return measure;
    }
    measure_free(measure);
    return NULL;
}

void measure_free(Measure *measure) {
    if (!measure)
        return;
    solution_clear(&measure->solution);
    clusters_clear(&measure->clusters);
    free(measure->doubts);
    free(measure);
}

bool measure_of_set(const Domain *domain, const Node *set, const SolveOptions *options,
                    Estimate *estimate, Error *err) {
    SolveOptions tighter = *options;
    for (int attempt = 0; attempt < 2; attempt++) {
        Estimate next;
        Measure *measure = measure_new(domain, &tighter, err);
        bool ok = measure && measure_in_set(measure, set, &next, err);
        bool magnified = ok && measure->doubts && measure->solution.error <= tighter.tol;
        measure_free(measure);
        if (!ok)
            return false;
        *estimate = attempt == 0 || next.error < estimate->error ? next : *estimate;
        estimate->converged = estimate->error <= options->tol;
        tighter.tol = greater(options->tol * options->tol / next.error / 30, 1e-12);
        if (estimate->converged || !magnified || tighter.tol >= options->tol)
            break;
    }
    return true;
}

static bool equilibrium_data(Solution *solution, const Points *points, double *out, Error *err) {
    (void)solution;
    (void)err;
    for (size_t k = 0; k < 2 * points->count; k++)
        out[k] = 1;
    return true;
}

bool measure_capacity(const Node *set, const SolveOptions *options, Estimate *estimate,
                      Error *err) {
    if (!hull_is_bounded(&set->hull))
        return FAIL(err, "the shape is unbounded, so its capacity is infinite");
    Placed root = node_root(set, similarity_shift(-set->hull.centre), false);
    Solution s = {.problem = {{&root, 1, INFINITY, .least_edges = INFINITY,
                               .most_items = MAX_FRONTIER, .opens_roots = true},
                              options->tol,
                              (int)options->threads,
                              .data = equilibrium_data,
                              .floating = true,
                              .mass = 1}};
    Clusters clusters;
    clusters_init(&clusters, options->tol, false);
    clusters_allow(&clusters, &s.problem.request);
    bool ok = solution_solve(&s, err);
    double capacity = s.system.kernel.ceiling * exp(-s.robin),
           error = s.error + 4 * DBL_EPSILON * s.robin;
    *estimate = (Estimate){capacity, error * capacity, error <= options->tol, s.mesh.unknowns};
    solution_clear(&s);
    clusters_clear(&clusters);
    return ok;
}
