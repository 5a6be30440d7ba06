#include "numerics/roots.h"

/* Regula falsi in its Illinois form, with a bisection every fourth step for safety. */
XReal roots_between(RealFunction *f, const void *context, XReal a, XReal b) {
    XReal fa = f(context, a), fb = f(context, b);
    if ((fa > 0) == (fb > 0) || fa == 0 || fb == 0)
        return xfabs(fa) < xfabs(fb) ? a : b;
    for (int step = 1; step < 400; step++) {
        XReal least = 2 * XEPSILON * xfabs(b) + 1e-30L, move = fb * (a - b) / (fb - fa);
        if (xfabs(b - a) <= 2 * least)
            return b;
        XReal t = step > 8 && step % 4 == 0 ? (a + b) / 2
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
    const XReal golden = 0.381966011250105L;
    XReal low = a, high = b, t = a + golden * (b - a), least = sign * scan->f(scan->of, t);
    for (int step = 0; step < 60 && least >= -scan->noise; step++) {
        XReal probe = low + high - t, value = sign * scan->f(scan->of, probe);
        XReal worse = value < least ? t : probe;
        if (value < least) {
            t = probe;
            least = value;
        }
        *(worse < t ? &low : &high) = worse;
    }
    if (least < -scan->noise) {
        scan->visit(scan->context, roots_between(scan->f, scan->of, a, t));
        scan->visit(scan->context, roots_between(scan->f, scan->of, t, b));
    } else if (least <= scan->noise) {
        scan->visit(scan->context, t);
    }
}

void roots_feed(RootScan *scan, XReal t, XReal value) {
    XReal last = scan->value[0], before = scan->value[1];
    value = xfabs(value) <= scan->noise ? 0 : value;
    if (scan->seen > 0 && value == 0 && last != 0)
        scan->visit(scan->context, t);
    else if (scan->seen > 1 && value != 0 && last == 0 && before == 0)
        scan->visit(scan->context, scan->t[0]);
    else if (value * last < 0)
        scan->visit(scan->context, roots_between(scan->f, scan->of, scan->t[0], t));
    else if (before * last > 0 && xfabs(last) < xfabs(before) && xfabs(last) <= xfabs(value) &&
             2 * xfabs(last) < xfmax(xfabs(before), xfabs(value)))
        search_dip(scan, scan->t[1], t, last > 0 ? 1 : -1);
    scan->t[1] = scan->t[0];
    scan->value[1] = last;
    scan->t[0] = t;
    scan->value[0] = value;
    scan->seen++;
}
