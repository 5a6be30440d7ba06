/* Evaluating the Riemann map. */
#include "map/riemann.h"

/* Within this share of a side's length, and of the distance to the base, a point is measured from
 * the corner. Farther off, the map magnifies the corner's rounding at most 30 times. */
#define NEAR_CORNER 1e-3

/* A point within this share of the domain's size of a pocket's boundary is on it. This is more than
 * the slack with which chain.c admits a point. */
#define ON_POCKET 1e-12

Jet riemann_interpolant(const Riemann *map, Anchored z, double *winding) {
    Complex slope;
    Jet jet = contour_cauchy(&map->opened, map->w, notches_open(&map->notches, z, &slope), winding);
    return (Jet){jet.value, jet.slope * slope};
}

/* The nodes at a corner are offsets from its anchor, which is the corner rounded. A point near it
 * is given the same anchor, and its offset from the corner itself. */
static Anchored anchored(const Riemann *map, PreciseComplex z) {
    const Loop *loop = map->border.loops.at;
    const Side *nearest = loop->at;
    Complex hi = z.value;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        if (norm2(side->anchor - hi) < norm2(nearest->anchor - hi))
            nearest = side;
    Complex lo = cprecise_sub(z, edge_precise_point(&nearest->edge, precise(nearest->t[0]))).value;
    if (modulus(lo) < NEAR_CORNER * lesser(side_length(nearest), modulus(hi)))
        return (Anchored){nearest->anchor, lo};
    return (Anchored){hi, cprecise_sub(z, cprecise(hi)).value};
}

/* The angle by which z lies outside the wedge from a horn's tip to its crosscut; infinite if it is
 * nowhere near. The margins, in units of the horn's length, allow for curved sides and for the gap
 * of a closed neck. */
static double angle_outside(const Horn *horn, Complex z) {
    Complex place = (z - horn->tip) / (horn->cut - horn->tip);
    bool is_near = creal(place) > -0.1 && creal(place) < 1.01 &&
                   fabs(cimag(place)) < 0.3 + tan(horn->half_angle);
    return is_near ? fabs(carg(place)) - horn->half_angle : INFINITY;
}

/* The horn that a point of the domain lies in or behind, if it is in a part that was cut off. */
static const Horn *horn_of(const Riemann *map, Complex z) {
    const Border *border = &map->border;
    if (border->horns.n == 0 || contour_surrounds(&map->contour, map->contour.curves.at[0], z))
        return NULL;
    for (size_t k = 0; k < border->pockets.n; k++) {
        const Pocket *pocket = &border->pockets.at[k];
        if (loop_distance(&pocket->loop, z) < ON_POCKET * map->size ||
            loop_surrounds(&pocket->loop, z))
            z = pocket->neck;
    }
    const Horn *best = NULL;
    double least = INFINITY;
    for (const Horn *horn = border->horns.at; horn < border->horns.at + border->horns.n; horn++)
        if (angle_outside(horn, z) < least) {
            least = angle_outside(horn, z);
            best = horn;
        }
    return best;
}

/* Next to a corner the nodes are closer together than rounding, so a point of the boundary may lie
 * many steps outside them. It is then put back on them. */
Jet riemann_map(const Riemann *map, PreciseComplex z) {
    const Horn *horn = horn_of(map, z.value);
    double winding;
    Anchored at = horn ? (Anchored){horn->cut, 0} : anchored(map, z);
    Jet jet = riemann_interpolant(map, at, &winding);
    if (!(winding >= LEAST_WINDING))
        jet = riemann_interpolant(map, contour_foot(&map->contour, at), &winding);
    jet.slope = horn ? 0 : jet.slope;
    jet.value = z.value == 0 ? 0 : jet.value / greater(1, modulus(jet.value));
    return jet;
}
