/* The paper's operators N and M are the imaginary and real parts of one Cauchy sum. With the nodes
 * eta_j, their steps dz_j, and n nodes on the curve of node i, let
 *
 *     K_ij = (A_i / A_j) dz_j / (pi (eta_j - eta_i)),
 *     (P x)_i = sum_j K_ij (x_j - x_i) + (2 / n) x'_i.
 *
 * The last term is the limit of the summand on the diagonal. Since N 1 = -1 and M 1 = 0, for real x
 *
 *     M x = Re P x,    (I - N) x = 2 x - Im P x.
 *
 * Subtracting x_i is what keeps the sums accurate at corners and between close curves. */
#include "bie/equation.h"

#include "bie/fourier.h"
#include "numerics/dense.h"
#include "numerics/gmres.h"
#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 64,          /* the columns of the matrix that one task fills */
    RESTART = 120,       /* of GMRES; an equation of the second kind seldom takes as many steps */
    MOST_DENSE = 6000,   /* nodes for an LU, whose matrix then takes 290 MB */
    LEAST_SHARED = 8000, /* nodes times columns, below which waking threads costs more than a sum */
};

/* The least residual that GMRES is asked for, some fifty roundings of a sum over the nodes. */
#define LEAST_RESIDUAL 1e-14

/* out_i = sum_j K_ij x_j, given the charges x_j dz_j / (pi A_j). */
static bool kernel_sum(const Equation *e, int columns, const Complex *charges, Complex *out,
                       Error *err) {
    size_t n = e->contour->count;
    int threads = n * columns < LEAST_SHARED ? 1 : e->threads;
    if (!fmm_cauchy(e->fmm, columns, charges, out, threads, err))
        return false;
    for (int c = 0; c < columns; c++)
        for (size_t i = 0; i < n; i++)
            out[c * n + i] *= -e->A[i];
    return true;
}

/* P (re + i im) without its last term, in memory to free. `im` may be NULL. */
static Complex *differences(const Equation *e, int columns, const double *re, const double *im,
                            Error *err) {
    size_t n = e->contour->count, size = n * columns;
    Complex *out = NEW(Complex, 2 * size, err);
    if (!out)
        return NULL;
    for (size_t c = 0; c < size; c += n)
        for (size_t j = 0; j < n; j++)
            out[size + c + j] = e->charge[j] * CMPLX(re[c + j], im ? im[c + j] : 0);
    if (!kernel_sum(e, columns, out + size, out, err)) {
        free(out);
        return NULL;
    }
    for (size_t c = 0; c < size; c += n)
        for (size_t i = 0; i < n; i++)
            out[c + i] -= e->row_sum[i] * CMPLX(re[c + i], im ? im[c + i] : 0);
    return out;
}

/* The whole of P (re + i im). On each curve the derivative is a circulant. */
static Complex *apply_P(const Equation *e, int columns, const double *re, const double *im,
                        Error *err) {
    size_t n = e->contour->count, size = n * columns;
    Complex *out = differences(e, columns, re, im, err);
    for (size_t c = 0; out && c < size; c += n)
        for (size_t k = 0; k < e->contour->curves.n; k++) {
            Curve curve = e->contour->curves.at[k];
            size_t first = c + curve.first;
            Complex *x = out + size;
            for (size_t j = 0; j < curve.n; j++)
                x[j] = CMPLX(re[first + j], im ? im[first + j] : 0);
            if (!fourier_differentiate(curve.n, x, err)) {
                free(out);
                return NULL;
            }
            for (size_t j = 0; j < curve.n; j++)
                out[first + j] += x[j] * (2.0 / (double)curve.n);
        }
    return out;
}

static bool apply_I_less_N(void *context, int columns, const double *x, double *out, Error *err) {
    const Equation *e = context;
    Complex *p = differences(e, columns, x, NULL, err);
    if (!p)
        return false;
    for (size_t i = 0; i < e->contour->count * columns; i++)
        out[i] = 2 * x[i] - cimag(p[i]);
    free(p);
    return true;
}

static bool fill_columns(void *context, size_t block, Error *err) {
    const Equation *e = context;
    size_t n = e->contour->count;
    const Complex *hi = e->contour->hi, *lo = e->contour->lo;
    (void)err;
    for (size_t j = block * BLOCK; j < n && j < (block + 1) * BLOCK; j++) {
        double *column = e->lu + j * n;
        for (size_t i = 0; i < n; i++) {
            Complex d = (hi[j] - hi[i]) + (lo[j] - lo[i]);
            column[i] = cross(e->A[i] * e->charge[j], d) / (norm2(d) + DBL_MIN);
        }
        column[j] = 2 + cimag(e->row_sum[j]);
    }
    return true;
}

/* An LU costs n^3 once, and GMRES n for each column. They are even at about n = 700 for one column,
 * which gives n^2 = 5e5 columns. */
static bool prefers_dense(const Equation *e) {
    double n = (double)e->contour->count;
    Error unused;
    return n <= MOST_DENSE && n * n <= 5e5 * (double)e->columns &&
           memory_admit(32 * n * n, "", &unused);
}

static bool factor(Equation *e, Error *err) {
    size_t n = e->contour->count;
    return (e->lu = NEW(double, n *n, err)) && (e->pivots = NEW(int, n, err)) &&
           parallel_for(e->threads, (n + BLOCK - 1) / BLOCK, fill_columns, e, err) &&
           dense_factor((int)n, e->lu, e->pivots, e->threads, err);
}

bool equation_prepare(Equation *e, Error *err) {
    size_t n = e->contour->count;
    FmmPoints nodes = contour_points(e->contour);
    if (!(e->charge = NEW(Complex, n, err)) || !(e->row_sum = NEW(Complex, n, err)) ||
        !(e->fmm = fmm_new(nodes, nodes, clamp(e->tol, 1e-15, 1e-6), e->threads, err)))
        return false;
    for (size_t j = 0; j < n; j++)
        e->charge[j] = e->contour->dz[j] / e->A[j] / PI;
    return kernel_sum(e, 1, e->charge, e->row_sum, err) && (!prefers_dense(e) || factor(e, err));
}

void equation_clear(Equation *equation) {
    fmm_free(equation->fmm);
    free(equation->charge);
    free(equation->row_sum);
    free(equation->lu);
    free(equation->pivots);
}

/* Overwrites b with the solution of (I - N) x = b. */
static bool invert(Equation *e, int columns, double *b, Error *err) {
    size_t n = e->contour->count;
    if (e->lu) {
        dense_solve((int)n, e->lu, e->pivots, false, columns, b);
        return true;
    }
    Gmres gmres = {n,       apply_I_less_N, NULL, e, greater(e->tol, LEAST_RESIDUAL),
                   RESTART, 4 * RESTART};
    double *x = NEW(double, n *columns, err);
    GmresResult *results = x ? NEW(GmresResult, columns, err) : NULL;
    bool ok = results && gmres_solve(&gmres, columns, b, x, results, err);
    for (int c = 0; ok && c < columns; c++)
        e->residual = greater(e->residual, results[c].residual);
    if (ok)
        memcpy(b, x, n * columns * sizeof *x);
    free(x);
    free(results);
    return ok;
}

/* nu = (M mu - (I - N) gamma) / 2 = Im P (gamma + i mu) / 2 - gamma, which is constant on each
 * curve but for the error of the rule. Its mean is taken by arc length, which gives little weight
 * to the nodes at a corner, the least accurate. The error of that mean is of the order of the
 * variance, which is recorded: it is large if the nodes have not resolved some place. */
static double mean_nu(Equation *e, Curve curve, const Complex *p, const double *gamma) {
    XReal sum = 0, squares = 0, length = 0;
    double middle = cimag(p[curve.first + curve.n / 2]) / 2 - gamma[curve.first + curve.n / 2];
    for (size_t j = curve.first; j < curve.first + curve.n; j++) {
        double step = modulus(e->contour->dz[j]), nu = cimag(p[j]) / 2 - gamma[j] - middle;
        sum += step * nu;
        squares += step * nu * nu;
        length += step;
    }
    e->nu_variance = greater(e->nu_variance, (squares - sum * sum / length) / length);
    return middle + sum / length;
}

/* (I - N) mu = -M gamma. */
bool equation_solve(Equation *e, int columns, const double *gamma, double *mu, double *nu,
                    Error *err) {
    const Contour *contour = e->contour;
    size_t n = contour->count, curves = contour->curves.n;
    Complex *p = apply_P(e, columns, gamma, NULL, err);
    if (!p)
        return false;
    for (size_t i = 0; i < n * columns; i++)
        mu[i] = -creal(p[i]);
    free(p);
    if (!invert(e, columns, mu, err) || !(p = apply_P(e, columns, gamma, mu, err)))
        return false;
    for (int c = 0; c < columns; c++)
        for (size_t k = 0; k < curves; k++)
            nu[c * curves + k] = mean_nu(e, contour->curves.at[k], p + c * n, gamma + c * n);
    free(p);
    return true;
}
