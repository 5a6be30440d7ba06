#include "layer/element/element.h"

/* A potential is the difference of those at the target and at its image. Where the depth is below
 * this share of the element's length, subtraction would lose four digits, and is avoided. */
static const double THIN_DEPTH = 1e-4;

double masses_sum(int n, const double *masses) {
    double sum = 0;
    for (int j = 0; j < n; j++)
        sum += masses[j];
    return sum;
}

double masses_variation(int n, const double *masses) {
    double sum = 0;
    for (int j = 0; j < n; j++)
        sum += fabs(masses[j]);
    return sum;
}

double distance_to_chord(Complex half, Complex z) {
    return modulus(z - half * clamp(dot(half, z) / (norm2(half) + DBL_MIN), -1, 1));
}

/* Square roots are taken by arithmetic, which is much faster than going through the angle. */
Complex principal_root(Complex s, int power) {
    for (; power % 2 == 0; power /= 2) {
        double larger = sqrt((modulus(s) + fabs(creal(s))) / 2);
        double other = larger > 0 ? cimag(s) / (2 * larger) : 0;
        s = creal(s) >= 0 ? CMPLX(larger, other) : CMPLX(fabs(other), copysign(larger, other));
    }
    return power == 1 ? s : pow(norm2(s), 0.5 / power) * cis(carg(s) / power);
}

void element_place(const Element *e, size_t index, const Kernel *kernel, Complex offset,
                   Points *points, size_t at) {
    const Anchor *anchor = &e->site.anchor;
    double depth = kernel_depth(kernel, anchor, offset);
    bool thin = kernel_has_images(kernel) && e->kind->potential_change &&
                depth < THIN_DEPTH * lesser(modulus(offset), e->site.size);
    points_set(points, at, anchor->z, (PointDetail){anchor->rest, offset, (uint32_t)index, thin},
               depth);
}
