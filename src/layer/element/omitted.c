#include "layer/element/omitted.h"

#include "layer/element/residual.h"

/* The checks are this many points of the ring, and then the centre. */
enum { RING_CHECKS = 7 };

Element omitted_element(const Hull *disk, const Kernel *kernel) {
    return (Element){&omitted_kind, .site = {.anchor = kernel_anchor(kernel, 0, hull_centre(disk)),
                                             .size = disk->radius}};
}

static bool set_order(Element *e, int order, double accuracy, Error *err) {
    (void)order;
    (void)accuracy;
    (void)err;
    e->grid = (Grid){.checks = RING_CHECKS + 1};
    return true;
}

static int highest_order(const Element *e, Goal goal) {
    (void)e;
    (void)goal;
    return 0;
}

static Complex offset(const Element *e, int k) {
    return k < RING_CHECKS ? OMITTED_RING * e->site.size * cis(2 * PI * k / RING_CHECKS) : 0;
}

static double greatest_size(const Element *e, const double *residuals) {
    double greatest = 0;
    for (int i = 0; i < e->grid.checks; i++)
        greatest = greater(greatest, fabs(residuals[i]));
    return greatest;
}

/* Off the boundary that is kept, the primal residual p is Green's function of its domain, and the
 * dual residual q is the chance of escaping to the capture circle. The parts in the disk add
 * int p dmu' to the error (residual.h), where mu' is the true dual density.
 *
 * The true chance of escape is at most q, since more boundary only lowers it. It is subharmonic,
 * and mu' is its Riesz measure. So by Jensen's formula, the mass of mu' in the disk is at most the
 * mean of q on the ring, over log(OMITTED_RING). And p is subharmonic too, so in the disk it is at
 * most its greatest value on the ring. For a capacity, both are Green's function with the pole at
 * infinity. */
static ElementError estimate(const Element *e, const LocalSolution *local) {
    double p = greatest_size(e, local->primal.residuals);
    double q = greatest_size(e, local->dual.residuals);
    return (ElementError){.omitted = RESIDUAL_SAFETY * p * q / log(OMITTED_RING)};
}

const ElementKind omitted_kind = {
    .set_order = set_order,
    .highest_order = highest_order,
    .offset = offset,
    .estimate = estimate,
};
