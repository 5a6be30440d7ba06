#include "numerics/interpolative.h"

#include "numerics/isa.h"

#include <cblas.h>
#include <stdlib.h>

ISA_DECLARE(PivotedQr, pivoted_qr);

/* From A P = Q [R11 R12], T = R11^-1 R12. */
bool interpolation_find(Interpolation *out, size_t rows, int columns, double *matrix,
                        double threshold, Arena *arena, Error *err) {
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
