#include "numerics/interpolative.h"

#include "numerics/isa.h"

#include <cblas.h>
#include <lapack.h>
#include <stdlib.h>
#include <string.h>

ISA_DECLARE(PivotedQr, pivoted_qr);

/* Gram-Schmidt passes over the whole matrix at each step, which is slow if that is larger than this
 * many numbers, and so is not in the cache. */
enum { CACHED_ENTRIES = 150000, BLOCK = 32 };

/* A = Q R has the same dependences among its columns as R. So this puts the square R in the place
 * of a tall matrix, by LAPACK's blocked QR, and sets *rows. */
static bool make_square(size_t *rows, int columns, double *matrix, Error *err) {
    int m = (int)*rows, stride = (int)interpolation_stride(*rows), block = BLOCK, info;
    double *work = NEW(double, 2 * (size_t)BLOCK * columns, err);
    if (!work)
        return false;
    LAPACK_dgeqrt(&m, &columns, &block, matrix, &stride, work, &block,
                  work + (size_t)BLOCK * columns, &info);
    free(work);
    *rows = columns;
    size_t narrow = interpolation_stride(*rows);
    for (size_t j = 0; j < (size_t)columns; j++) {
        memmove(matrix + j * narrow, matrix + j * stride, (j + 1) * sizeof *matrix);
        memset(matrix + j * narrow + j + 1, 0, (narrow - j - 1) * sizeof *matrix);
    }
    return true;
}

/* From A P = Q [R11 R12], T = R11^-1 R12. */
bool interpolation_find(Interpolation *out, size_t rows, int columns, double *matrix,
                        double threshold, Arena *arena, Error *err) {
    bool is_tall =
        rows > 2 * (size_t)columns && rows * columns > CACHED_ENTRIES && columns > 2 * BLOCK;
    if (is_tall && !make_square(&rows, columns, matrix, err))
        return false;
    size_t most_rank = rows < (size_t)columns ? rows : (size_t)columns;
    double *r = NEW(double, (most_rank + 1) * columns, err);
    int *order = TAKE(arena, int, columns, err), rank = 0;
    if (r && order)
        rank = ISA_PICK(pivoted_qr)(interpolation_stride(rows), columns, (int)most_rank, matrix,
                                    threshold, order, r, r + most_rank * columns);
    int rest = columns - rank;
    *out = (Interpolation){columns, rank, order, TAKE(arena, double, (size_t)rank *rest, err)};
    bool ok = r && order && out->weights;
    for (int j = 0; ok && j < columns; j++) {
        double *column = j < rank ? matrix + (size_t)j * rank /* R11 takes the matrix's place */
                                  : out->weights + (size_t)(j - rank) * rank;
        for (int k = 0; k < rank; k++)
            column[k] = r[(size_t)k * columns + order[j]];
    }
    if (ok && rank > 0 && rest > 0)
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, rank, rest, 1,
                    matrix, rank, out->weights, rank);
    free(r);
    return ok;
}
