#include "base/fingerprint.h"

#include <string.h>

/* The output function of SplitMix64.  Checkpoints hold its results, so it must not change. */
uint64_t fingerprint_word(uint64_t print, uint64_t word) {
    uint64_t z = (print ^ word) + 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

uint64_t fingerprint_real(uint64_t print, double x) {
    uint64_t bits;
    x += 0.0; /* -0 and 0 are one number */
    memcpy(&bits, &x, sizeof bits);
    return fingerprint_word(print, bits);
}

uint64_t fingerprint_bytes(uint64_t print, const char *bytes, size_t size) {
    for (size_t k = 0; k < size; k++)
        print = fingerprint_word(print, (unsigned char)bytes[k]);
    return print;
}

uint64_t fingerprint_point(uint64_t print, Complex z) {
    return fingerprint_real(fingerprint_real(print, creal(z)), cimag(z));
}

uint64_t fingerprint_precise(uint64_t print, PreciseComplex z) {
    Complex high = z.value, low = (z.value - high) + z.rest;
    return fingerprint_point(fingerprint_point(print, high), low);
}

uint64_t fingerprint_call(const char *name, const Complex *arguments, size_t count) {
    uint64_t print = fingerprint_bytes(0, name, strlen(name));
    for (size_t k = 0; k < count; k++)
        print = fingerprint_point(print, arguments[k]);
    return print;
}
