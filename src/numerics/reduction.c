#include "numerics/reduction.h"

#include "numerics/dense.h"

#include <cblas.h>
#include <lapack.h>

/* A matrix within a larger one. */
typedef struct View {
    double *at;
    int rows, columns, stride;
} View;

/* c -= a b, or c -= a^t b. */
static void subtract_product(View c, View a, bool transposed, View b) {
    CBLAS_TRANSPOSE form = transposed ? CblasTrans : CblasNoTrans;
    if (c.rows == 0 || c.columns == 0 || b.rows == 0)
        return;
    if (c.columns > 2)
        cblas_dgemm(CblasColMajor, form, CblasNoTrans, c.rows, c.columns, b.rows, -1, a.at,
                    a.stride, b.at, b.stride, 1, c.at, c.stride);
    else /* dgemm would first copy all of `a` */
        for (size_t j = 0; j < (size_t)c.columns; j++)
            cblas_dgemv(CblasColMajor, form, a.rows, a.columns, -1, a.at, a.stride,
                        b.at + j * b.stride, 1, 1, c.at + j * c.stride, 1);
}

static View packed(double *at, int rows, int columns) {
    return (View){at, rows, columns, rows};
}

/* Copies the entries of `block` in some of its rows and columns. */
static View gathered(View out, const double *block, int size, const int *rows, const int *columns) {
    for (size_t j = 0; j < (size_t)out.columns; j++)
        for (int i = 0; i < out.rows; i++)
            out.at[j * out.stride + i] = block[(size_t)columns[j] * size + rows[i]];
    return out;
}

static View weights_of(const Reduction *r) {
    return packed(r->skeleton.weights, r->skeleton.rank, r->skeleton.size - r->skeleton.rank);
}

bool reduction_factor(Reduction *r, double *block, double *reduced, Arena *arena, Error *err) {
    int size = r->skeleton.size, rank = r->skeleton.rank, rest = size - rank;
    const int *in_s = r->skeleton.order, *in_e = in_s + rank;
    r->coupling = TAKE(arena, double, (size_t)rank *rest, err);
    r->response = TAKE(arena, double, (size_t)rank *rest, err);
    r->lu = TAKE(arena, double, (size_t)rest *rest, err);
    r->pivots = TAKE(arena, int, rest, err);
    if (!r->coupling || !r->response || !r->lu || !r->pivots)
        return false;
    View t = weights_of(r);
    View ss = gathered(packed(reduced, rank, rank), block, size, in_s, in_s);
    View se = gathered(packed(r->coupling, rank, rest), block, size, in_s, in_e);
    View es = gathered(packed(r->response, rest, rank), block, size, in_e, in_s);
    View ee = gathered(packed(r->lu, rest, rest), block, size, in_e, in_e);
    subtract_product(se, ss, false, t);
    subtract_product(ee, es, false, t);
    subtract_product(ee, t, true, se);
    subtract_product(es, t, true, ss);
    if (!dense_factor(rest, r->lu, r->pivots, 1, err))
        return false;
    dense_solve(rest, r->lu, r->pivots, false, rank, r->response);
    subtract_product(ss, se, false, es);
    return true;
}

/* y = C^-1 (f_E - T^t f_S) stays at E, and f_S - B y at S. */
void reduction_forward(const Reduction *r, int columns, double *values) {
    int size = r->skeleton.size, rank = r->skeleton.rank, rest = size - rank, info;
    View at_s = {values, rank, columns, size}, at_e = {values + rank, rest, columns, size};
    if (rest == 0)
        return;
    subtract_product(at_e, weights_of(r), true, at_s);
    LAPACK_dgetrs("N", &rest, &columns, r->lu, &rest, r->pivots, at_e.at, &size, &info);
    subtract_product(at_s, packed(r->coupling, rank, rest), false, at_e);
}

/* x_E = y - C^-1 B' x', and x_S = x' - T x_E. */
void reduction_backward(const Reduction *r, int columns, double *values) {
    int size = r->skeleton.size, rank = r->skeleton.rank, rest = size - rank;
    View at_s = {values, rank, columns, size}, at_e = {values + rank, rest, columns, size};
    subtract_product(at_e, packed(r->response, rest, rank), false, at_s);
    subtract_product(at_s, weights_of(r), false, at_e);
}
