/* A cluster's rows in the system. */
#include "solve/green/cluster.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* The self-potential of mode k of a unit circle or of [-1, 1], in a group's own frame. */
static double own_potential(const Rule *rule, int k) {
    if (k == 0)
        return log(rule->basis == FOURIER ? OWN_CEILING : 2 * OWN_CEILING);
    return (rule->basis == FOURIER ? 1.0 : 2.0) / rule_degree(rule, k);
}

/* values += factor S masses. */
static void add_own_potential(const Rule *rule, double factor, const double *masses,
                              double *values) {
    double moments[MAX_NODES];
    rule_moments(rule, masses, moments);
    for (int k = 0; k < rule->n; k++)
        cblas_daxpy(rule->n, factor * own_potential(rule, k) * moments[k],
                    rule->modes + k * rule->n, 1, values, 1);
}

/* With F the matrix from values at the nodes to modes, T = F^T (the modal response) F. */
bool cluster_respond(Element *e, Arena *arena, Error *err) {
    const Response *response = e->group->response;
    const Rule *rule = e->rule;
    int n = e->n;
    double *t = TAKE(arena, double, (size_t)n *n, err), *f = NEW(double, 2 * (size_t)n * n, err);
    if (t && f) {
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                f[j * n + k] = rule->norm[k] * rule->weight[j] * rule->modes[k * n + j];
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, response->matrix,
                    response->rule->n, f, n, 0, f + n * n, n);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, n, n, n, 1, f, n, f + n * n, n, 0, t,
                    n);
    }
    e->response = t;
    free(f);
    return t && f;
}

bool cluster_rows(const Element *e, double *rows, size_t size, size_t own, Error *err) {
    int n = e->n;
    double *copy = NEW(double, size *n, err);
    if (!copy)
        return false;
    for (size_t j = 0; j < size; j++)
        memcpy(copy + j * n, rows + j * size, n * sizeof *copy);
    for (int k = 0; k < n; k++)
        cblas_dger(CblasColMajor, n, n, -own_potential(e->rule, k), e->rule->modes + k * n, 1,
                   e->rule->modes + k * n, 1, copy + own * n, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, (int)size, n, 1, e->response, n, copy,
                n, 0, rows, (int)size);
    for (int j = 0; j < n; j++)
        rows[(own + j) * size + j] += 1;
    free(copy);
    return true;
}

static void apply(const Element *e, const double *masses, double *values) {
    double incoming[MAX_NODES];
    memcpy(incoming, values, e->n * sizeof *values);
    if (masses) {
        add_own_potential(e->rule, -1, masses, incoming);
        memcpy(values, masses, e->n * sizeof *values);
    }
    cblas_dgemv(CblasColMajor, CblasNoTrans, e->n, e->n, 1, e->response, e->n, incoming, 1,
                masses ? 1 : 0, values, 1);
}

void cluster_apply_all(const Mesh *mesh, int columns, const double *masses, double *values) {
    for (size_t k = 0; k < mesh->elements.n; k++) {
        const Element *e = &mesh->elements.at[k];
        for (int c = 0; e->kind == CLUSTER && c < columns; c++) {
            size_t at = c * mesh->unknowns + e->first;
            apply(e, masses ? masses + at : NULL, values + at);
        }
    }
}

void cluster_incoming(const Element *e, const double *masses, const double *residuals,
                      double *modes) {
    const Rule *rule = e->rule;
    double values[MAX_NODES];
    memcpy(values, residuals, e->n * sizeof *values);
    add_own_potential(rule, 1, masses, values);
    for (int j = 0; j < e->n; j++)
        values[j] *= rule->weight[j];
    memset(modes, 0, MAX_NODES * sizeof *modes);
    rule_moments(rule, values, modes);
    for (int k = 0; k < e->n; k++)
        modes[k] *= rule->norm[k];
}
