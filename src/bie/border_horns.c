/* Cutting off cusps and thin corners. By the Ahlfors-Beurling estimate, what lies beyond a channel
 * of width w(x) has a harmonic measure of at most (8 / pi) exp(-pi L), where L = int dx / w is a
 * lower bound on the channel's extremal length. In a horn x is the distance from the tip, and w = x
 * theta(x), where theta is the angle that the horn takes of the circle of radius x. */
#include "bie/border.h"

#include "base/interrupt.h"

/* A corner below this angle, in radians, is a horn. The nodes that an uncut corner needs grow like
 * 1 / angle, while at this angle the measure falls like x^6, so that a cut comes soon. */
#define THIN_ANGLE 0.5

/* Where a loop touches itself, the nodes on one side of the point spoil the sums on the other, so
 * every corner there that is clearly less than straight is cut. */
#define PINCHED_ANGLE (0.9 * PI)

/* Each trial crosscut is at this times the distance of the last from the tip. L is summed with the
 * wider angle of each step, so the ratio costs a little sharpness and never the bound. */
#define STEP_RATIO 0.9

/* A crosscut stays this many times the noise from the tip, so that its place has three digits. */
#define LEAST_CUT_NOISES 1e3

/* The two sides of a horn: `in` ends at the tip, and `out` starts there. */
typedef struct HornSides {
    Side *in, *out;
} HornSides;

/* A segment across a horn, from a on the side `in` to b on the side `out`. */
typedef struct Crosscut {
    XReal share_in, share_out;
    XComplex a, b;
    double measure; /* bounds the harmonic measure of what lies between it and the tip */
} Crosscut;

/* Whether another side starts in the horn, up to the crosscut whose middle is `cut`. The test takes
 * a sector that surely holds the horn: sqrt(2) times as long, and 37 degrees to either side. */
static bool holds_something(const Border *border, HornSides horn, Complex cut) {
    Complex axis = cut - horn.out->anchor;
    for (size_t k = 0; border && k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            const Side *side = &border->loops.at[k].at[j];
            Complex d = side->anchor - horn.out->anchor;
            if (side != horn.in && side != horn.out && norm2(d) < 2 * norm2(axis) &&
                dot(d, axis) > 0.8 * modulus(d) * modulus(axis))
                return true;
        }
    return false;
}

static Crosscut crosscut_at(HornSides horn, double x) {
    XReal in = side_share_at(horn.in, 1, x), out = side_share_at(horn.out, 0, x);
    return (Crosscut){in, out, side_point(horn.in, in), side_point(horn.out, out), 1};
}

/* theta(x), or 2 pi where the two sides have parted by more than a half turn. */
static double angle_at(const Crosscut *cut, XComplex tip, double x) {
    double width = xmodulus(cut->a - cut->b);
    bool is_narrow = xcross(cut->b - tip, cut->a - tip) > 0 && width < 2 * x;
    return is_narrow ? 2 * asin(width / (2 * x)) : 2 * PI;
}

/* The channel starts where both sides still have room for a cut, and short of the base. */
static double channel_start(HornSides horn) {
    XComplex tip = side_point(horn.out, 0);
    double out = xmodulus(side_point(horn.out, FARTHEST_CUT) - tip);
    double in = xmodulus(side_point(horn.in, 1 - FARTHEST_CUT) - side_point(horn.in, 1));
    return lesser(lesser(out, in), STEP_RATIO * xmodulus(tip));
}

/* Steps towards the tip until the measure beyond is below `allowed`, or the noise is reached. If
 * the horn is too short for any crosscut, the result has a = b. */
static Crosscut find_crosscut(const Border *border, const Border *others, HornSides horn,
                              double allowed) {
    XComplex tip = side_point(horn.out, 0);
    double least = LEAST_CUT_NOISES * (horn.in->edge.noise + horn.out->edge.noise);
    double x = channel_start(horn), pi_L = 0, last_angle = 0;
    Crosscut cut = {.measure = 1};
    for (bool done = x < least; !done; x *= STEP_RATIO) {
        cut = crosscut_at(horn, x);
        double angle = angle_at(&cut, tip, x);
        pi_L += last_angle > 0 ? -PI * log(STEP_RATIO) / greater(angle, last_angle) : 0;
        last_angle = angle;
        Complex middle = (cut.a + cut.b) / 2;
        if (!holds_something(border, horn, middle) && !holds_something(others, horn, middle))
            cut.measure = 8 / PI * exp(-pi_L);
        done = x < least || cut.measure <= allowed;
    }
    return cut;
}

/* Replaces the horn where side k starts by a crosscut, if there is a good enough one. The horn of a
 * closed neck is cut in any case, since its two sides do not meet. */
static bool cut_horn(Border *border, const Border *others, Loop *loop, size_t k, double allowed,
                     Error *err) {
    Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    XComplex tip = side_point(out, 0);
    Crosscut cut = find_crosscut(border, others, (HornSides){in, out}, allowed);
    bool sides_meet = xmodulus(side_point(in, 1) - tip) <= sides_tolerance(in, out);
    if (cut.a == cut.b || (cut.measure > allowed && sides_meet))
        return true;
    border->cut_measure += cut.measure;
    XReal t_in = in->t[0] + cut.share_in * (in->t[1] - in->t[0]); /* `in` may be `out` */
    out->t[0] += cut.share_out * (out->t[1] - out->t[0]);
    in->t[1] = t_in;
    out->anchor = cut.b;
    Side across = {circline_segment(cut.a, cut.b), .anchor = cut.a};
    across.t[1] = across.edge.span;
    return PUSH(&border->horns, err, (Horn){tip, (cut.a + cut.b) / 2}) &&
           loop_insert(loop, k, across, err);
}

/* Whether the loop passes a second time through the start of side k, other than along a slit. */
static bool is_pinched(const Loop *loop, size_t k) {
    const Side *side = &loop->at[k], *before = &loop->at[loop_before(loop, k)];
    for (size_t j = 0; j < loop->n && !side->two_faced && !before->two_faced; j++)
        if (j != k && loop->at[j].anchor == side->anchor)
            return true;
    return false;
}

bool border_cut_horns(Border *border, const Border *others, double allowed, Error *err) {
    for (size_t k = 0; k < border->loops.n; k++) {
        Loop *loop = &border->loops.at[k];
        for (size_t j = loop->n; j-- > 0;)
            if (!interrupt_poll(err) ||
                (loop_angle(loop, j) < (is_pinched(loop, j) ? PINCHED_ANGLE : THIN_ANGLE) &&
                 !cut_horn(border, others, loop, j, allowed, err)))
                return false;
    }
    return true;
}
