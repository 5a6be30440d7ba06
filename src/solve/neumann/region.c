/* Finding which of the paper's cases a radius is. */
#include "solve/neumann/region.h"

#include <stdlib.h>

/* Each edge takes tens of nodes, and each hole a solve of its own, so more would take hours. */
enum { MOST_EDGES = 20000 };

bool region_refuse(const char *what, Complex where, Error *err) {
    return FAIL(err, "method \"neumann\" does not cover %s, as at (%g, %g); use \"green\"", what,
                creal(where), cimag(where));
}

static bool trace(Border *border, const Domain *domain, double r, Error *err) {
    Scene scene = {0};
    SceneRequest request = scene_request(domain, r);
    request.most_items = MOST_EDGES;
    bool ok = scene_build(&scene, &request, err);
    if (scene.frontier.overflowed)
        error_set(err, "method \"neumann\" takes at most %d edges inside the circle; use \"green\"",
                  MOST_EDGES);
    if (ok && scene.rims.n > 0)
        ok = region_refuse("boundary that lies on the capture circle",
                           scene.rims.at->from + domain->base, err);
    ok = ok && border_trace(border, &scene, err) &&
         (border->bounded || region_refuse("a region this thin", domain->base, err));
    scene_clear(&scene);
    return ok;
}

/* r - near, for the point of a side that is nearest to 0. It is (r^2 - near^2) / (r + near). */
static XReal depth_of_side(const Side *side, double r, XReal near) {
    XReal t0 = xfmin(side->t[0], side->t[1]), t1 = xfmax(side->t[0], side->t[1]);
    Precise t = precise(edge_distances(&side->edge, 0, t0, t1).t_least);
    return -precise_rounded(cprecise_power(edge_precise_point(&side->edge, t), r)) / (r + near);
}

/* The lens of the capture circle and this side's circle or line. The side's quadratic q has a
 * gradient of modulus 1 on it, so 0 is 2 q(0) / (1 + |grad q(0)|) away, against the gradient. This
 * holds as the circle becomes a line. */
static Lens lens_of_side(const Side *side, double r) {
    Quadratic quadratic = circline_quadratic(&side->edge);
    XReal sign = side->t[1] > side->t[0] ? 1 : -1,
          depth = sign * precise_rounded(quadratic_precise_value(&quadratic, cprecise(0)));
    XComplex inward = sign * quadratic_gradient(&quadratic, 0);
    XReal near = 2 * depth / (1 + xmodulus(inward));
    return lens_of(r, -inward / xmodulus(inward), near, depth_of_side(side, r, near),
                   -sign * quadratic.bend.value);
}

/* Whether all slits lie on the line from 0 to the start of the capture arc. If so, sets psi. */
static bool is_radial(Region *region, const Side *capture) {
    XComplex end = side_point(capture, 0), axis = end / xmodulus(end);
    XReal reach[2];
    for (size_t k = 0; k < region->slit_holes.loops.n; k++)
        if (!slits_lie_on_line(&region->slit_holes.loops.at[k], 0, axis, reach))
            return false;
    if (!slits_lie_on_line(region->curves.loops.at, 0, axis, reach))
        return false;
    region->slit_disk = slit_disk_of(region->r, axis, reach[0]);
    return true;
}

static Outer classify(Region *region) {
    const Loop *loop = region->curves.loops.at;
    const Side *capture = NULL, *other = NULL;
    size_t arcs = 0;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++) {
        if (side->capture)
            capture = side;
        else
            other = side;
        arcs += side->capture;
    }
    if (!capture || !other)
        return capture ? OUTER_CIRCLE : OUTER_WALL;
    if (loop->n == 2 && edge_is_circline(&other->edge)) {
        region->lens = lens_of_side(other, region->r);
        return OUTER_LENS;
    }
    return arcs == 1 && is_radial(region, capture) ? OUTER_SLIT : OUTER_GENERAL;
}

/* Just past first contact, U is like the square root of the depth d to which the other circle
 * enters, as a share of r. So roundoff e in that depth changes U by about e / (r U). Below U = 1e-9
 * the depth is itself roundoff. */
static double lens_roundoff(const Region *region) {
    const Side *sides = region->curves.loops.at->at;
    return 2 * (edge_roundoff(&sides[0].edge) + edge_roundoff(&sides[1].edge)) /
           (region->r * greater(lens_measure(&region->lens, 0), 1e-9));
}

/* Each cut may take tol / (200 + 20 k) of the measure, where k counts the loops and the outer
 * sides, so that all of them together stay near a tenth of `tol`. The slits get a twentieth. */
bool region_build(Region *region, const Domain *domain, double r, double tol, Error *err) {
    Border *curves = &region->curves;
    region->r = r;
    region->base = domain->base;
    if (!trace(curves, domain, r, err))
        return false;
    double allowed = tol / (200 + 20 * (double)(curves->loops.n + curves->loops.at->n));
    if (classify(region) == OUTER_WALL)
        return true;
    if (!border_close_necks(curves, allowed, err) || !region_take_slits(region, tol / 20, err))
        return false;
    region->outer = classify(region);
    if (region->outer == OUTER_LENS)
        region->error += lens_roundoff(region);
    if (region_is_closed_form(region))
        return true;
    if (!region_choose_branches(region, err) ||
        !border_cut_horns(curves, &region->slit_holes, allowed, err))
        return false;
    for (size_t k = 1; k < curves->loops.n; k++)
        if (!notches_find(&region->notches, &curves->loops.at[k], &region->slit_holes, err))
            return false;
    if (region->outer == OUTER_SLIT) {
        border_remove(curves, 0);
        curves->bounded = false;
    }
    return true;
}

void region_clear(Region *region) {
    border_clear(&region->curves);
    border_clear(&region->slit_holes);
    border_clear(&region->circles);
    free(region->slits.at);
    free(region->notches.at);
    preimage_clear(&region->own);
}
