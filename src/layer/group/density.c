#include "layer/group/density.h"

#include <cblas.h>
#include <stdlib.h>

Density density_of(const Solution *solution, int column) {
    return (Density){solution, similarity_shift(0),
                     solution->columns.masses + column * solution->mesh.unknowns,
                     .residuals = solution->columns.residuals +
                                  column * solution->system.collocation.checks.count};
}

/* The data less the potential, at the nodes of a cluster that is inside a group. */
static bool inner_residuals(const Density *d, const Element *e, double *residuals, Error *err) {
    const System *system = &d->solution->system;
    const Rule *rule = d->response->rule;
    Points nodes = points_slice(&system->collocation.nodes, e->grid.first, e->grid.n);
    if (!system_evaluate(system, &nodes, 1, d->masses, residuals, err))
        return false;
    for (int j = 0; j < e->grid.n; j++) {
        double modes[MAX_NODES];
        cluster_modes_at(rule, points_position(&nodes, j), modes, 1);
        residuals[j] = cblas_ddot(rule->n, modes, 1, d->modes, 1) - residuals[j];
    }
    return true;
}

/* The masses inside are those that the group keeps for each mode, times the incoming modes. */
bool density_inside(const Density *outer, const Element *cluster, Density *inner, Error *err) {
    const SolvedGroup *solved = solved_group(cluster->site.group);
    const Grid *grid = &cluster->grid;
    int n = (int)solved->inside.mesh.unknowns;
    double residuals[MAX_NODES];
    Similarity place = placed_frame(&cluster->site.group->placed);
    *inner = (Density){&solved->inside, similarity_compose(&outer->place, &place),
                       .response = &solved->response};
    if (!outer->residuals && !inner_residuals(outer, cluster, residuals, err))
        return false;
    double *masses = inner->owned = NEW(double, (size_t)n + MAX_NODES, err);
    if (!masses)
        return false;
    cluster_incoming(cluster, outer->masses + grid->first,
                     outer->residuals ? outer->residuals + grid->first_check : residuals,
                     masses + n);
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, grid->n, 1, solved->masses, n, masses + n, 1, 0,
                masses, 1);
    inner->masses = masses;
    inner->modes = masses + n;
    return true;
}
