/* T(z) = z + sum (R(z) - (z - tip)) / 2, where R = sqrt((z - tip) (z - far)) is like z far away.
 * With one notch Re T' > 0. Each cut is short beside its distance from other corners, so the other
 * terms change that little, and T is one to one. */
#include "map/notch.h"

#include "base/interrupt.h"

/* A notch is a corner within this angle, in radians, of 2 pi. The nodes that an unopened one needs
 * grow like 1 / angle, and here come to about what its two extra splits cost. */
#define SHARP_ANGLE 0.6

/* Whether a side has turned by more than half a radian at the distance x from its end. */
static bool bends(const Side *side, int end, double x) {
    XComplex heading = side_velocity(side, side_share_at(side, end, x));
    return xfabs(xarg(heading * xconj(side_velocity(side, end)))) > 0.5;
}

/* The cut reaches at most half-way to any other corner, and is halved until both sides are nearly
 * straight beside it, so that one circular arc fits between them. */
static double cut_length(const Loop *loop, const Side *in, const Side *out) {
    double length = lesser(xmodulus(side_point(out, FARTHEST_CUT) - out->anchor),
                           xmodulus(side_point(in, 1 - FARTHEST_CUT) - out->anchor));
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        if (side != out)
            length = lesser(length, modulus(side->anchor - out->anchor) / 2);
    for (int k = 0; k < 30 && (bends(in, 1, length) || bends(out, 0, length)); k++)
        length /= 2;
    return length;
}

/* The cut leaves the tip along the bisector of the two sides, and ends half-way between them. */
static bool add_notch(Notches *notches, Loop *loop, size_t k, Error *err) {
    size_t before = loop_before(loop, k);
    Side *in = &loop->at[before], *out = &loop->at[k];
    double length = cut_length(loop, in, out);
    double share_in = side_share_at(in, 1, length), share_out = side_share_at(out, 0, length);
    Complex a = -side_velocity(in, 1), b = side_velocity(out, 0);
    Complex far = (side_point(in, share_in) + side_point(out, share_out)) / 2;
    Complex turn = (far - out->anchor) * conj(a / modulus(a) + b / modulus(b));
    out->branches = true;
    return PUSH(notches, err, (Notch){out->anchor, far, turn / modulus(turn)}) &&
           loop_split(loop, k, share_out, err) &&
           loop_split(loop, before + (before >= k),
                      before == k ? (share_in - share_out) / (1 - share_out) : share_in, err);
}

bool notches_find(Notches *notches, Loop *loop, Error *err) {
    for (size_t k = 0; k < loop->n; k++)
        if (!interrupt_poll(err) ||
            (!loop->at[k].branches && loop_angle(loop, k) > 2 * PI - SHARP_ANGLE &&
             !add_notch(notches, loop, k, err)))
            return false;
    return true;
}

/* R at hi + lo. Next to a cusp a node lies on the cut, to rounding; then its direction dz, which
 * may be 0, tells on which side. */
static Complex root(const Notch *notch, Complex hi, Complex lo, Complex dz) {
    Complex d = (hi - notch->tip) + lo, e = (hi - notch->far) + lo, q = notch->turn * d / e;
    if (dz != 0 && fabs(cimag(q)) < -1e-9 * creal(q))
        q = CMPLX(creal(q), copysign(cimag(q), -dot(d, dz)));
    return e * csqrt(q) * conj(csqrt(notch->turn));
}

static Complex slope_of(const Notch *notch, Complex z, Complex R) {
    return ((z - (notch->tip + notch->far) / 2) / R - 1) / 2;
}

Jet notches_open(const Notches *notches, Complex z) {
    Jet jet = {z, 1};
    for (size_t k = 0; k < notches->n; k++) {
        Complex R = root(&notches->at[k], z, 0, 0);
        jet.value += (R - (z - notches->at[k].tip)) / 2;
        jet.slope += slope_of(&notches->at[k], z, R);
    }
    return jet;
}

/* A difference of roots is taken as that of their squares over their sum, which keeps an offset. */
bool notches_open_contour(const Notches *notches, Contour *contour, Error *err) {
    for (size_t j = 0; j < contour->count; j++) {
        Complex hi = contour->hi[j], lo = contour->lo[j], dz = contour->dz[j];
        contour->hi[j] = notches_open(notches, hi).value;
        for (size_t k = 0; k < notches->n; k++) {
            const Notch *notch = &notches->at[k];
            Complex R = root(notch, hi, lo, dz), at_anchor = root(notch, hi, 0, 0);
            Complex squares = lo * ((hi - notch->tip) + (hi - notch->far) + lo);
            contour->lo[j] +=
                ((dot(R, at_anchor) > 0 ? squares / (R + at_anchor) : R - at_anchor) - lo) / 2;
            contour->dz[j] += dz * slope_of(notch, hi + lo, R);
        }
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}
