/* Where the outer curve comes back to itself from outside, the trapezoidal rule cannot tell its two
 * sides apart. A square root parts them, if the way from one to the other through the region goes
 * round its branch point. This chooses those points; unfold.c takes the roots. */
#include "solve/neumann/region.h"

static bool branch_at_middle(Loop *loop, size_t k, Error *err) {
    if (!loop_split(loop, k, 0.5, err))
        return false;
    loop->at[k + 1].branches = true;
    return true;
}

/* The two faces of a slit that reaches into the region are parted by a root about its tip, and so
 * are the two sides of a sharp notch. A run of slits that ends elsewhere than it began is a bridge
 * to a filled part. A root about any point of that part's boundary will do, and the middle of a
 * side is taken. */
static bool part_slits(Loop *loop, Error *err) {
    for (size_t k = loop->n; k-- > 0;) {
        size_t first = k;
        while (!loop->at[k].two_faced && loop->at[loop_before(loop, first)].two_faced)
            first = loop_before(loop, first);
        Side *side = &loop->at[k];
        side->branches = loop_angle(loop, k) > 2 * PI - SHARP_ANGLE;
        if (side->capture || modulus(loop->at[first].anchor - side->anchor) <=
                                 sides_tolerance(&loop->at[first], side))
            continue;
        if (!branch_at_middle(loop, k, err))
            return false;
    }
    return true;
}

/* Whether side k starts nearly back along the way by which the loop comes to side j. */
static bool doubles_back(const Loop *loop, size_t k, size_t j) {
    XComplex back = -side_velocity(&loop->at[loop_before(loop, j)], 1);
    return xfabs(xarg(side_velocity(&loop->at[k], 0) * xconj(back))) < SHARP_ANGLE;
}

/* The run of sides from k up to j starts and ends at one pinch. If it goes round a filled part that
 * has no branch point yet, this gives the side whose middle is farthest from the pinch; otherwise
 * loop->n. */
static size_t far_side(const Loop *loop, size_t k, size_t j) {
    size_t farthest = loop->n;
    double most = 0;
    for (size_t i = k; i != j; i = (i + 1) % loop->n) {
        const Side *side = &loop->at[i];
        double distance = xmodulus(side_point(side, 0.5) - loop->at[k].anchor);
        if (side->capture || side->branches)
            return loop->n;
        if (distance > most) {
            most = distance;
            farthest = i;
        }
    }
    return farthest;
}

/* A filled part may hang from the rest of the curve by the point of a thin spike. */
static bool part_spikes(Loop *loop, Error *err) {
    for (size_t k = loop->n; k-- > 0;) {
        size_t j = loop_pinch(loop, k);
        if (j == k || !(doubles_back(loop, k, j) || doubles_back(loop, j, k)))
            continue;
        size_t side = far_side(loop, k, j);
        if (side < loop->n && !branch_at_middle(loop, side, err))
            return false;
    }
    return true;
}

bool region_choose_branches(Region *region, Error *err) {
    return part_slits(region->curves.loops.at, err) && part_spikes(region->curves.loops.at, err);
}
