/* T(z) = z + sum (R(z) - (z - tip)) / 2, where R = sqrt((z - tip) (z - far)) is like z far away.
 * With one notch Re T' > 0. Each cut is short beside its distance from other corners, so the other
 * terms change that little, and T is one to one. */
#include "map/notch.h"

#include "base/interrupt.h"

/* A point within this angle of the cut lies on it, to the noise in a sampled curve's tangents. */
#define ON_CUT_ANGLE 1e-9

/* A cut is tested at the ends of this many equal steps. It is halved at most so often that it stays
 * far longer than the noise of its sides. */
enum { CUT_PROBES = 8, MOST_HALVINGS = 12 };

/* Whether a side has turned by more than half a radian at the distance x from its end. */
static bool bends(const Side *side, int end, double x) {
    XComplex heading = side_velocity(side, side_share_at(side, end, x));
    return xfabs(xarg(heading * xconj(side_velocity(side, end)))) > 0.5;
}

/* The cut leaves the tip along the bisector of the two sides, and ends half-way between them. */
static Notch notch_of(const Side *in, const Side *out, double length) {
    Complex a = -side_velocity(in, 1), b = side_velocity(out, 0);
    Complex on_in = side_point(in, side_share_at(in, 1, length));
    Complex far = (on_in + side_point(out, side_share_at(out, 0, length))) / 2;
    Complex turn = (far - out->anchor) * conj(a / modulus(a) + b / modulus(b));
    return (Notch){out->anchor, far, turn / modulus(turn)};
}

/* The angle by which the side's point at the distance x from its end lies off the cut. */
static double angle_off_cut(const Notch *notch, const Side *side, int end, double x) {
    XComplex z = side_point(side, side_share_at(side, end, x));
    return xarg(-notch->turn * (z - notch->tip) / (z - notch->far));
}

/* Whether the cut stays in the middle half between the two sides. In a thin cusp it may not. */
static bool stays_between(const Side *in, const Side *out, double length) {
    Notch notch = notch_of(in, out, length);
    for (int k = 1; k < CUT_PROBES; k++) {
        double x = length * k / CUT_PROBES;
        double a = angle_off_cut(&notch, in, 1, x), b = angle_off_cut(&notch, out, 0, x);
        if (fabs(a + b) > fabs(a - b) / 2 + ON_CUT_ANGLE)
            return false;
    }
    return true;
}

/* The cut reaches at most half-way to any other corner. It is halved until both sides are nearly
 * straight beside it, and then until one circular arc fits between them. */
static double cut_length(const Loop *loop, const Side *in, const Side *out) {
    double length = lesser(xmodulus(side_point(out, FARTHEST_CUT) - out->anchor),
                           xmodulus(side_point(in, 1 - FARTHEST_CUT) - out->anchor));
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        if (side != out)
            length = lesser(length, modulus(side->anchor - out->anchor) / 2);
    for (int k = 0; k < 30 && (bends(in, 1, length) || bends(out, 0, length)); k++)
        length /= 2;
    for (int k = 0; k < MOST_HALVINGS && !stays_between(in, out, length); k++)
        length /= 2;
    return length;
}

static bool add_notch(Notches *notches, Loop *loop, size_t k, double length, Error *err) {
    size_t before = loop_before(loop, k);
    Side *in = &loop->at[before], *out = &loop->at[k];
    double share_in = side_share_at(in, 1, length), share_out = side_share_at(out, 0, length);
    out->branches = true;
    return PUSH(notches, err, notch_of(in, out, length)) && loop_split(loop, k, share_out, err) &&
           loop_split(loop, before + (before >= k),
                      before == k ? (share_in - share_out) / (1 - share_out) : share_in, err);
}

/* Whether a cut of this length from the tip might meet an earlier one. */
static bool is_crowded(const Notches *notches, size_t earlier, Complex tip, double length) {
    for (const Notch *other = notches->at; other < notches->at + earlier; other++)
        if (modulus(other->tip - tip) < length + modulus(other->far - other->tip))
            return true;
    return false;
}

static bool is_near_a_slit(const Border *slits, Complex tip, double length) {
    for (size_t k = 0; slits && k < slits->loops.n; k++)
        if (loop_distance(&slits->loops.at[k], tip) < length)
            return true;
    return false;
}

bool notches_find(Notches *notches, Loop *loop, const Border *slits, Error *err) {
    size_t earlier = notches->n;
    for (size_t k = 0; k < loop->n; k++) {
        const Side *out = &loop->at[k];
        if (!interrupt_poll(err))
            return false;
        if (out->branches || loop_angle(loop, k) <= 2 * PI - SHARP_ANGLE)
            continue;
        double length = cut_length(loop, &loop->at[loop_before(loop, k)], out);
        if (!is_crowded(notches, earlier, out->anchor, length) &&
            !is_near_a_slit(slits, out->anchor, length) &&
            !add_notch(notches, loop, k, length, err))
            return false;
    }
    return true;
}

Complex *notches_singular_points(const Notches *notches, Error *err) {
    Complex *points = NEW(Complex, notches->n + 1, err);
    for (size_t k = 0; points && k < notches->n; k++)
        points[k] = notches->at[k].far;
    return points;
}

/* `turn` is the direction of the cut's chord over that of its tangent at the tip. */
bool notch_transplant(Notch *notch, ConformalMap *map, const void *context, Error *err) {
    Jet tip, far;
    if (!map(context, notch->tip, &tip, err) || !map(context, notch->far, &far, err))
        return false;
    Complex turn = notch->turn * (far.value - tip.value) / (notch->far - notch->tip) / tip.slope;
    *notch = (Notch){tip.value, far.value, turn / modulus(turn)};
    return true;
}

/* R at hi + lo. In a cusp the two sides may be closer together than any arc can follow, so that a
 * node lies on the cut or beyond it. Such a node takes the branch of its own side, continued across
 * the cut. Its direction dz tells which side that is; a point that is no node has dz = 0. */
static Complex root(const Notch *notch, Complex hi, Complex lo, Complex dz) {
    Complex d = (hi - notch->tip) + lo, e = (hi - notch->far) + lo, q = notch->turn * d / e;
    bool is_beside_cut =
        creal(q) < 0 && (hi == notch->tip || fabs(cimag(q)) < -ON_CUT_ANGLE * creal(q));
    Complex root_q = dz != 0 && is_beside_cut ? copysign(1, -dot(d, dz)) * I * csqrt(-q) : csqrt(q);
    return e * root_q * conj(csqrt(notch->turn));
}

/* T(hi) is the new anchor. A difference of roots is taken as that of their squares over their sum,
 * which keeps the digits of a small offset. */
static Anchored open_at(const Notches *notches, Anchored z, Complex dz, Complex *slope) {
    Anchored image = z;
    *slope = 1;
    for (const Notch *notch = notches->at; notch < notches->at + notches->n; notch++) {
        Complex R = root(notch, z.hi, z.lo, dz), at_anchor = root(notch, z.hi, 0, 0);
        Complex sum = (z.hi - notch->tip) + (z.hi - notch->far), squares = z.lo * (sum + z.lo);
        image.hi += (at_anchor - (z.hi - notch->tip)) / 2;
        image.lo +=
            ((dot(R, at_anchor) > 0 ? squares / (R + at_anchor) : R - at_anchor) - z.lo) / 2;
        *slope += ((sum / 2 + z.lo) / R - 1) / 2;
    }
    return image;
}

Anchored notches_open(const Notches *notches, Anchored z, Complex *slope) {
    return open_at(notches, z, 0, slope);
}

bool notches_open_contour(const Notches *notches, Contour *contour, Error *err) {
    for (size_t j = 0; notches->n > 0 && j < contour->count; j++) {
        Complex slope;
        Anchored image =
            open_at(notches, (Anchored){contour->hi[j], contour->lo[j]}, contour->dz[j], &slope);
        contour->hi[j] = image.hi;
        contour->lo[j] = image.lo;
        contour->dz[j] *= slope;
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}
