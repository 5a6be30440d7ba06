#include "layer/element/dust.h"

#include "layer/element/residual.h"

/* The check points fan out inwards from the group, two radii away and this many radians apart. */
enum { CHECKS = 6 };
static const double FAN_STEP = 0.45;

/* The anchor is the group's centre, or the nearest point of the circle if that lies outside. */
static bool fit_group(Element *e, const Group *group, const Kernel *kernel) {
    if (group->response)
        return false;
    XComplex centre = group->hull.centre * xfmin(1, kernel->length / xmodulus(group->hull.centre));
    *e = (Element){&dust_kind, .site = {.group = group,
                                        .anchor = kernel_anchor(kernel, 0, cprecise(centre)),
                                        .size = group->hull.radius,
                                        .separation = group->separation}};
    return true;
}

static bool set_order(Element *e, int order, double accuracy, Error *err) {
    (void)order;
    (void)accuracy;
    (void)err;
    e->grid = (Grid){.checks = CHECKS};
    return true;
}

static int highest_order(const Element *e, Goal goal) {
    (void)e;
    (void)goal;
    return 0;
}

static Complex offset(const Element *e, int k) {
    Complex inward = -e->site.anchor.z / modulus(e->site.anchor.z);
    return 2 * e->site.size * inward * cis((k - (CHECKS - 1) / 2.0) * FAN_STEP);
}

/* Off the boundary, the residual is Green's function of the domain. By Harnack's inequality, the
 * chance of reaching a set at the circle is at most a multiple of that function beside the set. */
static ElementError estimate(const Element *e, const LocalSolution *local) {
    double greatest = 0;
    for (int i = 0; i < e->grid.checks; i++)
        greatest = greater(greatest, fabs(local->primal.residuals[i]));
    return (ElementError){.omitted = RESIDUAL_SAFETY * greatest};
}

const ElementKind dust_kind = {
    .fit_group = fit_group,
    .set_order = set_order,
    .highest_order = highest_order,
    .offset = offset,
    .estimate = estimate,
};
