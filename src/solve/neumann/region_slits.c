/* The slits of a region: those that are holes, and those whose tip is all but on the capture
 * circle. */
#include "solve/neumann/region.h"

static bool has_slit(const Loop *loop) {
    for (size_t k = 0; k < loop->n; k++)
        if (loop->at[k].two_faced)
            return true;
    return false;
}

/* A slit that only just enters takes no more measure than a disk round it, on the circle. */
static void drop_stubs(Region *region, double allowed) {
    Loop *loop = region->curves.loops.at;
    for (size_t k = loop->n; loop->n > 2 && k-- > 0;) {
        size_t n = loop->n, in = loop_before(loop, k);
        if (k >= n || !loop_has_tip(loop, k) || !loop->at[(k + 1) % n].capture ||
            !loop->at[loop_before(loop, in)].capture)
            continue;
        double share = xmodulus(side_velocity(&loop->at[k], 0.5)) / region->r;
        if (share > greater(allowed, 1e-12))
            continue;
        region->error += share;
        loop_remove(loop, k > in ? k : in);
        loop_remove(loop, k > in ? in : k);
    }
}

/* Lengthens a slit to the capture circle, if next to no path would meet what is added: in the wider
 * of the two corners there, of angle phi, that is (8 / pi) (gap / length)^(pi / phi) at most. */
static bool attach(Region *region, Slit slit, double allowed, bool *attached, Error *err) {
    Loop *outer = region->curves.loops.at;
    XComplex half = dot(slit.centre, slit.half) < 0 ? -slit.half : slit.half;
    XComplex axis = half / xmodulus(half), inner = slit.centre - half;
    XReal height = xcross(axis, inner), r = region->r, along = xsqrt((r - height) * (r + height));
    XComplex root = axis * XCMPLX(along, height);
    double gap = xmodulus(root - slit.centre - half), share;
    double cut_measure =
        8 / PI * pow(gap / lesser(2 * xmodulus(half), r), PI / atan2(along, -xfabs(height)));
    if (!(cut_measure <= allowed || (gap < 1e-11 * r && cut_measure < 1e-6)))
        return true;
    for (size_t k = 0; k < outer->n; k++) {
        if (!outer->at[k].capture || side_distance(&outer->at[k], root, &share) > 1e-14 * r ||
            (outer->n > 1 && (share < 1e-6 || share > 1 - 1e-6)))
            continue;
        Side in = {circline_segment(root, inner), .anchor = root, .two_faced = true}, out = in;
        in.t[1] = out.t[0] = in.edge.span;
        out.anchor = inner;
        *attached = true;
        region->error += cut_measure;
        if (outer->n == 1)
            side_start_circle_at(outer->at, share);
        return (outer->n == 1 || loop_split(outer, k, share, err)) &&
               loop_insert(outer, k + 1, in, err) && loop_insert(outer, k + 2, out, err);
    }
    return true;
}

bool region_take_slits(Region *region, double allowed, Error *err) {
    Border *curves = &region->curves;
    drop_stubs(region, allowed);
    for (size_t k = curves->loops.n - 1; k > 0; k--) {
        const Loop *loop = &curves->loops.at[k];
        Slit slit;
        bool attached = false;
        if (!has_slit(loop))
            continue;
        if (!slit_of_loop(loop, &slit))
            return region_refuse("an enclosed slit that is bent or meets another part",
                                 loop->at->anchor + region->base, err);
        if (!attach(region, slit, allowed, &attached, err) ||
            !(attached || (PUSH(&region->slits, err, slit) &&
                           border_add(&region->slit_holes, loop->at, loop->n, err))))
            return false;
        border_remove(curves, k);
    }
    return true;
}
