/* The near field: a vector of targets against one source at a time. */
#include "numerics/fmm/kernels.h"
#include "numerics/simd.h"

#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED void add_term(bool logarithm, int columns, Vec dx, Vec dy, const double *q, Vec *sums) {
    Vec squared = dx * dx + dy * dy;
    Mask apart = squared > FMM_NEAREST * FMM_NEAREST;
    if (logarithm) {
        Vec value = (Vec)(apart & (Mask)vec_half_log(squared));
        for (int c = 0; c < columns; c++)
            sums[c] += q[c] * value;
        return;
    }
    Vec inverse = (Vec)(apart & (Mask)(1 / squared)), x = dx * inverse, y = dy * inverse;
    for (int c = 0; c < 2 * columns; c += 2) {
        sums[c] += q[c] * x + q[c + 1] * y;
        sums[c + 1] += q[c + 1] * x - q[c] * y;
    }
}

SPECIALISED void sum_pairs(bool logarithm, int columns, bool with_lo, const FmmBatch *batch,
                           const FmmBox *source, FmmRun *run) {
    const FmmTree *w = batch->fmm->sources, *z = batch->fmm->targets;
    int planes = logarithm ? columns : 2 * columns;
    size_t end = source->first + source->count;
    for (size_t i = 0; i < run->count; i += LANES) {
        size_t at = run->first + i, left = run->count - i;
        Vec x = vec_load_some(z->x + at, left), y = vec_load_some(z->y + at, left);
        Vec x_lo = with_lo ? vec_load_some(z->x_lo + at, left) : x;
        Vec y_lo = with_lo ? vec_load_some(z->y_lo + at, left) : y;
        Vec sums[2 * FMM_MAX_COLUMNS] = {0};
        for (size_t j = source->first; j < end; j++) {
            Vec dx = x - w->x[j], dy = y - w->y[j];
            if (with_lo) {
                dx += x_lo - w->x_lo[j];
                dy += y_lo - w->y_lo[j];
            }
            add_term(logarithm, columns, dx, dy, batch->charges + j * planes, sums);
        }
        for (int p = 0; p < planes; p++)
            vec_store(run->sums[p] + i, vec_load(run->sums[p] + i) + sums[p]);
    }
}

SPECIALISED void by_columns(bool logarithm, bool with_lo, const FmmBatch *batch,
                            const FmmBox *source, FmmRun *run) {
    if (batch->columns == 1)
        sum_pairs(logarithm, 1, with_lo, batch, source, run);
    else if (batch->columns == 2)
        sum_pairs(logarithm, 2, with_lo, batch, source, run);
    else if (batch->columns == 3)
        sum_pairs(logarithm, 3, with_lo, batch, source, run);
    else
        sum_pairs(logarithm, FMM_MAX_COLUMNS, with_lo, batch, source, run);
}

void SIMD_NAME(fmm_direct)(const FmmBatch *batch, const FmmBox *source, FmmRun *run) {
    bool with_lo = batch->fmm->sources->x_lo;
    if (batch->logarithm && with_lo)
        by_columns(true, true, batch, source, run);
    else if (batch->logarithm)
        by_columns(true, false, batch, source, run);
    else if (with_lo)
        by_columns(false, true, batch, source, run);
    else
        by_columns(false, false, batch, source, run);
}
