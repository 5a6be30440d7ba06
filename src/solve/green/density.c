#include "solve/green/density.h"

#include <cblas.h>
#include <stdlib.h>

Density density_of(const Solution *solution) {
    return (Density){solution, similarity_shift(0), .masses = solution->masses};
}

/* The data less the potential, at the nodes of a cluster that is inside another. */
static bool inner_residuals(const Density *d, const Element *e, double *residuals, Error *err) {
    Points nodes = points_slice(&d->solution->system.nodes, e->first, e->n);
    if (!system_evaluate(&d->solution->system, &nodes, 1, d->masses, residuals, err))
        return false;
    for (int j = 0; j < e->n; j++) {
        double modes[MAX_NODES];
        cluster_modes_at(d->response->rule, points_anchor(&nodes, j) + points_offset(&nodes, j),
                         modes, 1);
        residuals[j] = cblas_ddot(d->response->rule->n, modes, 1, d->modes, 1) - residuals[j];
    }
    return true;
}

bool density_inside(const Density *outer, const Element *cluster, Density *inner, Error *err) {
    const Response *response = cluster->group->response;
    int n = (int)response->inside.mesh.unknowns;
    double residuals[MAX_NODES];
    Similarity place = cluster_place(cluster->group);
    *inner = (Density){&response->inside, similarity_compose(&outer->place, &place),
                       .response = response};
    if (outer->modes && !inner_residuals(outer, cluster, residuals, err))
        return false;
    double *masses = inner->owned = NEW(double, (size_t)n + MAX_NODES, err);
    if (!masses)
        return false;
    cluster_incoming(cluster, outer->masses + cluster->first,
                     outer->modes ? residuals : outer->solution->residuals + cluster->first_check,
                     masses + n);
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, cluster->n, 1, response->masses, n, masses + n, 1,
                0, masses, 1);
    inner->masses = masses;
    inner->modes = masses + n;
    return true;
}
