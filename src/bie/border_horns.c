/* Cutting off cusps and thin corners. By the Ahlfors-Beurling estimate, what lies beyond a channel
 * of width w(x) has a harmonic measure of at most (8 / pi) exp(-pi L), where L = int dx / w is a
 * lower bound on the channel's extremal length. In a horn x is the distance from the tip, and w = x
 * theta(x), where theta is the angle that the horn takes of the circle of radius x. */
#include "bie/border.h"

#include "base/interrupt.h"

/* A corner below this angle, in radians, is a horn. The nodes that an uncut corner needs grow like
 * 1 / angle, while at this angle the measure falls like x^6, so that a cut comes soon. */
#define THIN_ANGLE 0.5

/* At a pinch, the nodes on one side of the point spoil the sums on the other, so every corner there
 * that is clearly less than straight is cut. */
#define PINCHED_ANGLE (0.9 * PI)

/* Each trial crosscut is at this times the distance of the last from the tip. L is summed with the
 * wider angle of each step, so the ratio costs a little sharpness and never the bound. */
#define STEP_RATIO 0.9

/* A crosscut stays this many times the noise from the tip, so that its place has three digits. */
#define LEAST_CUT_NOISES 1e3

/* The two sides of a horn: `in` ends at the tip, and `out` starts there. */
typedef struct HornSides {
    const Side *in, *out;
} HornSides;

/* A segment across a horn, from a on the side `in` to b on the side `out`. */
typedef struct Crosscut {
    XReal share_in, share_out;
    XComplex a, b;
    double angle;   /* theta there */
    double measure; /* bounds the harmonic measure of what lies between it and the tip */
} Crosscut;

/* Whether another side starts in the horn. The test takes a sector that surely holds it: sqrt(2)
 * times as long, and on either side 0.1 radians wider and at least 37 degrees. The side that starts
 * where `in` ends belongs to the horn beyond a closed neck. */
static bool holds_something(const Border *border, HornSides horn, const Crosscut *cut) {
    Complex tip = horn.out->anchor, axis = (cut->a + cut->b) / 2 - tip,
            end = side_point(horn.in, 1);
    double cosine = lesser(0.8, cos(lesser(cut->angle, PINCHED_ANGLE) / 2 + 0.1));
    double square = 2 * norm2(cut->b - tip), tolerance = sides_tolerance(horn.in, horn.out);
    for (size_t k = 0; border && k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            Complex start = border->loops.at[k].at[j].anchor, d = start - tip;
            if (norm2(d) < square && dot(d, axis) > cosine * modulus(d) * modulus(axis) &&
                modulus(start - end) > tolerance)
                return true;
        }
    return false;
}

static Crosscut crosscut_at(HornSides horn, double x) {
    XReal in = side_share_at(horn.in, 1, x), out = side_share_at(horn.out, 0, x);
    return (Crosscut){in, out, side_point(horn.in, in), side_point(horn.out, out), .measure = 1};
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
        cut.angle = angle_at(&cut, tip, x);
        pi_L += last_angle > 0 ? -PI * log(STEP_RATIO) / greater(cut.angle, last_angle) : 0;
        last_angle = cut.angle;
        if (!holds_something(border, horn, &cut) && !holds_something(others, horn, &cut))
            cut.measure = 8 / PI * exp(-pi_L);
        done = x < least || cut.measure <= allowed;
    }
    return cut;
}

/* The gap stays below a twentieth of the horn's length, so that the horn is still like a wedge. */
bool border_can_cut_horn(const Border *border, const Side *in, const Side *out, double allowed) {
    Crosscut cut = find_crosscut(border, NULL, (HornSides){in, out}, allowed);
    XComplex tip = side_point(out, 0);
    return cut.measure <= allowed && cut.angle < PINCHED_ANGLE &&
           20 * xmodulus(side_point(in, 1) - tip) < xmodulus((cut.a + cut.b) / 2 - tip);
}

/* Replaces the horn where side k starts by the crosscut. */
static bool cut_horn(Border *border, Loop *loop, size_t k, Crosscut cut, Error *err) {
    Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    Horn horn = {side_point(out, 0), (cut.a + cut.b) / 2, lesser(cut.angle, PINCHED_ANGLE) / 2};
    border->cut_measure += cut.measure;
    XReal t_in = in->t[0] + cut.share_in * (in->t[1] - in->t[0]); /* `in` may be `out` */
    out->t[0] += cut.share_out * (out->t[1] - out->t[0]);
    in->t[1] = t_in;
    out->anchor = cut.b;
    Side across = {circline_segment(cut.a, cut.b), .anchor = cut.a};
    across.t[1] = across.edge.span;
    return PUSH(&border->horns, err, horn) && loop_insert(loop, k, across, err);
}

/* The horn of a closed neck must be cut, since its two sides do not meet. A thin corner is cut if
 * the measure allows. So is a corner at a pinch, if the cut then lies farther off than the other
 * side of the pinch; a nearer one would gain nothing. */
static bool cut_if_horn(Border *border, const Border *others, Loop *loop, size_t k, double allowed,
                        Error *err) {
    const Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    double angle = loop_angle(loop, k);
    bool must = xmodulus(side_point(in, 1) - side_point(out, 0)) > sides_tolerance(in, out);
    size_t pinch = angle >= THIN_ANGLE && angle < PINCHED_ANGLE ? loop_pinch(loop, k) : k;
    if (angle >= PINCHED_ANGLE || (angle >= THIN_ANGLE && !must && pinch == k))
        return true;
    Crosscut cut = find_crosscut(border, others, (HornSides){in, out}, allowed);
    bool gains = modulus(cut.b - out->anchor) > modulus(loop->at[pinch].anchor - out->anchor);
    if (cut.a == cut.b || !(must || (gains && cut.measure <= allowed)))
        return true;
    return cut_horn(border, loop, k, cut, err);
}

bool border_cut_horns(Border *border, const Border *others, double allowed, Error *err) {
    for (size_t k = 0; k < border->loops.n; k++) {
        Loop *loop = &border->loops.at[k];
        for (size_t j = loop->n; j-- > 0;)
            if (!interrupt_poll(err) || !cut_if_horn(border, others, loop, j, allowed, err))
                return false;
    }
    return true;
}
