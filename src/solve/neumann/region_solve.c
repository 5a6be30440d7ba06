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

/* The error at the corners is aimed at tol^0.7 on the first level. Their rule errs on the safe
 * side, and the level that is returned is a finer one. */
#define CORNER_SHARE 0.7

/* The circles are planned against about this many nodes of the other curves, at most. Each circle
 * looks at every one of them. */
#define MOST_PLANNING_NODES 1e4

/* For OUTER_SLIT the outer curve gets no nodes of its own, but the holes must allow for it. */
static bool add_slit_disk_outline(Region *region, Error *err) {
    const SlitDisk *disk = &region->slit_disk;
    Edge slit = circline_segment(slit_disk_inverse(disk, 0).value, disk->axis);
    return border_add_circle(&region->slit_holes, 0, region->r, true, err) &&
           border_add(&region->slit_holes, &(Side){slit, .t = {0, slit.span}}, 1, err);
}

/* The circles are planned in their own plane, where the other curves are known by their nodes. */
static bool plan_circles(Region *region, NodeRequest request, Error *err) {
    double most = MOST_PLANNING_NODES + 10.0 * (double)region->curves.loops.n;
    int level = 0;
    while (border_nodes(&region->curves, level) > most && level > -20)
        level--;
    Contour nodes = {0};
    bool ok =
        (request.n > 0 || (border_sample(&region->curves, level, &nodes, err) &&
                           contour_transplant(&nodes, region_forward, region, region->r, err))) &&
        contour_extend(&nodes, 1, err);
    for (size_t j = 0; ok && j < nodes.count; j++)
        nodes.hi[j] = j + 1 < nodes.count ? contour_from(&nodes, j, 0) : region->alpha;
    request.points = nodes.hi;
    request.point_count = nodes.count;
    request.others = NULL;
    ok = ok && border_plan(&region->circles, &request, err);
    contour_clear(&nodes);
    return ok;
}

bool region_plan(Region *region, double tol, size_t n, Error *err) {
    Notches *notches = &region->notches;
    Complex *points = notches_singular_points(notches, err);
    double log_accuracy = log(1 / tol);
    NodeRequest request = {log_accuracy,   CORNER_SHARE * log_accuracy, points,
                           notches->n + 1, &region->slit_holes,         n};
    bool needs_outline = region->outer == OUTER_SLIT && region->curves.loops.n > 0;
    bool ok = points && (!needs_outline || add_slit_disk_outline(region, err)) &&
              border_plan(&region->curves, &request, err) &&
              (!is_transplanted(region) || plan_circles(region, request, err));
    for (size_t k = 0; ok && is_transplanted(region) && k < notches->n; k++)
        ok = notch_transplant(&notches->at[k], region_forward, region, err);
    free(points);
    return ok;
}

/* The contour holds the region's curves and then its circles. */
typedef struct Discretisation {
    const Region *region;
    int level, threads;
    double tol;
    Contour contour;
    Complex *points; /* the base, and a point in each hole */
    double *U;       /* at the nodes of the holes */
    Approximation *approximation;
    Arena arena;
} Discretisation;

static bool find_points(Discretisation *d, Error *err) {
    const Region *region = d->region;
    const Border *borders[] = {&region->curves, &region->circles};
    Complex *point = d->points;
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

static bool place_nodes(Discretisation *d, Error *err) {
    const Region *region = d->region;
    Contour *contour = &d->contour;
    size_t count = (size_t)region_nodes(region, d->level);
    parallel_claim((double)count * CONTOUR_NODE_BYTES);
    if (!contour_admit((double)count, err) ||
        !border_sample(&region->curves, d->level, contour, err) ||
        !(d->U = TAKE(&d->arena, double, count, err)))
        return false;
    size_t own = contour->count, outer = region->curves.bounded ? contour->curves.at->n : 0;
    for (size_t j = 0; j < own; j++)
        d->U[j] = j < outer ? 1 : region_measure(region, contour_from(contour, j, 0));
    if ((is_transplanted(region) &&
         !contour_transplant(contour, region_forward, region, region->r, err)) ||
        !border_sample(&region->circles, d->level, contour, err))
        return false;
    outer = region->circles.bounded ? own + contour->curves.at[region->curves.loops.n].n : own;
    for (size_t j = own; j < count; j++) {
        d->U[j] = j < outer ? 1 : region_measure_at_preimage(region, contour_from(contour, j, 0));
        if (!interrupt_poll(err))
            return false;
    }
    return (d->points = TAKE(&d->arena, Complex, contour->curves.n, err)) && find_points(d, err);
}

/* Opens the notches of the holes, and takes the roots about the branch points of the outer
 * curve. */
static bool part_close_sides(Discretisation *d, Error *err) {
    const Notches *notches = &d->region->notches;
    for (size_t k = 0; k < d->contour.curves.n; k++) {
        Complex slope;
        d->points[k] = notches_open(notches, (Anchored){d->points[k], 0}, &slope).hi;
    }
    if (!notches_open_contour(notches, &d->contour, err))
        return false;
    const Loop *loop = d->region->curves.loops.at;
    size_t sides = d->region->outer == OUTER_GENERAL ? loop->n : 0;
    for (size_t k = 0, first = 0; k < sides; first += side_nodes(&loop->at[k++], d->level))
        if (loop->at[k].branches)
            unfold(&d->contour, first, d->points);
    border_close_breaks(&d->region->curves, d->level, &d->contour);
    return true;
}

/* In the unit disk, an arc of angle A that subtends B at a point has the measure (B - A / 2) / pi
 * there. This sums it over the images of the sides that are boundary, at the base and on the holes.
 * The image of a corner is taken between those of the two nodes next to it. */
static bool sum_arcs(Discretisation *d, const Complex *images, Error *err) {
    const Loop *loop = d->region->curves.loops.at;
    size_t outer = d->contour.curves.at->n;
    for (size_t k = 0, end = 0; k < loop->n; k++) {
        size_t first = end;
        end += side_nodes(&loop->at[k], d->level);
        if (loop->at[k].capture)
            continue;
        Complex from = images[first] + images[first ? first - 1 : outer - 1];
        Complex to = images[end - 1] + images[end % outer];
        double angle = carg(images[first] * conj(from)) + carg(to * conj(images[end - 1]));
        for (size_t j = first + 1; j < end; j++)
            angle += carg(images[j] * conj(images[j - 1]));
        angle += remainder(carg(to * conj(from)) - angle, 2 * PI); /* drops the sum's rounding */
        d->approximation->g += angle / (2 * PI);
        from /= modulus(from);
        to /= modulus(to);
        for (size_t j = outer; j < d->contour.count; j++) {
            double seen = carg((to - images[j]) * conj(from - images[j]));
            d->U[j] += 0.5 + remainder(seen - angle / 2 - PI / 2, 2 * PI) / PI;
        }
        if (!interrupt_poll(err))
            return false;
    }
    return true;
}

/* Section 5: U from the Riemann map of the outer curve. */
static bool measure_by_riemann(Discretisation *d, Error *err) {
    Contour *contour = &d->contour;
    Contour outer = contour_outer(contour);
    size_t n = outer.count;
    Complex *images = TAKE(&d->arena, Complex, contour->count, err);
    FmmPoints holes = {contour->count - n, contour->hi + n, contour->lo + n};
    return images &&
           riemann_boundary(&outer, d->points[0], d->tol, d->threads, images,
                            &d->approximation->residual, err) &&
           (holes.count == 0 ||
            contour_cauchy_all(&outer, images, holes, images + n, d->threads, err)) &&
           sum_arcs(d, images, err);
}

/* Section 2: v is 0 on the outer curve, where U was set to 1 for this, and 1 - U on the holes. */
static bool add_v(Discretisation *d, Error *err) {
    double v, residual;
    for (size_t j = 0; j < d->contour.count; j++)
        d->U[j] = 1 - d->U[j];
    Dirichlet problem = {&d->contour,  d->U,   d->points + 1, d->contour.curves.n - 1,
                         d->points[0], d->tol, d->threads};
    if (!dirichlet_value(&problem, &v, &residual, err))
        return false;
    d->approximation->g += v;
    d->approximation->residual += residual;
    return true;
}

bool region_solve(const Region *region, int level, double tol, int threads,
                  Approximation *approximation, Error *err) {
    Discretisation d = {region, level, threads, tol, .approximation = approximation};
    *approximation = (Approximation){.g = region_measure(region, 0)};
    bool ok = place_nodes(&d, err) && part_close_sides(&d, err) &&
              (region->outer != OUTER_GENERAL || measure_by_riemann(&d, err)) &&
              (d.contour.curves.n == 1 || add_v(&d, err));
    approximation->unknowns = d.contour.count;
    contour_clear(&d.contour);
    arena_clear(&d.arena);
    return ok;
}
