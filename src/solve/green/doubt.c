#include "solve/green/doubt.h"

#include "numerics/random.h"

#include <stdlib.h>

/* What an element's mass answers to: its mean residual, a share of the errors that no mean shows,
 * and rounding. */
static double mean_residual(const Solution *s, const Element *e) {
    double mean = 0;
    for (int i = 0; e->kind != CLUSTER && i < e->checks; i++)
        mean += e->rule->weight[e->n + i] * s->residuals[e->first_check + i];
    return 2 * fabs(mean) + e->error / 20 +
           DBL_EPSILON * (1 + fabs(s->data[e->first]) + fabs(s->constant));
}

/* The elements of a piece share their signs, as the errors of one wall do. */
static void fill_column(const Solution *s, int column, double *values) {
    for (size_t k = 0; k < s->mesh.elements.n; k++) {
        const Element *e = &s->mesh.elements.at[k];
        Random random =
            random_stream(column, e->piece ? (size_t)(e->piece - s->scene.pieces.at) : ~k);
        double value = mean_residual(s, e) * (4 * random_uniform(&random) - 2);
        for (int j = 0; j < e->n; j++)
            values[e->first + j] = value;
    }
}

/* Takes off the share of the second density that keeps the total 0; returns the sum of the sizes.
 */
static double balance(const Solution *s, double *masses) {
    size_t n = s->mesh.unknowns;
    double total = 0, size = 0;
    for (size_t j = 0; j < n; j++)
        total += masses[j];
    for (size_t j = 0; j < n; j++) {
        masses[j] -= total * s->masses[n + j];
        size += fabs(masses[j]);
    }
    return size;
}

bool doubts_find(Solution *s, double **masses, double *bound, Error *err) {
    size_t n = s->mesh.unknowns;
    double *columns = *masses = NEW(double, DOUBTS *n, err), size = 0;
    for (int c = 0; columns && c < DOUBTS; c++)
        fill_column(s, c, columns + c * n);
    if (!columns || !system_solve_roughly(&s->system, DOUBTS, columns, err))
        return false;
    for (int c = 0; c < DOUBTS; c++)
        size = greater(size, balance(s, columns + c * n) / 2);
    *bound = size <= s->problem.tol / 20 ? size : 0;
    if (*bound > 0) {
        free(columns);
        *masses = NULL;
    }
    return true;
}
