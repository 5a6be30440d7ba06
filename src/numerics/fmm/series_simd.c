/* The far field: forming, shifting and summing series. */
#include "numerics/fmm/kernels.h"
#include "numerics/simd.h"

enum { MAX_BLOCKS = FMM_MAX_TERMS / LANES, TILE = 4 };

typedef struct Pair {
    Vec re, im;
} Pair;

static inline Pair pair_all(Complex z) {
    return (Pair){vec_all(creal(z)), vec_all(cimag(z))};
}

static inline Pair pair_times(Pair a, Pair b) {
    return (Pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* a b + c */
static inline Pair pair_times_plus(Pair a, Pair b, Pair c) {
    return (Pair){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

static inline Pair pair_load(const double *re, int stride) {
    return (Pair){vec_load(re), vec_load(re + stride)};
}

static inline void pair_store(double *re, int stride, Pair z) {
    vec_store(re, z.re);
    vec_store(re + stride, z.im);
}

static inline int blocks_of(int terms) {
    return (terms + LANES - 1) / LANES;
}

/* factor u^k for k = 0, 1, ..., in `blocks` vectors. */
static inline void powers(Complex factor, Complex u, int blocks, Pair *out) {
    static const double bits[3][8] = {
        {0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}};
    Pair step = pair_all(u), power = pair_all(factor);
    for (int b = 0; 1 << b < LANES; b++) {
        Vec bit = vec_load(bits[b]);
        power = pair_times(power, (Pair){bit * step.re + (1 - bit), bit * step.im});
        step = pair_times(step, step);
    }
    for (int b = 0; b < blocks; b++) {
        out[b] = power;
        power = pair_times(power, step);
    }
}

/* `width` vectors of a shift's output, few enough to be summed in registers. */
static inline __attribute__((always_inline)) void shift_tile(int width, const double *matrix,
                                                             int stride, const double *scaled,
                                                             int in_terms, const Pair *betas,
                                                             double *out) {
    Pair sums[TILE] = {0};
    for (int k = 0; k < in_terms; k++, matrix += stride)
        for (int b = 0; b < width; b++) {
            Vec entry = vec_load(matrix + b * LANES);
            sums[b].re += entry * scaled[k];
            sums[b].im += entry * scaled[k + FMM_MAX_TERMS];
        }
    for (int b = 0; b < width; b++, out += LANES)
        pair_store(out, stride, pair_times_plus(sums[b], betas[b], pair_load(out, stride)));
}

static void shift_series(const FmmBatch *batch, const FmmShift *shift, const double *in,
                         double *out) {
    int n = batch->fmm->terms, in_terms = shift->in_terms;
    int in_blocks = blocks_of(in_terms), out_blocks = blocks_of(shift->out_terms);
    Pair alphas[MAX_BLOCKS], betas[MAX_BLOCKS];
    _Alignas(Vec) double scaled[2 * FMM_MAX_TERMS];
    powers(1, shift->alpha, in_blocks, alphas);
    powers(shift->factor, shift->beta, out_blocks, betas);
    for (int c = 0; c < batch->columns; c++, in += 2 * n, out += 2 * n) {
        for (int b = 0; b < in_blocks; b++)
            pair_store(scaled + b * LANES, FMM_MAX_TERMS,
                       pair_times(alphas[b], pair_load(in + b * LANES, n)));
        for (int b = 0, width; b < out_blocks; b += width) {
            const double *matrix = shift->matrix + b * LANES;
            int left = out_blocks - b;
            width = left <= TILE ? left : left < 2 * TILE - 1 ? TILE - 1 : TILE;
            if (width == 1)
                shift_tile(1, matrix, n, scaled, in_terms, betas + b, out + b * LANES);
            else if (width == 2)
                shift_tile(2, matrix, n, scaled, in_terms, betas + b, out + b * LANES);
            else if (width == 3)
                shift_tile(3, matrix, n, scaled, in_terms, betas + b, out + b * LANES);
            else
                shift_tile(TILE, matrix, n, scaled, in_terms, betas + b, out + b * LANES);
        }
    }
}

/* series += q_j values, in each column. */
static inline void add_source(const FmmBatch *batch, size_t j, const Pair *values, int blocks,
                              double *series) {
    int n = batch->fmm->terms, columns = batch->columns;
    bool real = batch->logarithm;
    const double *q = batch->charges + j * batch->planes;
    for (int c = 0; c < columns; c++, series += 2 * n) {
        Pair charge = pair_all(real ? q[c] : CMPLX(q[2 * c], q[2 * c + 1]));
        for (int b = 0; b < blocks; b++) {
            double *at = series + b * LANES;
            pair_store(at, n, pair_times_plus(charge, values[b], pair_load(at, n)));
        }
    }
}

static double inverse_radius(const FmmBox *box) {
    return box->radius > 0 ? 1 / box->radius : 0;
}

static void points_to_moments(const FmmBatch *batch, const FmmBox *source, double *moments) {
    int blocks = blocks_of(batch->fmm->terms);
    double scale = inverse_radius(source);
    Pair values[MAX_BLOCKS];
    for (size_t j = source->first; j < source->first + source->count; j++) {
        powers(1, scale * fmm_point_offset(batch->fmm->sources, j, source), blocks, values);
        add_source(batch, j, values, blocks, moments);
    }
}

/* With d = w - c, t = (z - c) / r and u = r / d,
 *   1 / (z - w) = -(1 / d) sum u^l t^l,   log|z - w| = log|d| - Re sum u^l t^l / l. */
static void points_to_local(const FmmBatch *batch, const FmmBox *source, const FmmBox *target,
                            int terms, double *local) {
    int blocks = blocks_of(terms);
    Pair values[MAX_BLOCKS] = {0};
    for (size_t j = source->first; j < source->first + source->count; j++) {
        Complex d = fmm_point_offset(batch->fmm->sources, j, target), inverse = conj(d) / norm2(d);
        powers(batch->logarithm ? 1 : -inverse, target->radius * inverse, blocks, values);
        if (batch->logarithm) {
            for (int b = 0; b < blocks; b++) {
                Vec weight = vec_load(batch->fmm->logarithm + b * LANES);
                values[b] = (Pair){weight * values[b].re, weight * values[b].im};
            }
            values[0].re[0] = log(norm2(d)) / 2;
        }
        add_source(batch, j, values, blocks, local);
    }
}

/* The targets from number i of a run on, less the centre of a box. */
static inline Pair target_offsets(const FmmTree *tree, const FmmRun *run, size_t i,
                                  const FmmBox *box) {
    size_t at = run->first + i, left = run->count - i;
    Pair z = {vec_load_some(tree->x + at, left) - creal(box->hi),
              vec_load_some(tree->y + at, left) - cimag(box->hi)};
    if (tree->x_lo) {
        z.re += vec_load_some(tree->x_lo + at, left) - creal(box->lo);
        z.im += vec_load_some(tree->y_lo + at, left) - cimag(box->lo);
    }
    return (Pair){z.re - creal(box->mid), z.im - cimag(box->mid)};
}

/* sum_k a_k u^k, with `terms` rounded up, as four independent Horner sums in u^4. */
static inline Pair polynomial(const double *a, int stride, int terms, Pair u) {
    Pair u2 = pair_times(u, u), u4 = pair_times(u2, u2), sums[4] = {0};
    for (int k = (terms - 1) / 4 * 4; k >= 0; k -= 4)
        for (int m = 0; m < 4; m++)
            sums[m] = pair_times_plus(sums[m], u4, pair_all(CMPLX(a[k + m], a[k + m + stride])));
    return pair_times_plus(pair_times_plus(sums[3], u, sums[2]), u2,
                           pair_times_plus(sums[1], u, sums[0]));
}

static inline void add_value(const FmmBatch *batch, FmmRun *run, size_t i, int column, Pair value) {
    double *re = run->sums[batch->logarithm ? column : 2 * column] + i;
    vec_store(re, vec_load(re) + value.re);
    if (!batch->logarithm) {
        double *im = run->sums[2 * column + 1] + i;
        vec_store(im, vec_load(im) + value.im);
    }
}

/* With d = z - c and u = r / d, the sums are
 *   (1 / d) sum a_k u^k   and   a_0 log|d| - Re sum a_k u^k / k. */
static void moments_to_points(const FmmBatch *batch, const FmmBox *source, const double *moments,
                              int terms, FmmRun *run) {
    int n = batch->fmm->terms;
    double weighted[2 * FMM_MAX_TERMS];
    for (int c = 0; c < batch->columns; c++, moments += 2 * n) {
        for (int k = 0; batch->logarithm && k < n; k += LANES) {
            Vec weight = vec_load(batch->fmm->logarithm + k);
            Pair a = pair_load(moments + k, n);
            pair_store(weighted + k, n, (Pair){weight * a.re, weight * a.im});
        }
        for (size_t i = 0; i < run->count; i += LANES) {
            Pair d = target_offsets(batch->fmm->targets, run, i, source);
            Vec squared = d.re * d.re + d.im * d.im, scale = 1 / squared;
            Pair inverse = {d.re * scale, -d.im * scale};
            Pair u = {source->radius * inverse.re, source->radius * inverse.im};
            Pair value = polynomial(batch->logarithm ? weighted : moments, n, terms, u);
            if (batch->logarithm)
                value.re += moments[0] * vec_half_log(squared);
            else
                value = pair_times(value, inverse);
            add_value(batch, run, i, c, value);
        }
    }
}

static void local_to_points(const FmmBatch *batch, const FmmBox *target, const double *local,
                            FmmRun *run) {
    int n = batch->fmm->terms;
    double scale = inverse_radius(target);
    for (size_t i = 0; i < run->count; i += LANES) {
        Pair d = target_offsets(batch->fmm->targets, run, i, target);
        Pair u = {scale * d.re, scale * d.im};
        for (int c = 0; c < batch->columns; c++)
            add_value(batch, run, i, c, polynomial(local + 2 * n * c, n, n, u));
    }
}

const FmmSeriesKernels SIMD_NAME(fmm_series) = {shift_series, points_to_moments, points_to_local,
                                                moments_to_points, local_to_points};
