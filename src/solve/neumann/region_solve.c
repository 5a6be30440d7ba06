/* g from one choice of nodes. */
#include "solve/neumann/region.h"

#include "base/interrupt.h"
#include "bie/dirichlet.h"
#include "map/riemann.h"
#include "numerics/parallel.h"
#include "solve/neumann/unfold.h"

#include <stdlib.h>

static bool is_transplanted(const Region *region) {
    return region->circles.loops.n > 0;
}

/* The circles are planned in their own plane, where the other curves are known by their nodes. */
bool region_plan(Region *region, double tol, size_t n, Error *err) {
    double digits = log(1 / tol);
    Demand demand = {digits, 0.7 * digits, &(Complex){0}, 1, &region->flats, n};
    if (region->outer == OUTER_SLIT) {
        const SlitDisk *disk = &region->slit_disk;
        Edge slit = circline_segment(slit_disk_inverse(disk, 0).value, disk->axis);
        if (region->curves.loops.n > 0 &&
            !(border_add_circle(&region->flats, 0, region->r, true, err) &&
              border_add(&region->flats, &(Side){slit, .t = {0, slit.span}}, 1, err)))
            return false;
    }
    Contour nodes = {0};
    bool ok = border_plan(&region->curves, &demand, err);
    if (!ok || !is_transplanted(region))
        return ok;
    int level = 0;
    while (border_nodes(&region->curves, level) > 1e4 + 10.0 * (double)region->curves.loops.n &&
           level > -20)
        level--;
    ok = (n > 0 || (border_sample(&region->curves, level, &nodes, err) &&
                    contour_transplant(&nodes, region_forward, region, region->r, err))) &&
         contour_extend(&nodes, 1, err);
    if (ok) {
        for (size_t j = 0; j < nodes.count; j++)
            nodes.hi[j] = j + 1 < nodes.count ? contour_from(&nodes, j, 0) : region->alpha;
        ok = border_plan(&region->circles,
                         &(Demand){digits, 0.7 * digits, nodes.hi, nodes.count, NULL, n}, err);
    }
    contour_clear(&nodes);
    return ok;
}

/* The contour holds the region's curves and then its circles. */
typedef struct Work {
    const Region *region;
    int level, threads;
    double tol;
    Contour contour;
    Complex *points; /* the base, and a point in each hole */
    double *U;       /* at the nodes of the holes */
    Attempt *attempt;
    Arena arena;
} Work;

static bool find_points(Work *w, Error *err) {
    const Region *region = w->region;
    const Border *borders[] = {&region->curves, &region->circles};
    Complex *point = w->points;
    *point++ = region->alpha;
    for (int b = 0; b < 2; b++)
        for (size_t k = borders[b]->bounded; k < borders[b]->loops.n; k++) {
            Jet jet = {loop_centre(&borders[b]->loops.at[k]), 1};
            if (!interrupt_poll(err) || (b == 0 && is_transplanted(region) &&
                                         !region_forward(region, jet.value, &jet, err)))
                return false;
            *point++ = jet.value;
        }
    return true;
}

static bool place_nodes(Work *w, Error *err) {
    const Region *region = w->region;
    Contour *contour = &w->contour;
    size_t count = (size_t)region_nodes(region, w->level);
    parallel_claim((double)count * CONTOUR_NODE_BYTES);
    if (!contour_admit((double)count, err) ||
        !border_sample(&region->curves, w->level, contour, err) ||
        !(w->U = TAKE(&w->arena, double, count, err)))
        return false;
    size_t own = contour->count, outer = region->curves.bounded ? contour->curves.at->n : 0;
    for (size_t j = 0; j < own; j++)
        w->U[j] = j < outer ? 1 : region_measure(region, contour_from(contour, j, 0));
    if ((is_transplanted(region) &&
         !contour_transplant(contour, region_forward, region, region->r, err)) ||
        !border_sample(&region->circles, w->level, contour, err))
        return false;
    outer = region->circles.bounded ? own + contour->curves.at[region->curves.loops.n].n : own;
    for (size_t j = own; j < count; j++) {
        w->U[j] = j < outer ? 1 : region_measure_behind(region, contour_from(contour, j, 0));
        if (!interrupt_poll(err))
            return false;
    }
    return (w->points = TAKE(&w->arena, Complex, contour->curves.n, err)) && find_points(w, err);
}

/* In the unit disk, an arc of angle A that subtends B at a point has the measure (B - A / 2) / pi
 * there. Sums it over the images of the sides that are boundary, at the base and on the holes. */
static bool sum_arcs(Work *w, const Complex *images, Error *err) {
    const Loop *loop = w->region->curves.loops.at;
    size_t outer = w->contour.curves.at->n;
    for (size_t k = 0, end = 0; k < loop->n; k++) {
        size_t first = end;
        end += side_nodes(&loop->at[k], w->level);
        if (loop->at[k].capture)
            continue;
        Complex from = images[first] + images[first ? first - 1 : outer - 1];
        Complex to = images[end - 1] + images[end % outer];
        double angle = carg(images[first] * conj(from)) + carg(to * conj(images[end - 1]));
        for (size_t j = first + 1; j < end; j++)
            angle += carg(images[j] * conj(images[j - 1]));
        angle += remainder(carg(to * conj(from)) - angle, 2 * PI); /* drops the sum's rounding */
        w->attempt->g += angle / (2 * PI);
        from /= modulus(from);
        to /= modulus(to);
        for (size_t j = outer; j < w->contour.count; j++) {
            double seen = carg((to - images[j]) * conj(from - images[j]));
            w->U[j] += 0.5 + remainder(seen - angle / 2 - PI / 2, 2 * PI) / PI;
        }
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* Section 5: U from the Riemann map of the outer curve. */
static bool measure_by_riemann(Work *w, Error *err) {
    const Loop *loop = w->region->curves.loops.at;
    Contour *contour = &w->contour;
    for (size_t k = 0, first = 0; k < loop->n; first += side_nodes(&loop->at[k++], w->level))
        if (loop->at[k].branches)
            unfold(contour, first, w->points);
    Contour outer = contour_outer(contour);
    size_t n = outer.count;
    Complex *images = TAKE(&w->arena, Complex, contour->count, err);
    FmmPoints holes = {contour->count - n, contour->hi + n, contour->lo + n};
    return images &&
           riemann_boundary(&outer, w->points[0], w->tol, w->threads, images, &w->attempt->residual,
                            err) &&
           (holes.count == 0 ||
            contour_cauchy_all(&outer, images, holes, images + n, w->threads, err)) &&
           sum_arcs(w, images, err);
}

static bool add_v(Work *w, Error *err) {
    double v, residual;
    for (size_t j = 0; j < w->contour.count; j++)
        w->U[j] = 1 - w->U[j];
    Dirichlet problem = {&w->contour,  w->U,   w->points + 1, w->contour.curves.n - 1,
                         w->points[0], w->tol, w->threads};
    if (!dirichlet_value(&problem, &v, &residual, err))
        return false;
    w->attempt->g += v;
    w->attempt->residual += residual;
    return true;
}

bool region_solve(const Region *region, int level, double tol, int threads, Attempt *attempt,
                  Error *err) {
    Work w = {region, level, threads, tol, .attempt = attempt};
    *attempt = (Attempt){.g = region_measure(region, 0)};
    bool ok = place_nodes(&w, err) &&
              (region->outer != OUTER_GENERAL || measure_by_riemann(&w, err)) &&
              (w.contour.curves.n == 1 || add_v(&w, err));
    attempt->unknowns = w.contour.count;
    contour_clear(&w.contour);
    arena_clear(&w.arena);
    return ok;
}
