/* The kernel K(z, w) of the single layer: the potential at z of a unit mass at w.
 *
 * In the capture disk |z| < r it is Green's function. With z* = r^2 / conj(z) the mirror image of z
 * and d(z) = (r^2 - |z|^2) / r the depth of z,
 *
 *     K = log|z* - w| - log|z - w| - log|z* / r| = log(1 + d(z) d(w) / |z - w|^2) / 2.
 *
 * In the plane it is the logarithmic kernel, with a reference length L:
 *
 *     K = log L - log|z - w| = log(d(z) d(w) / |z - w|^2) / 2,   where d = L everywhere.
 *
 * That is positive definite on a set whose capacity is below L. The first form of each is used for
 * exact integrals and for multipole sums, and the second for point masses. */
#ifndef GFUN_LAYER_KERNEL_KERNEL_H
#define GFUN_LAYER_KERNEL_KERNEL_H

#include "layer/kernel/points.h"

typedef enum KernelKind { KERNEL_DISK, KERNEL_PLANE } KernelKind;

typedef struct Kernel {
    KernelKind kind;
    double length; /* r in the disk; L in the plane, or 0 until kernel_choose_length has set it */
} Kernel;

static inline Kernel kernel_disk(double r) {
    return (Kernel){KERNEL_DISK, r};
}

static inline Kernel kernel_plane(double length) {
    return (Kernel){KERNEL_PLANE, length};
}

/* Whether the kernel has the term log|z* - w|, and so vanishes on the capture circle. */
static inline bool kernel_has_images(const Kernel *kernel) {
    return kernel->kind == KERNEL_DISK;
}

/* The anchor at origin + local. The sum is not rounded, so a small `local` keeps its digits. */
Anchor kernel_anchor(const Kernel *kernel, XComplex origin, PreciseComplex local);

/* The depth of the point at an offset from an anchor. It is positive. */
double kernel_depth(const Kernel *kernel, const Anchor *anchor, Complex offset);

/* Sets point k of a list to z, as a target of the potential. */
void kernel_set_target(const Kernel *kernel, Points *points, size_t k, PreciseComplex z);

/* Gives a plane kernel without a length one that suits these nodes, and sets their depths. */
void kernel_choose_length(Kernel *kernel, Points *nodes);

/* K between point masses, with a column for each source. Where a target is a source itself, the
 * term log|z - w| is left out, as multipole sums leave it; the rest of K is log d(z) there. */
void kernel_between_points(const Kernel *kernel, const Points *targets, const Points *sources,
                           double *out, size_t stride);

/* z* - z at point k, for a kernel with images. */
Complex kernel_to_image(const Kernel *kernel, const Points *points, size_t k);

/* The term of K that does not depend on w, at point k: -log|z* / r|, or log L. */
double kernel_constant_term(const Kernel *kernel, const Points *points, size_t k);

/* K(z, 0) at point k: log(r / |z|), or log(L / |z|). */
double kernel_from_base(const Kernel *kernel, const Points *points, size_t k);

#endif
