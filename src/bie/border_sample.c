/* Putting nodes on a border. */
#include "bie/border.h"

#include "base/interrupt.h"
#include "bie/kress.h"

/* The first offset is about n^-p. This bound on its logarithm keeps its square, and products with
 * it, far from underflow. */
#define MOST_LOG_OFFSET 160

/* A side is tiny below this share of its distance from 0. In a longer one, the rounding of its
 * corners is under 3e-13 of its length. */
#define TINY_SIDE 1e-3

/* The bounds keep a rule meaningful at a very coarse level, and the count in range at a fine
 * one. */
size_t side_nodes(const Side *side, int level) {
    return (size_t)ceil(clamp(side->nodes * pow(LEVEL_GROWTH, level), 4, 1e9));
}

double border_nodes(const Border *border, int level) {
    double count = 0;
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++)
            count += (double)side_nodes(&border->loops.at[k].at[j], level);
    return count;
}

static void set_node(Contour *contour, size_t j, Complex hi, Complex lo, Complex dz) {
    contour->hi[j] = hi;
    contour->lo[j] = lo;
    contour->dz[j] = dz;
}

/* Node j is at the share (j + phase) / n. On a circle it is held as an offset from the centre. */
static void sample_smooth(const Side *side, size_t n, double phase, Contour *contour,
                          size_t first) {
    bool circle = edge_is_circle(&side->edge);
    Complex hi = circle ? circline_centre(&side->edge) : side->anchor;
    Complex spoke = circle ? -I * side->edge.tangent / side->edge.curvature : 0;
    double turn = circle ? (side->t[1] - side->t[0]) * side->edge.curvature / (double)n : 0;
    for (size_t j = 0; j < n; j++) {
        XReal share = (j + (XReal)phase) / n;
        Complex lo =
            circle ? spoke * cis(turn * ((double)j + phase)) : side_point(side, share) - hi;
        set_node(contour, first + j, hi, lo,
                 circle ? I * turn * lo : side_velocity(side, share) / n);
    }
}

/* Node j is at the share w((j + phase) / n), where w is Kress's grading, and is held as an offset
 * from the nearer corner. The side is stretched to end exactly at its two anchors, which are
 * rounded to doubles: a break in the curve, however small, would spoil the sums at the nodes that
 * are nearer to it than its size. */
static void sample_graded(const Side *side, Complex end, size_t n, double phase, Contour *contour,
                          size_t first) {
    XComplex stretch = ((XComplex)end - side->anchor) - side_offset(side, 0, 1);
    int order = (int)lesser(side->order, MOST_LOG_OFFSET / log((double)n));
    for (size_t j = 0; j < n; j++) {
        double s = ((double)j + phase) / (double)n, slope;
        bool late = s > 0.5;
        XReal w = kress_grade(order, late ? 1 - s : s, &slope), share = late ? 1 - w : w;
        XComplex lo = side_offset(side, late, w);
        set_node(contour, first + j, late ? end : side->anchor, lo + stretch * (late ? -w : w),
                 (side_velocity(side, share) + stretch) * slope / n);
    }
}

/* The phase is near 1/2, which keeps nodes off the corners. It differs from level to level, so that
 * no two levels share a node. */
bool border_sample(const Border *border, int level, Contour *contour, Error *err) {
    double phase = 0.5 + 0.1 * sin(level);
    for (size_t k = 0; k < border->loops.n; k++) {
        const Loop *loop = &border->loops.at[k];
        size_t first = contour->count, total = 0;
        for (size_t j = 0; j < loop->n; j++)
            total += side_nodes(&loop->at[j], level);
        if (!contour_extend(contour, total, err))
            return false;
        for (size_t j = 0; j < loop->n; j++) {
            const Side *side = &loop->at[j];
            size_t n = side_nodes(side, level);
            if (!interrupt_poll(err))
                return false;
            if (side->order == 0)
                sample_smooth(side, n, phase, contour, first);
            else
                sample_graded(side, loop->at[(j + 1) % loop->n].anchor, n, phase, contour, first);
            first += n;
        }
    }
    return true;
}

/* Each half of a side hangs from its own corner, so rounding the two corners parts the halves. At a
 * narrow neck a break of a share e of the side changes the solution everywhere by about e, and by
 * the same amount on every level. So the side is turned and stretched until the sum of its steps is
 * the chord between its corners. */
static void close_break(Contour *contour, size_t first, size_t n) {
    Complex from = contour->hi[first], to = contour->hi[first + n - 1], sum = 0;
    double chord = modulus(to - from), length = 0;
    if (chord > TINY_SIDE * modulus(from))
        return;
    for (size_t j = first; j < first + n; j++) {
        if (contour->hi[j] != from && contour->hi[j] != to)
            return;
        sum += contour->dz[j];
        length += modulus(contour->dz[j]);
    }
    if (length >= 2 * chord) /* it is not a tiny side, but one that comes back to its start */
        return;
    for (size_t j = first; j < first + n; j++) {
        contour->lo[j] *= (to - from) / sum;
        contour->dz[j] *= (to - from) / sum;
    }
}

void border_close_breaks(const Border *border, int level, Contour *contour) {
    size_t first = 0;
    for (const Loop *loop = border->loops.at; loop < border->loops.at + border->loops.n; loop++)
        for (const Side *side = loop->at; side < loop->at + loop->n; side++) {
            close_break(contour, first, side_nodes(side, level));
            first += side_nodes(side, level);
        }
}
