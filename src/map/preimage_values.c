/* Evaluating phi from its series, and inverting it by Newton's method. */
#include "map/preimage.h"

/* A series is cut off where the power of radius / (zeta - centre) is below a tenth of DBL_EPSILON.
 * This is the square of that. */
#define NEGLIGIBLE_SQUARE 1e-34

/* Newton's method takes under ten steps from a fair guess. These limits end it from a poor one. */
enum { MOST_STEPS = 60, MOST_HALVINGS = 8 };

/* f = phi - zeta, at hi + lo. */
static Jet series(const Preimage *p, Complex hi, Complex lo) {
    Jet f = {0, 0};
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        Complex d = (hi - circle->centre) + lo, q = conj(d) * (circle->radius / norm2(d));
        Complex power = q, sum = 0, weighted = 0;
        for (size_t k = 0; k < circle->terms && norm2(power) > NEGLIGIBLE_SQUARE; k++, power *= q) {
            Complex term = circle->a[k] * power;
            sum += term;
            weighted += (double)(k + 1) * term;
        }
        f.value += sum;
        f.slope -= weighted * q / circle->radius;
    }
    return f;
}

Jet preimage_map(const Preimage *preimage, Complex zeta) {
    Jet f = series(preimage, zeta, 0);
    return (Jet){zeta + f.value, 1 + f.slope};
}

Complex preimage_offset(const Preimage *preimage, const Circle *circle, double angle) {
    Complex lo = circle->radius * cis(angle);
    return (circle->centre - circle->slit.centre) + lo + series(preimage, circle->centre, lo).value;
}

/* The w with |w| >= 1 that Joukowski's map takes to z. It is a regular coordinate at the slit's
 * tips, where phi' vanishes, and tells the slit's two sides apart. */
static Complex inverse_joukowski(const Slit *slit, Complex z) {
    Complex x = (z - slit->centre) / slit->half;
    double y = cimag(x) == 0 ? 0 : cimag(x);
    return CMPLX(creal(x), y) + csqrt(CMPLX(creal(x) - 1, y)) * csqrt(CMPLX(creal(x) + 1, y));
}

static Complex keep_outside(const Preimage *p, Complex zeta) {
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        Complex d = zeta - circle->centre;
        if (norm2(d) < circle->radius * circle->radius)
            return circle->centre + (d != 0 ? d / modulus(d) : 1) * circle->radius;
    }
    return zeta;
}

typedef struct Iterate {
    Complex zeta, w;
    Jet phi;
} Iterate;

/* On the circle itself, rounding may put phi on the wrong side of the slit. So where |w| is within
 * a millionth of 1, the side is read from the angle of zeta instead. */
static Iterate iterate_at(const Preimage *p, const Circle *near, Complex zeta) {
    zeta = keep_outside(p, zeta);
    Iterate t = {zeta, .phi = preimage_map(p, zeta)};
    t.w = inverse_joukowski(&near->slit, t.phi.value);
    if (norm2(t.w) < 1 + 1e-6) {
        double turned = carg((zeta - near->centre) * cis(-near->tips[0]));
        bool left = (turned < 0 ? turned + 2 * PI : turned) < near->tips[1] - near->tips[0];
        t.w = left == (cimag(t.w) > 0) ? t.w : 1 / t.w;
    }
    return t;
}

/* Newton's method in the variable w of the nearest slit; a step is halved until it helps. It says
 * whether z was reached: to within rounding and the miss of the images, and on the right side of
 * the slit, for which three digits of w are enough. */
static bool newton(const Preimage *p, const Circle *near, Complex z, Complex *zeta) {
    Complex w = inverse_joukowski(&near->slit, z);
    double rounding = 2 * DBL_EPSILON * (modulus(z) + modulus(near->slit.half));
    Iterate t = iterate_at(p, near, *zeta);
    for (int step = 0, halvings = 0; step < MOST_STEPS && halvings < MOST_HALVINGS; step++) {
        double miss = modulus(t.phi.value - z);
        if (miss <= rounding / 4 && norm2(t.w - w) < 1e-12 * norm2(w))
            break;
        Complex change = (t.w - w) * near->slit.half * (1 - 1 / (t.w * t.w)) / (2 * t.phi.slope);
        Iterate next = iterate_at(p, near, t.zeta - ldexp(1, -halvings) * change);
        if (norm2(next.w - w) < norm2(t.w - w)) {
            t = next;
            halvings = 0;
        } else {
            halvings += miss <= 4 * rounding ? MOST_HALVINGS : 1;
        }
    }
    *zeta = t.zeta;
    return modulus(t.phi.value - z) <= 64 * rounding + 4 * p->miss &&
           norm2(t.w - w) < 1e-6 * norm2(w);
}

/* The point of the circle whose image lies at x along the slit, on its left or its right. Fifty
 * bisections bring the angle to rounding. */
static Complex on_circle(const Preimage *p, const Circle *circle, double x, bool left) {
    double high = circle->tips[0] + (left ? 0 : 2 * PI), low = circle->tips[1];
    for (int step = 0; step < 50 && fabs(x) < 1; step++) {
        double middle = (high + low) / 2;
        Complex offset = preimage_offset(p, circle, middle);
        if (dot(circle->slit.half, offset) > x * norm2(circle->slit.half))
            high = middle;
        else
            low = middle;
    }
    return circle->centre + circle->radius * cis(x > -1 ? high : low);
}

/* The guess spreads each side of the slit evenly over its arc. From ten radii away, phi is near
 * enough to the identity. */
static Complex guess(const Circle *near, Complex z) {
    Complex w = inverse_joukowski(&near->slit, z);
    double left = near->tips[1] - near->tips[0], angle = carg(w) / PI;
    return norm2(w) > 100
               ? z
               : near->centre + near->radius * modulus(w) *
                                    cis(near->tips[0] + angle * (angle > 0 ? left : 2 * PI - left));
}

/* Where the guess fails, the way from the nearest point of a slit to z is clear, and is followed.
 * The steps grow like squares, which makes them even in zeta next to a tip. */
bool preimage_inverse(const Preimage *p, Complex z, Complex *zeta) {
    enum { STEPS = 24 };
    const Circle *near = NULL;
    double least = INFINITY;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++)
        if (slit_distance(&circle->slit, z) < least)
            least = slit_distance(&(near = circle)->slit, z);
    *zeta = z;
    if (!near)
        return true;
    double x = slit_foot(&near->slit, z);
    bool left = cimag(inverse_joukowski(&near->slit, z)) >= 0;
    bool on_slit = least <= DBL_EPSILON * (modulus(z) + modulus(near->slit.half));
    *zeta = guess(near, z);
    if (!on_slit && newton(p, near, z, zeta))
        return true;
    if (on_slit && modulus(z - near->slit.centre) >= modulus(near->slit.half) - least)
        x = x > 0 ? 1 : -1;
    Complex start = *zeta = on_circle(p, near, x, left);
    Complex foot = near->slit.centre + x * near->slit.half;
    if (fabs(x) == 1) /* Newton's step is 0 / 0 at a tip */
        *zeta += (*zeta - near->centre) * sqrt(least / modulus(near->slit.half)) / STEPS;
    for (int step = 1; step < STEPS && !on_slit; step++)
        newton(p, near, foot + (z - foot) * (step * step) / (STEPS * STEPS), zeta);
    if (on_slit || newton(p, near, z, zeta))
        return true;
    *zeta = start; /* a point between the slit and its circle's image has no pre-image but this */
    return least <= 2 * p->miss;
}
