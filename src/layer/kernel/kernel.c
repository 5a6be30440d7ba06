#include "layer/kernel/kernel.h"

/* The mirror image of the base is at infinity. No image is put farther away than this many radii,
 * where it acts as one at infinity does and its square cannot overflow. */
static const double FARTHEST_IMAGE = 1e30;

/* The base itself is taken this far from 0, which is nearer than any boundary may come. */
static const double BESIDE_BASE = 1e-100;

/* At a tangency, rounding may put a point just outside the circle. It then gets this depth, as a
 * share of the length at hand. */
static const double LEAST_DEPTH = 1e-30;

/* L over the extent of the nodes. The capacity of a set is below its extent, so any factor above 1
 * would do; this one keeps K above log 4, clear of the scale at which the system is singular. */
static const double LENGTH_OVER_EXTENT = 8;

/* d(z) = (r^2 - |z|^2) / r, in which all but a few digits cancel next to the circle. */
static double depth_at(const Kernel *kernel, PreciseComplex z) {
    double r = kernel->length;
    return kernel->kind == KERNEL_DISK ? -precise_rounded(cprecise_power(z, r)) / r : r;
}

Anchor kernel_anchor(const Kernel *kernel, XComplex origin, PreciseComplex local) {
    PreciseComplex sum = cprecise_add(cprecise(origin), local);
    Complex z = cprecise_rounded(sum);
    PreciseComplex rest = cprecise_add(cprecise_sub(cprecise(origin), cprecise(z)), local);
    return (Anchor){z, cprecise_rounded(rest), depth_at(kernel, sum)};
}

/* d(a + v) = d(a) - (2 a.v + |v|^2) / r, which keeps its digits next to the circle. */
double kernel_depth(const Kernel *kernel, const Anchor *anchor, Complex offset) {
    if (kernel->kind == KERNEL_PLANE)
        return kernel->length;
    double depth = anchor->depth - (2 * dot(anchor->z, offset) + norm2(offset)) / kernel->length;
    return greater(depth, LEAST_DEPTH * modulus(offset));
}

void kernel_set_target(const Kernel *kernel, Points *points, size_t k, PreciseComplex z) {
    Anchor at = kernel_anchor(kernel, 0, z);
    points_set(points, k, at.z, (PointDetail){.rest = at.rest},
               greater(at.depth, LEAST_DEPTH * kernel->length));
}

void kernel_choose_length(Kernel *kernel, Points *nodes) {
    if (kernel->length > 0 || nodes->count == 0)
        return;
    Anchor first = {points_anchor(nodes, 0), nodes->details[0].rest, 0};
    for (size_t k = 0; k < nodes->count; k++)
        kernel->length =
            greater(kernel->length, LENGTH_OVER_EXTENT * modulus(points_from(nodes, k, &first)));
    for (size_t k = 0; k < nodes->count; k++)
        nodes->depth[k] = kernel->length;
}

void kernel_between_points(const Kernel *kernel, const Points *targets, const Points *sources,
                           double *out, size_t stride) {
    bool coincide = potentials()->far(kernel_has_images(kernel), targets, sources, 0,
                                      (int)sources->count, out, stride);
    for (size_t j = 0; coincide && j < sources->count; j++)
        for (size_t i = 0; i < targets->count; i++)
            if (!isfinite(out[j * stride + i]))
                out[j * stride + i] = log(targets->depth[i]);
}

static Complex nonzero_position(const Points *points, size_t k) {
    Complex z = points_position(points, k);
    return norm2(z) > BESIDE_BASE * BESIDE_BASE ? z : BESIDE_BASE;
}

/* z* - z = z d(z) r / |z|^2, in which nothing cancels. */
Complex kernel_to_image(const Kernel *kernel, const Points *points, size_t k) {
    Complex z = nonzero_position(points, k);
    double r = kernel->length;
    if (norm2(z) * FARTHEST_IMAGE * FARTHEST_IMAGE < r * r)
        return z / modulus(z) * FARTHEST_IMAGE * r;
    return z * (points->depth[k] * r / norm2(z));
}

/* |z* / r| = r / |z|. */
double kernel_constant_term(const Kernel *kernel, const Points *points, size_t k) {
    if (kernel->kind == KERNEL_PLANE)
        return log(kernel->length);
    return -lesser(kernel_from_base(kernel, points, k), log(FARTHEST_IMAGE));
}

/* Near the circle, log(r / |z|) = -log(1 - d(z) / r) / 2 keeps the digits of a small depth. */
double kernel_from_base(const Kernel *kernel, const Points *points, size_t k) {
    if (kernel->kind == KERNEL_DISK && points->depth[k] < kernel->length / 2)
        return -log1p(-points->depth[k] / kernel->length) / 2;
    return log(kernel->length / modulus(nonzero_position(points, k)));
}
