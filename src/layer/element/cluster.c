#include "layer/element/cluster.h"

#include "layer/element/residual.h"
#include "layer/element/series.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

static const Response *response_of(const Element *e) {
    return e->site.group->response;
}

/* On a disk the modes are Re z^k and Im z^k; on a slit, Chebyshev's Re T_k(z). */
void cluster_modes_at(const Rule *rule, Complex z, double *out, size_t stride) {
    Complex mode = 1, before = z;
    out[0] = 1;
    for (int k = 1; k < rule->order; k++) {
        if (rule->basis == FOURIER) {
            mode *= z;
            out[(2 * k - 1) * stride] = creal(mode);
            out[2 * k * stride] = cimag(mode);
        } else {
            Complex next = 2 * z * mode - before;
            before = mode;
            mode = next;
            out[k * stride] = creal(mode);
        }
    }
}

static bool fit_group(Element *e, const Group *group, const Kernel *kernel) {
    const Hull *hull = &group->hull;
    if (!group->response)
        return false;
    PreciseComplex centre =
        similarity_precise_apply(&group->placed.place, hull_centre(&group->placed.node->hull));
    *e = (Element){&cluster_kind,
                   {.group = group,
                    .anchor = kernel_anchor(kernel, 0, centre),
                    .size = hull->radius,
                    .separation = group->separation},
                   .series = {hull->axis * hull->radius, !hull_is_flat(hull),
                              .reflects = group->placed.place.reflects}};
    return true;
}

static Hull hull(const Element *e) {
    return e->site.group->hull;
}

/* A cluster's highest moment is as large as its mass, where a series' is `accuracy` times that, so
 * its near targets reach twice as many digits. It is checked at its nodes too. */
static bool set_order(Element *e, int order, double accuracy, Error *err) {
    if (!series_set_grid(e, order, pow(accuracy, -2.0 / order), err))
        return false;
    e->grid.checks += e->grid.n;
    e->grid.check_start = 0;
    return true;
}

static int highest_order(const Element *e, Goal goal) {
    (void)goal;
    return response_of(e)->rule->order;
}

/* S is diagonal in the modes. The mean has the potential log(OWN_LENGTH / capacity), and a mode of
 * degree k has 1 / k on the unit circle and 2 / k on [-1, 1]. */
static double self_eigenvalue(const Rule *rule, int k) {
    bool round = rule->basis == FOURIER;
    if (k == 0)
        return log(round ? OWN_LENGTH : 2 * OWN_LENGTH);
    return (round ? 1.0 : 2.0) / rule_degree(rule, k);
}

/* values += factor S masses. */
static void add_self_potential(const Rule *rule, double factor, const double *masses,
                               double *values) {
    double moments[MAX_NODES];
    rule_moments(rule, masses, moments);
    for (int k = 0; k < rule->n; k++)
        cblas_daxpy(rule->n, factor * self_eigenvalue(rule, k) * moments[k],
                    rule->modes + k * rule->n, 1, values, 1);
}

/* With F the matrix from values at the nodes to modes, T = F^T (the response's matrix) F. */
static bool prepare(Element *e, Arena *arena, Error *err) {
    const Response *response = response_of(e);
    const Rule *rule = e->grid.rule;
    int n = rule->n;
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
    e->series.response = t;
    free(f);
    return t && f;
}

/* A becomes I + T (A - S). */
static bool transform_rows(const Element *e, double *rows, size_t size, size_t own, Error *err) {
    const Rule *rule = e->grid.rule;
    int n = rule->n;
    double *copy = NEW(double, size *n, err);
    if (!copy)
        return false;
    for (size_t j = 0; j < size; j++)
        memcpy(copy + j * n, rows + j * size, n * sizeof *copy);
    for (int k = 0; k < n; k++)
        cblas_dger(CblasColMajor, n, n, -self_eigenvalue(rule, k), rule->modes + k * n, 1,
                   rule->modes + k * n, 1, copy + own * n, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, (int)size, n, 1, e->series.response,
                n, copy, n, 0, rows, (int)size);
    for (int j = 0; j < n; j++)
        rows[(own + j) * size + j] += 1;
    free(copy);
    return true;
}

/* The values v become m + T (v - S m). */
static void transform_values(const Element *e, const double *masses, double *values) {
    int n = e->grid.n;
    double incoming[MAX_NODES];
    memcpy(incoming, values, n * sizeof *values);
    if (masses) {
        add_self_potential(e->grid.rule, -1, masses, incoming);
        memcpy(values, masses, n * sizeof *values);
    }
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, n, 1, e->series.response, n, incoming, 1,
                masses ? 1 : 0, values, 1);
}

void cluster_incoming(const Element *e, const double *masses, const double *residuals,
                      double *modes) {
    const Rule *rule = e->grid.rule;
    double values[MAX_NODES];
    memcpy(values, residuals, rule->n * sizeof *values);
    add_self_potential(rule, 1, masses, values);
    for (int j = 0; j < rule->n; j++)
        values[j] *= rule->weight[j];
    memset(modes, 0, MAX_NODES * sizeof *modes);
    rule_moments(rule, values, modes);
    for (int k = 0; k < rule->n; k++)
        modes[k] *= rule->norm[k];
}

double cluster_hull_potential(const Element *e, const double *masses, Complex offset) {
    double logarithms[MAX_NODES * BATCH], sum = 0;
    Target target = series_locate(e, offset);
    series_potential(e, 1, &target, logarithms);
    for (int j = 0; j < e->grid.n; j++)
        sum += masses[j] * (log(OWN_LENGTH * e->site.size) - logarithms[j * BATCH]);
    return sum;
}

/* The hull is not boundary, so the data less the potential need not vanish on it. What counts is
 * the part of that which the nodes fail to interpolate: the group never hears of it. */
static double greatest_unresolved(const Rule *rule, const double *residuals) {
    double greatest = 0;
    for (int i = 0; i < rule->checks; i++)
        greatest = greater(greatest,
                           fabs(residuals[rule->n + i] - residual_interpolate(rule, i, residuals)));
    return greatest;
}

/* With p and q the unresolved residuals, and sigma and mu the sizes of the two masses:
 * a potential errs by p, and by the moments that are cut off, sigma separation^-order / order;
 * an integral errs by (p mu + q sigma) / 2, since a group's moments do not fall with their degree,
 * and so nothing cancels. The response's own error is in proportion to sigma, or to sigma mu. */
static ElementError estimate(const Element *e, const LocalSolution *local) {
    const Rule *rule = e->grid.rule;
    double p = greatest_unresolved(rule, local->primal.residuals);
    double sigma = masses_variation(rule->n, local->primal.masses);
    double measured = p + sigma * pow(e->site.separation, -rule->order) / rule->order;
    ElementError error = {.irreducible = response_of(e)->error * sigma};
    if (local->goal == GOAL_INTEGRALS) {
        double mu = masses_variation(rule->n, local->dual.masses);
        measured = (p * mu + greatest_unresolved(rule, local->dual.residuals) * sigma) / 2;
        error.irreducible *= mu;
    }
    measured *= RESIDUAL_SAFETY;
    bool is_rounding = p <= residual_noise(e, local) && measured <= 10 * local->noise;
    if (is_rounding)
        error.irreducible += measured;
    else
        error.reducible = measured;
    residual_finish(e, local, &error);
    return error;
}

static double convergence(const Element *e, const ElementError *error, Goal goal) {
    (void)error;
    (void)goal;
    return e->site.separation;
}

const ElementKind cluster_kind = {
    .fit_group = fit_group,
    .hull = hull,
    .distance = series_distance,
    .set_order = set_order,
    .highest_order = highest_order,
    .offset = series_offset,
    .locate = series_locate,
    .potential = series_potential,
    .exact_columns = series_exact_columns,
    .equation = &(const OwnEquation){prepare, transform_rows, transform_values},
    .estimate = estimate,
    .convergence = convergence,
    .integral_gain = 0,
    .remedy = REMEDY_NONE,
};
