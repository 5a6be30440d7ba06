#include "map/slit.h"

bool slits_lie_on_line(const Loop *loop, XComplex on, XComplex axis, XReal reach[2]) {
    reach[0] = INFINITY;
    reach[1] = -INFINITY;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++) {
        XComplex z = (side_point(side, 0) - on) * xconj(axis);
        if (side->capture)
            continue;
        if (!side->two_faced || !edge_is_circline(&side->edge) || side->edge.curvature != 0 ||
            xfabs(ximag(z)) > 4 * edge_noise(&side->edge, side->anchor))
            return false;
        reach[0] = xfmin(reach[0], xreal(z));
        reach[1] = xfmax(reach[1], xreal(z));
    }
    return true;
}

bool slit_of_loop(const Loop *loop, Slit *slit) {
    const Edge *edge = &loop->at->edge;
    XReal reach[2];
    if (!edge_is_circline(edge) || !slits_lie_on_line(loop, edge->from, edge->tangent, reach))
        return false;
    *slit = (Slit){edge->from + edge->tangent * (reach[0] + reach[1]) / 2,
                   edge->tangent * (reach[1] - reach[0]) / 2};
    return true;
}

void slit_precise_tips(const Loop *loop, const Slit *slit, PreciseComplex tips[2]) {
    tips[0] = tips[1] = cprecise(slit->centre);
    for (const Side *side = loop->at; side < loop->at + loop->n; side++) {
        PreciseComplex z = edge_precise_point(&side->edge, precise(side->t[0]));
        if (xdot(slit->half, z.value - tips[0].value) > 0)
            tips[0] = z;
        if (xdot(slit->half, z.value - tips[1].value) < 0)
            tips[1] = z;
    }
}

bool slits_add_mirrors(Slits *slits, XComplex on, XComplex axis, Error *err) {
    for (size_t k = 0, count = slits->n; k < count; k++) {
        Slit mirror = {on + axis * axis * xconj(slits->at[k].centre - on),
                       axis * axis * conj(slits->at[k].half)};
        if (!PUSH(slits, err, mirror))
            return false;
    }
    return true;
}
