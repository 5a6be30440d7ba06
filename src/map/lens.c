/* In s = (r + z) / (r - z) the capture circle is the imaginary axis, and the other circle cuts the
 * real axis at s1 and s2. With k^2 = 1 / (s1 s2), W = atanh(k s) / k maps the region onto the strip
 * 0 < Re W < W(s1). This is the paper's Mobius map and power in a form that holds through the
 * tangency, where the angle of the paper's wedge vanishes. */
#include "map/lens.h"

static Complex strip(const Lens *lens, Complex s) {
    double k = sqrt(fabs(lens->k2));
    return lens->k2 > 0 ? catanh(k * s) / k : lens->k2 < 0 ? catan(k * s) / k : s;
}

Lens lens_of(XReal r, XComplex axis, XReal near, XReal depth, XReal curvature) {
    XReal s1 = (r + near) / depth;
    XReal over_s2 = (curvature * depth - 2) / (curvature * (r + near) + 2);
    Lens lens = {r * axis, .k2 = over_s2 / s1};
    lens.width = creal(strip(&lens, s1));
    return lens;
}

static Complex s_of(const Lens *lens, Complex z) {
    return (lens->axis + z) / (lens->axis - z);
}

double lens_measure(const Lens *lens, Complex z) {
    return z == lens->axis ? 0.5 : clamp(creal(strip(lens, s_of(lens, z))) / lens->width, 0, 1);
}

/* w = exp(i pi W / W(s1)) */
Jet lens_map(const Lens *lens, Complex z) {
    Complex s = s_of(lens, z), d = lens->axis - z;
    Complex w = exp(-PI * cimag(strip(lens, s)) / lens->width) * cis(PI * lens_measure(lens, z));
    if (w == 0)
        return (Jet){0, 0};
    return (Jet){w, w * I * (PI / lens->width) / (1 - lens->k2 * s * s) * (2 * lens->axis / d) / d};
}

Complex lens_inverse(const Lens *lens, Complex w) {
    double k = sqrt(-lens->k2);
    if (w == 0)
        return k > 0 ? lens->axis * (I - k) / (I + k) : lens->axis;
    Complex W = lens->width / PI * CMPLX(atan2(fabs(cimag(w)), creal(w)), -log(cabs(w)));
    Complex s = k > 0 ? ctan(k * W) / k : W;
    return lens->axis * (s - 1) / (s + 1);
}
