/* 64-bit summaries that tell problems apart. Checkpoints hold them, so they must never change: they
 * are taken of what the user gave, as doubles, and never of what gfun makes of it. */
#ifndef GFUN_BASE_FINGERPRINT_H
#define GFUN_BASE_FINGERPRINT_H

#include "base/precise.h"

#include <stddef.h>
#include <stdint.h>

/* Each adds to a fingerprint; start from 0. */
uint64_t fingerprint_word(uint64_t print, uint64_t word);
uint64_t fingerprint_real(uint64_t print, double x);
uint64_t fingerprint_point(uint64_t print, Complex z);
uint64_t fingerprint_bytes(uint64_t print, const char *bytes, size_t size);

/* Of every bit of a computed point. This depends on the build, so it serves only as a hash within
 * one process. */
uint64_t fingerprint_precise(uint64_t print, PreciseComplex z);

/* Of a constructor's name and its arguments: `FINGERPRINT("disk", centre, radius)`. */
uint64_t fingerprint_call(const char *name, const Complex *arguments, size_t count);
#define FINGERPRINT(name, ...)                                                                     \
    fingerprint_call(name, (Complex[]){__VA_ARGS__},                                               \
                     sizeof((Complex[]){__VA_ARGS__}) / sizeof(Complex))

#endif
