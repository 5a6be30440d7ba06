#include "layer/element/point.h"

/* The circle stays clear of its mirror image, which is about one depth away. */
static const double CAPACITY_OVER_DEPTH = 0.25;

/* A row of point masses at the spacing s lets nothing through if their capacity is s / (2 pi), and
 * lets more through again beyond that. True parts never screen perfectly. So capacities are kept
 * below this share of the spacing, which for a row of disks gives about the true leak, or more. */
static const double CAPACITY_OVER_SPACING = 0.15;

static bool fit_circle(Element *e, PreciseComplex centre, double capacity, const Kernel *kernel) {
    e->kind = &point_kind;
    e->site.anchor = kernel_anchor(kernel, 0, centre);
    e->site.size = capacity;
    if (kernel_has_images(kernel))
        e->site.size = lesser(capacity, CAPACITY_OVER_DEPTH * e->site.anchor.depth);
    return e->site.size > 0;
}

/* An ellipse with the semi-axes a and b has the capacity (a + b) / 2. Two disks of radius a with
 * the separation rho have their centres a (rho + 1 / rho) apart. */
static bool fit_hull(Element *e, const Hull *hull, double separation, const Kernel *kernel) {
    double capacity = (hull->half_length + hull->half_width) / 2;
    double most = CAPACITY_OVER_SPACING * hull->radius * (separation + 1 / separation);
    return fit_circle(e, hull_centre(hull), capacity / hypot(1, capacity / most), kernel);
}

/* A segment has the capacity of a quarter of its length. */
static bool fit_piece(Element *e, const Piece *piece, const Kernel *kernel) {
    const Edge *edge = &piece->strand->edge;
    *e = (Element){.site.piece = piece};
    if (piece->whole)
        return fit_hull(e, &piece->strand->hull, piece->strand->separation, kernel);
    return fit_circle(e, cprecise(edge_point(edge, (piece->t[0] + piece->t[1]) / 2)),
                      edge_length(edge, piece->t[0], piece->t[1]) / 4, kernel);
}

static bool fit_group(Element *e, const Group *group, const Kernel *kernel) {
    *e = (Element){.site.group = group};
    return group->response && fit_hull(e, &group->hull, greater(group->separation, 1), kernel);
}

static double distance(const Element *e, Complex offset) {
    (void)e;
    return modulus(offset);
}

static bool set_order(Element *e, int order, double accuracy, Error *err) {
    (void)order;
    (void)accuracy;
    (void)err;
    e->grid = (Grid){.n = 1, .near_size = e->site.size};
    return true;
}

static Complex offset(const Element *e, int k) {
    (void)e;
    (void)k;
    return 0;
}

static Target locate(const Element *e, Complex at) {
    (void)e;
    return (Target){at, .near = true};
}

/* The mean of log|z - w| over a circle of radius a about 0 is log max(|z|, a). */
static void potential(const Element *e, int count, const Target *targets, double *out) {
    for (int i = 0; i < count; i++)
        out[i] = log(greater(modulus(targets[i].offset), e->site.size));
}

const ElementKind point_kind = {
    .fit_piece = fit_piece,
    .fit_group = fit_group,
    .distance = distance,
    .set_order = set_order,
    .offset = offset,
    .locate = locate,
    .potential = potential,
};
