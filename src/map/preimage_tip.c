/* The inverse of phi next to the tip of a slit, where it is like a square root. Solving
 * phi(zeta) = z there would turn a miss m of the tip into an error m / sqrt(distance). So the tip's
 * pre-image zeta0 is taken to go exactly to the tip, with a derivative of exactly 0:
 *
 *     z - tip = s^2 G(s),    s = zeta - zeta0,
 *
 * where G is the divided difference phi[zeta0, zeta0, zeta], in which nothing cancels. */
#include "map/preimage.h"

/* The formula is used within this share of the slit's half-length and of its distance from the
 * others. There s is within a tenth of its radius of convergence, so each round of the iteration
 * gains about a digit; farther off, phi magnifies a miss at most five times. */
#define NEAR_TIP 1e-2
enum { MOST_ROUNDS = 30 };

/* One circle's part of G, which is sum_k a_k h_k for the divided differences h_k of q^k, with
 * q = R / (zeta - centre). Leibniz's rule for q^k = q q^(k - 1) gives them in turn. */
static Complex second_difference(const Circle *circle, Complex q0, Complex q) {
    double R = circle->radius;
    Complex q_00 = -q0 * q0 / R, q_0s = -q0 * q / R, q_00s = q0 * q0 * q / (R * R);
    Complex power = 1, power_00 = 0, power_00s = 0, sum = 0;
    for (size_t k = 0; k < circle->terms; k++) {
        power_00s = power * q_00s + power_00 * q_0s + power_00s * q;
        power_00 = power * q_00 + power_00 * q0;
        power *= q0;
        sum += circle->a[k] * power_00s;
    }
    return sum;
}

/* The tip's pre-image zeta0 is centre + spoke. */
static Complex G(const Preimage *p, Complex centre, Complex spoke, Complex s) {
    Complex sum = 0;
    for (const Circle *circle = p->circles; circle < p->circles + p->count; circle++) {
        Complex d = (centre - circle->centre) + spoke;
        sum += second_difference(circle, circle->radius / d, circle->radius / (d + s));
    }
    return sum;
}

/* It iterates s = sqrt(offset / G(s)). Both are measured along the slit's outward direction, and s
 * along the circle's, so that the roots are the principal ones and their cut is the slit. */
bool preimage_inverse_near_tip(const Preimage *p, const Circle *circle, int end, Complex offset,
                               Jet *zeta) {
    if (modulus(offset) > NEAR_TIP * lesser(modulus(circle->slit.half), circle->neighbour_distance))
        return false;
    Complex outward = slit_axis(&circle->slit) * (end ? -1 : 1), normal = cis(circle->tips[end]);
    Complex x = offset * conj(outward), spoke = circle->radius * normal, s = 0, g = 1;
    if (cimag(x) == 0) /* a point of the slit is taken on its left */
        x = CMPLX(creal(x), end ? -0.0 : 0.0);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Complex last = s;
        g = G(p, circle->centre, spoke, s);
        s = normal * csqrt(x) / csqrt(g * normal * normal * conj(outward));
        if (modulus(s - last) <= DBL_EPSILON * modulus(s))
            break;
    }
    /* dz / ds = 2 s G + s^2 G', where a central difference over a small step h gives G'. */
    Complex h = DIFFERENCE_STEP * s;
    Complex change = G(p, circle->centre, spoke, s + h) - G(p, circle->centre, spoke, s - h);
    Complex slope = s * (2 * g + change / (2 * DIFFERENCE_STEP));
    *zeta = (Jet){circle->centre + (spoke + s), s == 0 ? INFINITY : 1 / slope};
    return true;
}
