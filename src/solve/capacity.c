/* The equilibrium measure of a set has the mass 1, and a potential that is constant on the set:
 * Robin's constant log(L / capacity), for the kernel log(L / |z - w|). So with the data 0, the free
 * constant is c = -log(L / capacity). It is the energy of that measure, which makes the density its
 * own dual, and an error in c is a relative error in the capacity. */
#include "solve/capacity.h"

#include "layer/group/responses.h"
#include "layer/group/skeletons.h"

#include <string.h>

static bool zero_data(void *context, const Collocation *c, const Points *points, double *out,
                      Error *err) {
    (void)context;
    (void)c;
    (void)err;
    memset(out, 0, points->count * sizeof *out);
    return true;
}

static Problem equilibrium_problem(const Placed *root, const SolveOptions *options) {
    static const int everywhere = EVERY_LABEL;
    static const double unit_mass = 1;
    static const Integral energy = {0, 0};
    return (Problem){
        .request = {root, 1, INFINITY, .least_edges = INFINITY, .most_items = MAX_FRONTIER,
                    .opens_roots = true},
        .kernel = kernel_plane(0),
        .columns = 1,
        .data = zero_data,
        .constant_count = 1,
        .constant_labels = &everywhere,
        .totals = &unit_mass,
        .goal = GOAL_INTEGRALS,
        .integral_count = 1,
        .integrals = &energy,
        .screens = true,
        .tol = options->tol,
        .threads = (int)options->threads,
    };
}

/* Moving the boundary by e changes the capacity by about e. That matters for a sampled curve. */
static double greatest_roundoff(const Scene *scene) {
    double greatest = 0;
    for (size_t k = 0; k < scene->pieces.n; k++)
        greatest = greater(greatest, edge_roundoff(&scene->pieces.at[k].strand->local));
    return greatest;
}

bool capacity_find(const Node *set, const SolveOptions *options, Estimate *estimate, Error *err) {
    if (!hull_is_bounded(&set->hull))
        return FAIL(err, "the shape is unbounded, so its capacity is infinite");
    Placed root = node_root(set, similarity_shift(-set->hull.centre), false);
    Solution s = {.problem = equilibrium_problem(&root, options)};
    Responses responses;
    responses_init(&responses, GOAL_INTEGRALS, options->tol);
    responses_allow(&responses, &s.problem.request);
    Skeletons *skeletons = skeletons_new(&s.problem.request, LEAST_TANGLE, options->tol, err);
    if (skeletons)
        skeletons_allow(skeletons, &s.problem.request);
    bool ok = skeletons && solution_solve(&s, err);
    if (ok) {
        double c = s.columns.constants[0], capacity = s.system.collocation.kernel.length * exp(c);
        double error =
            s.error.total + 4 * DBL_EPSILON * fabs(c) + greatest_roundoff(&s.scene) / capacity;
        *estimate = (Estimate){capacity, error * capacity, error <= options->tol, s.mesh.unknowns};
    }
    solution_clear(&s);
    skeletons_free(skeletons);
    responses_clear(&responses);
    return ok;
}
