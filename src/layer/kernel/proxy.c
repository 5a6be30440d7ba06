#include "layer/kernel/proxy.h"

/* Half the angle of the arc of the circle that lies in the capture disk, by the law of cosines. */
static double half_angle_inside(const Kernel *kernel, Complex centre, double reach) {
    if (!kernel_has_images(kernel))
        return PI;
    double distance = modulus(centre) + DBL_MIN, r = kernel->length;
    return acos(
        clamp(((distance - r) * (distance + r) + reach * reach) / (2 * distance * reach), -1, 1));
}

/* Green's function vanishes on the capture circle, so only the arc inside that needs points, and no
 * constant is needed. */
void proxy_fill(const Kernel *kernel, Complex centre, double radius, const Points *sources,
                double *out, size_t stride) {
    enum { POINTS = PROXY_ROWS - 1 };
    double at[5][POINTS], reach = PROXY_RADII * radius;
    PointDetail details[POINTS];
    Points circle = {POINTS, at[0], at[1], at[2], at[3], at[4], details};
    Anchor anchor = kernel_anchor(kernel, 0, cprecise(centre));
    double half_angle = half_angle_inside(kernel, centre, reach), inward = carg(-centre);
    Complex offset = reach * cexp(I * (inward - half_angle * (1 - 1.0 / POINTS)));
    Complex turn = cexp(2 * I * half_angle / POINTS);
    for (int k = 0; k < POINTS; k++, offset *= turn)
        points_set(&circle, k, centre, (PointDetail){.fine = offset},
                   kernel_depth(kernel, &anchor, offset));
    kernel_between_points(kernel, &circle, sources, out, stride);
    for (size_t j = 0; j < sources->count; j++)
        out[j * stride + POINTS] = !kernel_has_images(kernel);
}
