#include "bie/side.h"

/* Searches along a side stop at this share. A gap is stationary where it is least, so it is then
 * right to the square of this, which is below rounding. */
#define SEARCH_TOLERANCE 1e-9

XComplex side_point(const Side *side, XReal share) {
    return edge_point(&side->edge, side->t[0] * (1 - share) + side->t[1] * share);
}

XComplex side_velocity(const Side *side, XReal share) {
    return edge_velocity(&side->edge, side->t[0] * (1 - share) + side->t[1] * share) *
           (side->t[1] - side->t[0]);
}

/* A difference of points would lose a small offset, so it is the integral of the velocity. On a
 * circle that is the velocity half-way, times sin(a) / a for half the turn a. On another curve it
 * is Gauss's rule with two nodes, whose error is the fourth power of the step over the edge's
 * stride: below rounding up to GAUSS_STRIDES of it. Longer offsets are differences of the curve's
 * own points, and not of the edge's ends, which may have been moved to meet the next. */
XComplex side_offset(const Side *side, int end, double w) {
    const double GAUSS_STRIDES = 1e-3;
    const Edge *edge = &side->edge;
    XReal t = side->t[end], step = w * (side->t[1 - end] - t);
    if (edge_is_circline(edge)) {
        double a = edge->curvature * step / 2;
        return edge_velocity(edge, t + step / 2) * step * (a == 0 ? 1 : sin(a) / a);
    }
    if (xfabs(step) > GAUSS_STRIDES * edge->kind->stride(edge, t)) {
        PreciseComplex to = edge->kind->precise_point(edge, precise_two_sum(t, step));
        return cprecise_sub(to, edge->kind->precise_point(edge, precise(t))).value;
    }
    XReal middle = t + step / 2, aside = step / xsqrt(12);
    return (edge_velocity(edge, middle - aside) + edge_velocity(edge, middle + aside)) * step / 2;
}

double side_length(const Side *side) {
    return edge_length(&side->edge, xfmin(side->t[0], side->t[1]), xfmax(side->t[0], side->t[1]));
}

double side_distance(const Side *side, XComplex z, double *share) {
    Range range = edge_distances(&side->edge, z, xfmin(side->t[0], side->t[1]),
                                 xfmax(side->t[0], side->t[1]));
    *share = (range.t_least - side->t[0]) / (side->t[1] - side->t[0]);
    return range.least;
}

void side_start_circle_at(Side *side, double share) {
    XReal turn = side->t[1] - side->t[0];
    side->t[0] += share * turn + side->edge.span;
    side->t[1] = side->t[0] + turn;
    side->anchor = side_point(side, 0);
}

XReal side_share_at(const Side *side, int end, double x) {
    XReal low = 0, high = FARTHEST_CUT;
    while (high - low > SEARCH_TOLERANCE * high) {
        XReal middle = (low + high) / 2;
        if (xmodulus(side_offset(side, end, middle)) < x)
            low = middle;
        else
            high = middle;
    }
    return end ? 1 - high : high;
}

double side_curvature(const Side *side, double share) {
    XReal to_the_left = edge_curvature(&side->edge, side->t[0] * (1 - share) + side->t[1] * share);
    return side->t[1] > side->t[0] ? -to_the_left : to_the_left;
}

static double gap_at(const Side *a, const Side *b, double share, double *across) {
    return side_distance(b, side_point(a, share), across);
}

/* Golden-section search for the least gap between two shares of a. */
static double golden_section(const Side *a, const Side *b, double low, double high) {
    const double ratio = 0.3819660112501051;
    double across, best = low + ratio * (high - low), least = gap_at(a, b, best, &across);
    while (high - low > SEARCH_TOLERANCE) {
        bool above = high - best > best - low;
        double share = best + ratio * ((above ? high : low) - best);
        double gap = gap_at(a, b, share, &across);
        bool better = gap < least;
        double new_end = better ? best : share; /* the worse of the two bounds the bracket */
        if (above == better)
            low = new_end;
        else
            high = new_end;
        if (better) {
            best = share;
            least = gap;
        }
    }
    return best;
}

/* Samples the gap along a, and refines each local minimum but those at which the sides meet. The
 * gap changes by at most `step` between samples, so a minimum more than that above the best so far
 * is skipped, and one of more than 4 steps is already known to within a quarter. Enough samples are
 * taken to part the few minima that two smooth sides can have. */
static double closest_by_search(const Side *a, const Side *b, double shares[2]) {
    enum { SAMPLES = 48 };
    double gaps[SAMPLES + 1], least = INFINITY, across;
    double snap = sides_tolerance(a, b);
    for (int k = 0; k <= SAMPLES; k++)
        gaps[k] = gap_at(a, b, (double)k / SAMPLES, &across);
    for (int k = 0; k <= SAMPLES; k++) {
        int before = k - (k > 0), after = k + (k < SAMPLES);
        double step = xmodulus(side_point(a, (XReal)after / SAMPLES) -
                               side_point(a, (XReal)before / SAMPLES));
        if (gaps[k] > lesser(gaps[before], gaps[after]) || gaps[k] <= snap ||
            gaps[k] - step > least)
            continue;
        double share = gaps[k] > 4 * step ? (double)k / SAMPLES
                                          : golden_section(a, b, (double)before / SAMPLES,
                                                           (double)after / SAMPLES);
        double gap = gap_at(a, b, share, &across);
        if (gap < least) {
            least = gap;
            shares[0] = share;
            shares[1] = across;
        }
    }
    return least;
}

/* Two circles come closest on the line of their centres, if one bulges towards the other. */
double sides_closest(const Side *a, const Side *b, double shares[2]) {
    bool both_circlines = edge_is_circline(&a->edge) && edge_is_circline(&b->edge);
    double swapped[2] = {0.5, 0.5}, gap;
    if (both_circlines ? side_curvature(b, 0) > side_curvature(a, 0) : edge_is_circline(&a->edge)) {
        gap = sides_closest(b, a, swapped);
        shares[0] = swapped[1];
        shares[1] = swapped[0];
        return gap;
    }
    shares[0] = shares[1] = 0.5;
    if (!both_circlines)
        return closest_by_search(a, b, shares);
    if (side_curvature(a, 0) > 0)
        side_distance(b, circline_centre(&a->edge), &shares[1]);
    return gap_at(b, a, shares[1], &shares[0]);
}
