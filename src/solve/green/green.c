/* g, from one solve at each radius; h, from one solve in all. */
#include "solve/green/green.h"

#include "solve/green/measure.h"

#include <stdlib.h>

typedef struct Green {
    const Domain *domain;
    const SolveOptions *options;
    Clusters clusters;
    Measure *measure; /* for h */
} Green;

static void *green_open(const Domain *domain, const SolveOptions *options, Error *err) {
    Green *green = NEW(Green, 1, err);
    if (green) {
        *green = (Green){domain, .options = options};
        clusters_init(&green->clusters, options->tol, false);
    }
    return green;
}

static void green_close(void *state) {
    Green *green = state;
    measure_free(green->measure);
    clusters_clear(&green->clusters);
    free(green);
}

/* The first density is the harmonic measure of the boundary inside the circle. What it intercepts
 * of the paths to a rim must not count twice, so it is weighed by 1 less the rims' measure. */
static bool g_data(Solution *solution, const Points *points, double *out, Error *err) {
    (void)err;
    for (size_t k = 0; k < points->count; k++) {
        out[k] = points_green(points, k, &solution->system.kernel);
        out[points->count + k] = 1 - scene_rim_measure(&solution->scene, points_anchor(points, k),
                                                       points_offset(points, k));
    }
    return true;
}

static bool green_g(void *state, double r, Estimate *estimate, Error *err) {
    Green *green = state;
    double tol = green->options->tol;
    /* A little of tol is kept for the rounding of the sum and of the geometry. */
    Solution s = {.problem = {scene_request(green->domain, r), 0.97 * tol,
                              (int)green->options->threads, .data = g_data}};
    clusters_allow(&green->clusters, &s.problem.request);
    if (s.problem.request.accept)
        s.problem.request.dust = r * pow(tol, 0.75);
    bool ok = solution_solve(&s, err);
    if (ok) {
        XReal g = scene_rim_measure(&s.scene, 0, 0);
        for (size_t j = 0; j < s.mesh.unknowns; j++)
            g += s.masses[j] * s.data[s.mesh.unknowns + j];
        double error = s.error + 4 * DBL_EPSILON * g + scene_roundoff_error(&s.scene, g);
        *estimate = (Estimate){g, error, error <= tol, s.mesh.unknowns};
    }
    solution_clear(&s);
    return ok;
}

static bool green_prepare_h(void *state, Error *err) {
    Green *green = state;
    green->measure = measure_new(green->domain, green->options, err);
    return green->measure != NULL;
}

static bool green_h(void *state, double r, Estimate *estimate, Error *err) {
    return measure_within(((Green *)state)->measure, r, estimate, err);
}

const Method green_method = {"green", green_open,  green_g, green_prepare_h,
                             green_h, green_close, NULL};
