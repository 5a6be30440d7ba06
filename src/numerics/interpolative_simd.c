/* Modified Gram-Schmidt with column pivoting. LAPACK's dgeqp3 cannot stop at a threshold, and on
 * matrices that fit in the cache it takes several times as long. */
#include "numerics/interpolative.h"
#include "numerics/simd.h"

/* So many columns are treated side by side, to keep the processor's pipelines full. */
enum { ABREAST = 4 };

static double sum_of_lanes(Vec v) {
    double sum = 0;
    for (int k = 0; k < LANES; k++)
        sum += v[k];
    return sum;
}

static double squared_norm(size_t stride, const double *column) {
    Vec sum = {0};
    for (size_t i = 0; i < stride; i += LANES)
        sum += vec_load(column + i) * vec_load(column + i);
    return sum_of_lanes(sum);
}

/* Takes the part along the unit vector q out of `count` columns. Sets the lengths of those parts
 * in r, and the squared norms of what is left. */
static inline void project_out(size_t stride, const double *q, double *matrix, const int *columns,
                               int count, double *r, double *norms) {
    Vec sums[ABREAST] = {0}, squares[ABREAST] = {0};
    double *column[ABREAST], along[ABREAST];
    for (int c = 0; c < count; c++)
        column[c] = matrix + columns[c] * stride;
    for (size_t i = 0; i < stride; i += LANES)
        for (int c = 0; c < count; c++)
            sums[c] += vec_load(q + i) * vec_load(column[c] + i);
    for (int c = 0; c < count; c++)
        r[columns[c]] = along[c] = sum_of_lanes(sums[c]);
    for (size_t i = 0; i < stride; i += LANES) {
        Vec direction = vec_load(q + i);
        for (int c = 0; c < count; c++) {
            Vec left = vec_load(column[c] + i) - along[c] * direction;
            vec_store(column[c] + i, left);
            squares[c] += left * left;
        }
    }
    for (int c = 0; c < count; c++)
        norms[columns[c]] = sum_of_lanes(squares[c]);
}

static void swap(int *a, int *b) {
    int first = *a;
    *a = *b;
    *b = first;
}

/* The columns order[rank .. open) are still open; those after them are matched already. */
PivotedQr SIMD_NAME(pivoted_qr);
int SIMD_NAME(pivoted_qr)(size_t stride, int columns, int most_rank, double *matrix,
                          double threshold, int *order, double *r, double *norms) {
    int rank = 0, open = columns;
    for (int j = 0; j < columns; j++) {
        order[j] = j;
        norms[j] = squared_norm(stride, matrix + j * stride);
    }
    for (; rank < most_rank; rank++, r += columns) {
        for (int j = open - 1; j >= rank; j--)
            if (!(norms[order[j]] > threshold * threshold))
                swap(&order[j], &order[--open]);
        if (open == rank)
            break;
        for (int j = rank + 1; j < open; j++)
            if (norms[order[j]] > norms[order[rank]])
                swap(&order[j], &order[rank]);
        double *q = matrix + order[rank] * stride, length = sqrt(norms[order[rank]]);
        for (size_t i = 0; i < stride; i += LANES)
            vec_store(q + i, vec_load(q + i) * (1 / length));
        r[order[rank]] = length;
        int j = rank + 1;
        for (; j + ABREAST <= open; j += ABREAST)
            project_out(stride, q, matrix, order + j, ABREAST, r, norms);
        for (; j < open; j++)
            project_out(stride, q, matrix, order + j, 1, r, norms);
    }
    return rank;
}
