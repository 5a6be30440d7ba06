#include "layer/system/constants.h"

#include "numerics/dense.h"

#include <cblas.h>

static bool acts_on(const Constants *constants, int k, int label) {
    return constants->labels[k] == EVERY_LABEL || constants->labels[k] == label;
}

void constants_columns(const Constants *constants, double *out) {
    const Mesh *mesh = constants->mesh;
    for (int k = 0; k < constants->count; k++)
        for (size_t at = 0; at < mesh->elements.n; at++) {
            const Element *e = &mesh->elements.at[at];
            for (int j = 0; j < e->grid.n; j++)
                out[k * mesh->unknowns + e->grid.first + j] = acts_on(constants, k, e->site.label);
        }
}

/* Entry k of B^T m. */
static double total_mass(const Constants *constants, int k, const double *masses) {
    Precise total = precise(0);
    for (size_t at = 0; at < constants->mesh->elements.n; at++) {
        const Element *e = &constants->mesh->elements.at[at];
        if (acts_on(constants, k, e->site.label))
            precise_accumulate(&total, masses_sum(e->grid.n, masses + e->grid.first));
    }
    return total.value;
}

bool constants_factor(Constants *constants, const double *unit_masses, Arena *arena, Error *err) {
    int count = constants->count;
    if (count == 0)
        return true;
    constants->unit_masses = unit_masses;
    constants->lu = TAKE(arena, double, (size_t)count *count, err);
    constants->pivots = TAKE(arena, int, count, err);
    if (!constants->lu || !constants->pivots)
        return false;
    for (int j = 0; j < count; j++)
        for (int k = 0; k < count; k++)
            constants->lu[j * count + k] =
                total_mass(constants, k, unit_masses + j * constants->mesh->unknowns);
    return dense_factor(count, constants->lu, constants->pivots, 1, err);
}

void constants_impose(const Constants *constants, const double *totals, double *masses, double *c) {
    int count = constants->count, n = (int)constants->mesh->unknowns;
    if (count == 0)
        return;
    for (int k = 0; k < count; k++)
        c[k] = total_mass(constants, k, masses) - (totals ? totals[k] : 0);
    dense_solve(count, constants->lu, constants->pivots, false, 1, c);
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, -1, constants->unit_masses, n, c, 1, 1,
                masses, 1);
}

double constants_at(const Constants *constants, const double *c, int label) {
    double sum = 0;
    for (int k = 0; k < constants->count; k++)
        sum += acts_on(constants, k, label) ? c[k] : 0;
    return sum;
}
