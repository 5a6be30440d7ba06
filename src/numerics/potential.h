/* Vector kernels for logarithmic potentials. Each writes one column for each node of a source,
 * `stride` apart, and one row for each target. */
#ifndef GFUN_NUMERICS_POTENTIAL_H
#define GFUN_NUMERICS_POTENTIAL_H

#include "numerics/rule.h"

#include <stddef.h>

/* Point k lies at (x + dx) + i (y + dy): an anchor, and an offset that may be far below the
 * anchor's rounding. `depth` is (r^2 - |z|^2) / r in a disk of radius r. */
typedef struct Points {
    size_t count;
    double *x, *y, *dx, *dy, *depth;
    struct PointDetail *details; /* the caller's */
} Points;

/* The near kernels take up to this many targets, in columns this far apart. They may read and
 * write all of them. */
enum { BATCH = 32 };

typedef struct Potentials {
    /* Point masses, sources first to first + n - 1. With D = depth(z) depth(w) / |z - w|^2 the
     * kernel is log(1 + D) / 2 in a disk, which is its Green function, and log(D) / 2 otherwise.
     * Returns whether a target is a source itself; that entry is infinite. */
    bool (*far)(bool disk, const Points *targets, const Points *sources, size_t first, int n,
                double *out, size_t stride);

    /* out = the sum of n packed columns, of up to BATCH rows, each times its weight. */
    void (*combine)(int count, int n, const double *columns, const double *weights, double *out);

    /* The potential, the integral of log|z - w|, of each node's unit density on the unit circle or
     * on [-1, 1], given v = 1 / w(z), of modulus at most 1, and the potential `mean` of the
     * equilibrium density. */
    void (*series)(const Rule *rule, int count, const double *v_re, const double *v_im,
                   const double *mean, double *out);

    /* The same for a panel on which s = u^power and u = (1 + x) / 2. Given for each target one root
     * u0 of u^power = s0, and in `out` the values |(z - w) / (s - s0)|^2 at the nodes. The roots
     * within the Bernstein ellipse of this semi-axis are integrated exactly. Where u0 is NaN, `out`
     * is taken to hold |z - w|^2 itself. */
    void (*panel)(const Rule *rule, int power, double semi_axis, int count, const double *u_re,
                  const double *u_im, double *out);
} Potentials;

enum { MAX_POWER = 8, MAX_PANEL_ORDER = 32 };

const Potentials *potentials(void);

#endif
