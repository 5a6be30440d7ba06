#include "numerics/roots.h"

#include <stdbool.h>

enum {
    /* Each bisection gains a bit, so this many steps reach the last bit of any XReal. */
    MOST_STEPS = 4 * 120,
    /* Regula falsi needs about this many steps at a simple zero, and is left alone for them. */
    STEPS_UNAIDED = 8,
    /* A least value is known to the last bit once its place is known to half the bits, and 0.618^60
     * is 3e-13. */
    GOLDEN_STEPS = 60,
};

/* The shortest step, for a zero at 0 itself. Parameters are of the order of 1. */
static const double LEAST_STEP = DBL_EPSILON * DBL_EPSILON;

/* Regula falsi in its Illinois form, with a bisection every fourth step for safety. It ends when
 * the bracket is a few roundings wide. */
XReal roots_between(RealFunction *f, const void *context, XReal a, XReal b) {
    XReal fa = f(context, a), fb = f(context, b);
    if ((fa > 0) == (fb > 0) || fa == 0 || fb == 0)
        return xfabs(fa) < xfabs(fb) ? a : b;
    for (int step = 1; step < MOST_STEPS; step++) {
        XReal least = 2 * XEPSILON * xfabs(b) + LEAST_STEP, move = (a - b) * (fb / (fb - fa));
        if (xfabs(b - a) <= 2 * least)
            return b;
        XReal t = step > STEPS_UNAIDED && step % 4 == 0
                      ? (a + b) / 2
                      : b + xcopysign(xfmax(xfabs(move), least), a - b);
        XReal ft = f(context, t);
        if (ft == 0)
            return t;
        if ((ft > 0) == (fb > 0)) {
            fa /= 2;
        } else {
            a = b;
            fa = fb;
        }
        b = t;
        fb = ft;
    }
    return b;
}

/* Golden-section search for the least of sign * f on [a, b]; stops once the sign has changed. */
static void search_dip(const RootScan *scan, XReal a, XReal b, int sign) {
    const XReal golden = (3 - sqrt(5)) / 2;
    XReal low = a, high = b, t = a + golden * (b - a), least = sign * scan->f(scan->of, t);
    for (int step = 0; step < GOLDEN_STEPS && least >= -scan->noise; step++) {
        XReal probe = t + golden * (t - low > high - t ? low - t : high - t);
        XReal value = sign * scan->f(scan->of, probe);
        XReal worse = value < least ? t : probe;
        if (value < least) {
            t = probe;
            least = value;
        }
        if (worse < t)
            low = worse;
        else
            high = worse;
    }
    if (least < -scan->noise) {
        scan->visit(scan->context, roots_between(scan->f, scan->of, a, t));
        scan->visit(scan->context, roots_between(scan->f, scan->of, t, b));
    } else if (least <= scan->noise) {
        scan->visit(scan->context, t);
    }
}

/* Signs are compared, since a product of two tiny values may underflow. */
static int sign_of(XReal x) {
    return (x > 0) - (x < 0);
}

/* Whether the middle one of three samples is the least, and so much less than a neighbour that f
 * may reach 0 between them. */
static bool is_dip(XReal before, XReal middle, XReal after) {
    return sign_of(before) * sign_of(middle) > 0 && xfabs(middle) < xfabs(before) &&
           xfabs(middle) <= xfabs(after) && 2 * xfabs(middle) < xfmax(xfabs(before), xfabs(after));
}

void roots_feed(RootScan *scan, XReal t, XReal value) {
    XReal last = scan->value[0], before = scan->value[1];
    value = xfabs(value) <= scan->noise ? 0 : value;
    if (scan->seen > 0 && value == 0 && last != 0)
        scan->visit(scan->context, t);
    else if (scan->seen > 1 && value != 0 && last == 0 && before == 0)
        scan->visit(scan->context, scan->t[0]);
    else if (sign_of(value) * sign_of(last) < 0)
        scan->visit(scan->context, roots_between(scan->f, scan->of, scan->t[0], t));
    else if (is_dip(before, last, value))
        search_dip(scan, scan->t[1], t, sign_of(last));
    scan->t[1] = scan->t[0];
    scan->value[1] = last;
    scan->t[0] = t;
    scan->value[0] = value;
    scan->seen++;
}
