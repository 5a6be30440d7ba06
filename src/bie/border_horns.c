/* Cutting off cusps and thin corners. By the Ahlfors-Beurling estimate, what lies
 * beyond a channel of width w(x) has a harmonic measure of at most (8 / pi) exp(-pi int dx / w). */
#include "bie/border.h"

#include "base/interrupt.h"

#define THIN_ANGLE 0.5

/* Whether any other side starts in the horn, up to the crosscut whose middle is `cut`. */
static bool holds_something(const Border *border, const Side *in, const Side *out, Complex cut) {
    Complex axis = cut - out->anchor;
    for (size_t k = 0; border && k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            const Side *side = &border->loops.at[k].at[j];
            Complex d = side->anchor - out->anchor;
            if (side != in && side != out && norm2(d) < 2 * norm2(axis) &&
                dot(d, axis) > 0.8 * modulus(d) * modulus(axis))
                return true;
        }
    return false;
}

/* Replaces the horn where side k starts by a crosscut. A closed neck must be cut, come what may,
 * since its two sides do not meet. */
static bool blunt(Border *border, const Border *others, Loop *loop, size_t k, double allowed,
                  Error *err) {
    Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    XComplex tip = side_point(out, 0), a = 0, b = 0;
    double gap = xmodulus(side_point(in, 1) - tip), exponent = 0, last_angle = 0;
    double x = lesser(lesser(xmodulus(side_point(out, FARTHEST_CUT) - tip),
                             xmodulus(side_point(in, 1 - FARTHEST_CUT) - side_point(in, 1))),
                      0.9 * xmodulus(tip));
    double least = 1e3 * (in->edge.noise + out->edge.noise), ratio = 0.9;
    bool empty = false;
    XReal share_in = 1, share_out = 0;
    for (bool done = x < least; !done; x *= ratio) {
        share_in = side_share_at(in, 1, x);
        share_out = side_share_at(out, 0, x);
        a = side_point(in, share_in);
        b = side_point(out, share_out);
        double width = xmodulus(a - b);
        double angle =
            xcross(b - tip, a - tip) > 0 && width < 2 * x ? 2 * asin(width / (2 * x)) : 2 * PI;
        exponent += last_angle > 0 ? -PI * log(ratio) / greater(angle, last_angle) : 0;
        last_angle = angle;
        empty = !holds_something(border, in, out, (a + b) / 2) &&
                !holds_something(others, in, out, (a + b) / 2);
        done = x < least || (8 / PI * exp(-exponent) <= allowed && empty);
    }
    double leak = empty ? 8 / PI * exp(-exponent) : 1;
    if (a == b || (leak > allowed && gap <= sides_snap(in, out)))
        return true;
    border->leak += leak;
    XReal t_in = in->t[0] + share_in * (in->t[1] - in->t[0]);
    out->t[0] += share_out * (out->t[1] - out->t[0]);
    in->t[1] = t_in;
    out->anchor = b;
    Side cut = {circline_segment(a, b), .anchor = a};
    cut.t[1] = cut.edge.span;
    return PUSH(&border->horns, err, (Horn){tip, (a + b) / 2}) && loop_insert(loop, k, cut, err);
}

/* Where a loop touches itself, the nodes on one side of the point upset those on the other. */
static bool is_pinched(const Loop *loop, size_t k) {
    const Side *side = &loop->at[k], *before = &loop->at[loop_before(loop, k)];
    for (size_t j = 0; j < loop->n && !side->two_faced && !before->two_faced; j++)
        if (j != k && loop->at[j].anchor == side->anchor)
            return true;
    return false;
}

bool border_blunt_horns(Border *border, const Border *others, double allowed, Error *err) {
    for (size_t k = 0; k < border->loops.n; k++) {
        Loop *loop = &border->loops.at[k];
        for (size_t j = loop->n; j-- > 0;)
            if (!interrupt_poll(err) ||
                (loop_angle(loop, j) < (is_pinched(loop, j) ? 0.9 * PI : THIN_ANGLE) &&
                 !blunt(border, others, loop, j, allowed, err)))
                return false;
    }
    return true;
}
