/* Vectors of doubles, for the files named *_simd.c alone (see isa.h). Vec takes + - * / and
 * comparisons, with scalars too. */
#ifndef GFUN_NUMERICS_SIMD_H
#define GFUN_NUMERICS_SIMD_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define SIMD_PASTE(name, isa) name##_##isa
#define SIMD_EXPAND(name, isa) SIMD_PASTE(name, isa)
#define SIMD_NAME(name) SIMD_EXPAND(name, SIMD_ISA)

#if defined(__AVX512F__)
#include <sleef.h>
#define LANES 8
#define vec_log(x) ((Vec)Sleef_logd8_u35avx512f(x))
#define vec_atan2(y, x) ((Vec)Sleef_atan2d8_u35avx512f(y, x))
#elif defined(__AVX2__)
#include <sleef.h>
#define LANES 4
#define vec_log(x) ((Vec)Sleef_logd4_u35avx2(x))
#define vec_atan2(y, x) ((Vec)Sleef_atan2d4_u35avx2(y, x))
#else
#define LANES 2
#endif

typedef double Vec __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));

#if LANES == 2
static inline Vec vec_log(Vec x) {
    return (Vec){log(x[0]), log(x[1])};
}

static inline Vec vec_atan2(Vec y, Vec x) {
    return (Vec){atan2(y[0], x[0]), atan2(y[1], x[1])};
}
#endif

static inline Vec vec_all(double x) {
    return x - (Vec){0};
}

static inline Vec vec_load(const double *from) {
    Vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

static inline void vec_store(double *to, Vec v) {
    memcpy(to, &v, sizeof v);
}

/* The first min(count, LANES) values; the other lanes repeat the first. */
static inline Vec vec_load_some(const double *from, size_t count) {
    if (count >= LANES)
        return vec_load(from);
#ifdef __AVX512F__
    return _mm512_mask_loadu_pd(vec_all(from[0]), (__mmask8)((1U << count) - 1), from);
#else
    Vec v = vec_all(from[0]);
    for (size_t k = 1; k < count; k++)
        v[k] = from[k];
    return v;
#endif
}

static inline void vec_store_some(double *to, Vec v, size_t count) {
    if (count >= LANES) {
        vec_store(to, v);
        return;
    }
#ifdef __AVX512F__
    _mm512_mask_storeu_pd(to, (__mmask8)((1U << count) - 1), v);
#else
    for (size_t k = 0; k < count; k++)
        to[k] = v[k];
#endif
}

/* Lane by lane, `where ? a : b`. */
static inline Vec vec_select(Mask where, Vec a, Vec b) {
    return (Vec)((where & (Mask)a) | (~where & (Mask)b));
}

/* log(1 + x), accurate for small x: the second term restores what the sum 1 + x rounded away. */
static inline Vec vec_log1p(Vec x) {
    Vec y = 1 + x;
    return vec_log(y) + vec_select((y < 2) & (y > 0.5), x - (y - 1), vec_all(0));
}

#endif
