#include "numerics/circle.h"
#include "numerics/simd.h"

enum { COLUMNS_AT_ONCE = 4 };

typedef struct Pair {
    Vec re, im;
} Pair;

static inline Pair product(Pair a, Pair b) {
    return (Pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline Pair scaled(Pair a, Vec factor) {
    return (Pair){a.re * factor, a.im * factor};
}

static inline Pair conjugate(Pair a) {
    return (Pair){a.re, -a.im};
}

/* The variables of the series at a target z and at its mirror image z*, for the centre c:
 *
 *     v = scale / (z - c), or conj((z - c) / scale) inside the circle;   v* = scale / (z* - c). */
typedef struct Variables {
    Pair v, image, difference; /* v, v* and v - v* */
} Variables;

/* With d the depth of z and D = d + (z - c) conj(z) / r,
 *
 *     v* = scale conj(z) / (r D),   and outside the circle   v - v* = v d / D.
 *
 * Neither form suffers at the base, where z* is infinite, or at the capture circle, where z* = z.
 */
static inline void add_image(const CircleSource *source, Pair z, Pair apart, Vec depth, Mask inside,
                             Variables *at) {
    Pair scale = {vec_all(creal(source->scale)), vec_all(cimag(source->scale))};
    Pair unit = scaled(conjugate(z), vec_all(1 / source->capture_radius)), d = product(apart, unit);
    d.re += depth;
    Pair inverse = scaled(conjugate(d), 1 / (d.re * d.re + d.im * d.im));
    Pair outside = product(at->v, scaled(inverse, depth));
    at->image = product(product(scale, inverse), unit);
    at->difference = (Pair){vec_select(inside, at->v.re - at->image.re, outside.re),
                            vec_select(inside, at->v.im - at->image.im, outside.im)};
}

/* The potential of each mode at the targets from number i on. The mean acts as a point mass at the
 * centre, but is constant inside. The modes of degree k give the parts of (v^k - v*^k) / k, and
 *
 *     v^(k + 1) - v*^(k + 1) = v (v^k - v*^k) + (v - v*) v*^k. */
static inline void find_modes(const CircleSource *source, const Points *targets, size_t i,
                              Vec *modes) {
    size_t left = targets->count - i;
    Pair z = {vec_load_some(targets->x + i, left), vec_load_some(targets->y + i, left)};
    Pair offset = {vec_load_some(targets->dx + i, left), vec_load_some(targets->dy + i, left)};
    Pair apart = {(z.re - creal(source->centre)) + (offset.re - creal(source->rest)),
                  (z.im - cimag(source->centre)) + (offset.im - cimag(source->rest))};
    Pair scale = {vec_all(creal(source->scale)), vec_all(cimag(source->scale))};
    Vec depth = vec_load_some(targets->depth + i, left), zero = {0};
    Vec square = apart.re * apart.re + apart.im * apart.im, own = vec_all(norm2(source->scale));
    Mask inside = square < own;
    Vec greater_square = vec_select(inside, own, square);
    Pair v = scaled(product(scale, conjugate(apart)), 1 / greater_square);
    Variables at = {v, {zero, zero}, v};
    bool has_images = source->capture_radius < INFINITY;
    if (has_images)
        add_image(source, (Pair){z.re + offset.re, z.im + offset.im}, apart, depth, inside, &at);
    modes[0] =
        vec_half_log_ratio(depth * source->depth, has_images ? square : zero, greater_square);
    Pair term = at.difference, carried = at.difference;
    for (int k = 1; k < source->rule->order; k++) {
        double factor = 1.0 / k;
        modes[2 * k - 1] = term.re * factor;
        modes[2 * k] = term.im * (source->reflects ? factor : -factor);
        carried = product(carried, at.image);
        term = product(term, v);
        term = (Pair){term.re + carried.re, term.im + carried.im};
    }
}

/* Called with a constant width, which keeps the sums in registers. */
static inline __attribute__((always_inline)) void
sum_modes(int width, int n, const Vec *modes, const double *moments, int columns, Vec *sums) {
    for (int j = 0; j < width; j++)
        sums[j] = vec_all(0);
    for (int k = n - 1; k >= 0; k--)
        for (int j = 0; j < width; j++)
            sums[j] += modes[k] * moments[k * columns + j];
}

void SIMD_NAME(circle_potentials)(const CircleSource *source, const Points *targets, int columns,
                                  const double *moments, double *out, size_t stride) {
    int n = source->rule->n;
    for (size_t i = 0; i < targets->count; i += LANES) {
        Vec modes[MAX_NODES], sums[COLUMNS_AT_ONCE];
        find_modes(source, targets, i, modes);
        /* The last run of columns may overlap the one before. */
        for (int j = 0; columns >= COLUMNS_AT_ONCE && j < columns; j += COLUMNS_AT_ONCE) {
            int first = j + COLUMNS_AT_ONCE <= columns ? j : columns - COLUMNS_AT_ONCE;
            sum_modes(COLUMNS_AT_ONCE, n, modes, moments + first, columns, sums);
            for (int step = 0; step < COLUMNS_AT_ONCE; step++)
                vec_store_some(out + (first + step) * stride + i, sums[step], targets->count - i);
        }
        for (int j = 0; columns < COLUMNS_AT_ONCE && j < columns; j++) {
            sum_modes(1, n, modes, moments + j, columns, sums);
            vec_store_some(out + j * stride + i, sums[0], targets->count - i);
        }
    }
}
