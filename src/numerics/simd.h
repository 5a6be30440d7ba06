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
#define vec_atan2(y, x) ((Vec)Sleef_atan2d8_u35avx512f(y, x))
#elif defined(__AVX2__)
#include <sleef.h>
#define LANES 4
#define vec_atan2(y, x) ((Vec)Sleef_atan2d4_u35avx2(y, x))
#else
#define LANES 2
#endif

typedef double Vec __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));

#if LANES == 2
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

/* log(above / below) / 2, for positive normal numbers, with one division. Let 2^e be the
 * power of 2 that their bit patterns put nearest to the quotient, and b = 2^e below. The result is
 *
 *     e log(2) / 2 + atanh s,   where s = (above - b) / (above + b),   |s| < 0.21.
 *
 * `above` is given as the sum `more` + `base`. If `base` is `below`, this is log(1 + more / below)
 * / 2, and it keeps its relative accuracy however small `more` is. */
static inline Vec vec_half_log_ratio(Vec more, Vec base, Vec below) {
    typedef uint64_t Bits __attribute__((vector_size(sizeof(Vec))));
    const uint64_t unit = UINT64_C(1) << 52, bias = 2048; /* of the exponent, to keep e positive */
    Vec above = more + base;
    Bits biased = ((Bits)above - (Bits)below + (bias * unit + unit / 2)) >> 52;
    Vec b = (Vec)((Bits)below + ((biased - bias) << 52));
    Vec e = (Vec)(biased | (Bits)vec_all(0x1p52)) - (0x1p52 + (double)bias);
    Vec s = (more + (base - b)) / (above + b), t = s * s, t2 = t * t, t4 = t2 * t2;
    Vec low = (1.0 / 3 + t * (1.0 / 5)) + t2 * (1.0 / 7 + t * (1.0 / 9));
    Vec middle = (1.0 / 11 + t * (1.0 / 13)) + t2 * (1.0 / 15 + t * (1.0 / 17));
    Vec high = 1.0 / 19 + t * (1.0 / 21);
    return e * (M_LN2 / 2) + (s + s * t * (low + t4 * (middle + t4 * high)));
}

/* log(x) / 2, for a positive normal x. A call to a library would spill every sum from its register.
 */
static inline Vec vec_half_log(Vec x) {
    return vec_half_log_ratio(x, vec_all(-0.0), vec_all(1));
}

#endif
