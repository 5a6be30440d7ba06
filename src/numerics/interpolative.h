/* The interpolative decomposition of a matrix: a few of its columns, the skeleton, and a matrix T
 * that gives each of the rest as a combination of those,
 *
 *     A[:, rest] = A[:, skeleton] T,   up to a threshold.
 *
 * See Cheng, Gimbutas, Martinsson and Rokhlin, "On the compression of low rank matrices". */
#ifndef GFUN_NUMERICS_INTERPOLATIVE_H
#define GFUN_NUMERICS_INTERPOLATIVE_H

#include "base/memory.h"

typedef struct Interpolation {
    int size, rank;  /* the numbers of all columns, and of those in the skeleton */
    int *order;      /* the columns: those of the skeleton first, and then the rest */
    double *weights; /* T, which is rank x (size - rank) */
} Interpolation;

/* The columns of a matrix that is to be decomposed lie this far apart, with zeros in between. */
static inline size_t interpolation_stride(size_t rows) {
    const size_t widest_vector = 8;
    return (rows + widest_vector - 1) / widest_vector * widest_vector;
}

/* Each column that is left out is matched within `threshold`, in the 2-norm. The matrix is
 * destroyed. The result goes in `arena`. */
bool interpolation_find(Interpolation *out, size_t rows, int columns, double *matrix,
                        double threshold, Arena *arena, Error *err);

/* For interpolative_simd.c: the QR factorisation with column pivoting, stopped at the threshold.
 * It returns the rank, and sets `order` and R[k, j] = r[k columns + order[j]]. `norms` is
 * room for one number a column, and `r` must be zero. */
typedef int PivotedQr(size_t stride, int columns, int most_rank, double *matrix, double threshold,
                      int *order, double *r, double *norms);

#endif
