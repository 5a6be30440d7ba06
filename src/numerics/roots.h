/* Zeros of a real function of a curve's parameter. */
#ifndef GFUN_NUMERICS_ROOTS_H
#define GFUN_NUMERICS_ROOTS_H

#include "base/number.h"

typedef XReal RealFunction(const void *context, XReal t);
typedef void Visit(void *context, XReal t);

/* A zero between a and b, at which f has opposite signs. */
XReal roots_between(RealFunction *f, const void *context, XReal a, XReal b);

/* Finds zeros from samples fed in order of t: where the sign changes, and where |f| dips between
 * samples of one sign. A value within `noise` counts as zero, and a run of them as its two ends.
 * Fill in the first five fields and leave the rest zero. */
typedef struct RootScan {
    RealFunction *f;
    const void *of;
    Visit *visit;
    void *context;
    double noise;
    int seen;
    XReal t[2], value[2]; /* the last two samples, the latest first */
} RootScan;

void roots_feed(RootScan *scan, XReal t, XReal value);

#endif
