#include "map/slit_disk.h"

SlitDisk slit_disk_of(XReal r, XComplex axis, XReal a) {
    return (SlitDisk){r * axis, (r - a) / (r + a)};
}

/* psi = i sqrt(t^2 - w^2), with t = (r - z) / (r + z) and the root cut along [-w, w] alone. */
Jet slit_disk_map(const SlitDisk *disk, Complex z) {
    Complex sum = disk->axis + z, t = (disk->axis - z) / sum;
    if (cimag(t) == 0) /* a point of the slit is taken on its left */
        t = CMPLX(creal(t), -0.0);
    Complex root = csqrt(t - disk->w) * csqrt(CMPLX(creal(t) + disk->w, cimag(t)));
    return (Jet){CMPLX(-cimag(root), fabs(creal(root))),
                 -2 * I * t / root * (disk->axis / sum) / sum};
}

Jet slit_disk_inverse(const SlitDisk *disk, Complex w) {
    double x = creal(w), y = fabs(cimag(w));
    Complex t = -I * csqrt(CMPLX(x - disk->w, y)) * csqrt(CMPLX(x + disk->w, y));
    return (Jet){disk->axis * (1 - t) / (1 + t), 2 * disk->axis * w / (t * (1 + t) * (1 + t))};
}

/* V_r = arg((psi - w) / (psi + w)) / pi */
double slit_disk_measure(const SlitDisk *disk, Complex w) {
    return atan2(2 * disk->w * fabs(cimag(w)),
                 (creal(w) - disk->w) * (creal(w) + disk->w) + cimag(w) * cimag(w)) /
           PI;
}
