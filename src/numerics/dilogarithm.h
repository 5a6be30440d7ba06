#ifndef GFUN_NUMERICS_DILOGARITHM_H
#define GFUN_NUMERICS_DILOGARITHM_H

#include "base/precise.h"

/* Re Li2(z), which is minus the integral of log|1 - s z| / s over [0, 1]. It grows like
 * log(z)^2 / 2, and is precise so that differences of such values keep their digits. */
Precise dilogarithm(Complex z);

#endif
