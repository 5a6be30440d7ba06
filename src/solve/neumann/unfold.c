/* The root has a branch on the inside of the outer curve, since that is simply connected. It is one
 * to one there, and parts the two sides of the slit. */
#include "solve/neumann/unfold.h"

static Complex root_near(Complex z, Complex near) {
    Complex root = csqrt(z);
    return dot(root, near) < 0 ? -root : root;
}

/* Follows the root round a curve, from its node `start` and the branch nearer to `root`. */
static void unfold_curve(Contour *contour, Curve curve, size_t start, Complex tip, Complex root) {
    for (size_t k = 0; k < curve.n; k++) {
        size_t j = curve.first + (start + k) % curve.n;
        Complex anchor = contour->hi[j] - tip, lo = contour->lo[j];
        bool anchored = norm2(lo) < norm2(anchor) / 4;
        root = root_near(anchor + lo, root);
        contour->hi[j] = anchored ? root_near(anchor, root) : 0;
        contour->lo[j] = anchored ? lo / (root + contour->hi[j]) : root;
        contour->dz[j] /= 2 * root;
    }
}

static Complex root_inside(const Contour *contour, Curve curve, Complex z) {
    Complex root = csqrt(z);
    return contour_surrounds(contour, curve, root) ? root : -root;
}

void unfold(Contour *contour, size_t first, Complex *points) {
    const Curve *curves = contour->curves.at;
    Complex tip = contour->hi[first];
    unfold_curve(contour, curves[0], first, tip, 1);
    for (size_t k = 1; k < contour->curves.n; k++)
        unfold_curve(contour, curves[k], 0, tip,
                     root_inside(contour, curves[0], contour_from(contour, curves[k].first, tip)));
    for (size_t k = 0; k < contour->curves.n; k++)
        points[k] = root_inside(contour, curves[k], points[k] - tip);
}
