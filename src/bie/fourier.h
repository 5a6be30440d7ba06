/* Discrete Fourier transforms, through FFTW. Safe from any thread. */
#ifndef GFUN_BIE_FOURIER_H
#define GFUN_BIE_FOURIER_H

#include "base/error.h"
#include "base/number.h"

#include <stddef.h>

/* Replaces x by the c with x_j = sum_k c_k exp(2 pi i j k / n). */
bool fourier_analyse(size_t n, Complex *x, Error *err);

/* Replaces the values at t = 2 pi j / n by the derivative of their interpolant. */
bool fourier_differentiate(size_t n, Complex *x, Error *err);

#endif
