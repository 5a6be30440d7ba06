/* Section 2 of Green and Nasser: u = Re F, where F = c + (z - alpha) f - sum_j a_j
 * log(z - alpha_j). Here f is analytic, alpha_j lies in hole j, and the real constants c and a_j
 * come from one integral equation for each hole and one for the data. */
#include "bie/dirichlet.h"

#include "bie/equation.h"
#include "numerics/dense.h"

#include <stdlib.h>

/* Right-hand sides are solved in batches, which share the work of each multipole sum. Little more
 * is gained past 64, and the limit on nodes times columns keeps the Krylov vectors to 200 MB. */
enum { MOST_BATCH = 64, MOST_BATCH_VALUES = 200000 };

/* gamma_j = log|eta - alpha_j|, less its value at alpha, so that u(alpha) = c. The data comes after
 * the last of them. */
static void fill_gamma(const Dirichlet *p, size_t j, double *gamma) {
    double at_alpha = j < p->holes ? norm2(p->alpha - p->poles[j]) : 0;
    for (size_t i = 0; i < p->contour->count; i++)
        gamma[i] = j < p->holes
                       ? log(norm2(contour_from(p->contour, i, p->poles[j])) / at_alpha) / 2
                       : p->gamma[i];
}

/* The constants nu_kj of all m + 1 right-hand sides, a few at a time to bound the memory. */
static bool find_constants(const Dirichlet *p, Equation *equation, double *nu, Arena *arena,
                           Error *err) {
    size_t n = p->contour->count, size = p->holes + 1;
    size_t batch = (size_t)clamp(MOST_BATCH_VALUES / (double)n, 1, MOST_BATCH);
    batch -= batch > 4 ? batch % 4 : 0; /* the multipole sums take four at a time */
    double *gamma = TAKE(arena, double, 2 * n * batch, err);
    for (size_t first = 0; gamma && first < size; first += batch) {
        size_t count = size - first < batch ? size - first : batch;
        for (size_t c = 0; c < count; c++)
            fill_gamma(p, first + c, gamma + c * n);
        if (!equation_solve(equation, (int)count, gamma, gamma + n * batch, nu + first * size, err))
            return false;
    }
    return gamma != NULL;
}

/* On each curve k, sum_j a_j nu_kj + c = -nu_k0. */
static bool solve_for_c(double *nu, int size, double *c, Arena *arena, Error *err) {
    double *b = TAKE(arena, double, size, err), *last = nu + (size_t)size * (size - 1);
    int *pivots = b ? TAKE(arena, int, size, err) : NULL;
    for (int k = 0; pivots && k < size; k++) {
        b[k] = -last[k];
        last[k] = 1;
    }
    if (!pivots || !dense_factor(size, nu, pivots, 1, err))
        return false;
    dense_solve(size, nu, pivots, false, 1, b);
    *c = b[size - 1];
    return true;
}

bool dirichlet_value(const Dirichlet *p, double *value, double *residual, Error *err) {
    size_t n = p->contour->count, size = p->holes + 1;
    if (!memory_admit(8.0 * (double)(size * size), "the system of the holes' constants", err))
        return false;
    Arena arena = {0};
    Complex *A = TAKE(&arena, Complex, n, err);
    double *nu = A ? TAKE(&arena, double, (size * size), err) : NULL;
    for (size_t i = 0; nu && i < n; i++)
        A[i] = contour_from(p->contour, i, p->alpha);
    Equation equation = {p->contour, A, p->tol, p->threads, .columns = size};
    bool ok = nu && equation_prepare(&equation, err) &&
              find_constants(p, &equation, nu, &arena, err) &&
              solve_for_c(nu, (int)size, value, &arena, err);
    *residual = equation.residual + equation.nu_variance;
    equation_clear(&equation);
    arena_clear(&arena);
    return ok;
}
