#include "layer/element/skeleton.h"

#include "layer/element/residual.h"

#include <cblas.h>

/* Four orders span a factor of a million, which is more than any guess of a weight is off by. */
enum { SPARE_ORDERS = 4 };

static bool fit_group(Element *e, const Group *group, const Kernel *kernel) {
    if (!group->setting)
        return false;
    Similarity frame = placed_frame(&group->placed);
    *e = (Element){&skeleton_kind,
                   {.group = group,
                    .anchor = kernel_anchor(kernel, 0, similarity_b(&frame)),
                    .size = modulus(frame.a)},
                   .copy = {.scale = frame.a, frame.reflects}};
    /* Order 0 suits a capture disk that is as large as the tangle. In a smaller one, the same
     * masses fall on fewer groups. */
    double zoom = kernel_has_images(kernel) ? group->setting->tangle_radius / kernel->length : 1;
    e->copy.first_order =
        (int)round(SKELETON_WEIGHT_EXPONENT * log(greater(zoom, 1)) / log(SKELETON_ORDER_GAIN));
    return true;
}

static int first_order(const Element *e) {
    return e->copy.first_order;
}

static int highest_order(const Element *e, Goal goal) {
    (void)goal;
    return e->copy.first_order + SPARE_ORDERS;
}

static Hull hull(const Element *e) {
    return e->site.group->hull;
}

static double distance(const Element *e, Complex offset) {
    return hull_near_point(&e->site.group->hull, anchor_plus(&e->site.anchor, offset));
}

/* It takes the highest order that there is, up to the one that is asked for. */
static bool set_order(Element *e, int order, double accuracy, Error *err) {
    const Group *group = e->site.group;
    SkeletonSource *source = (SkeletonSource *)group->response;
    const Skeleton *skeleton = NULL;
    (void)accuracy;
    for (; !skeleton && order >= 0; order--)
        if (!source->find(source, group->setting, order, &skeleton, err))
            return false;
    if (!skeleton)
        return FAIL(err, "a group has no skeleton");
    double reach = 1 + 1e-9; /* its own nodes are near */
    for (int k = 0; k < skeleton->origin_count; k++)
        reach =
            greater(reach, modulus(skeleton->origins[k].centre) + skeleton->origins[k].near_size);
    e->copy.skeleton = skeleton;
    e->grid = (Grid){.n = skeleton->n, .near_size = reach * e->site.size};
    return true;
}

static Complex offset(const Element *e, int k) {
    Complex z = e->copy.skeleton->nodes[k].z;
    return e->copy.scale * (e->copy.reflects ? conj(z) : z);
}

/* A node of its own is recognised by its offset, which comes back unchanged. */
static Target locate(const Element *e, Complex target) {
    const Skeleton *skeleton = e->copy.skeleton;
    Complex z = target * conj(e->copy.scale) / norm2(e->copy.scale);
    Target found = {target, e->copy.reflects ? conj(z) : z, .own_node = -1};
    for (int j = 0; j < skeleton->n && !found.near; j++)
        if (fabs(skeleton->points.x[j] - creal(found.point)) < 8 * DBL_EPSILON &&
            offset(e, j) == target) {
            found.own_node = j;
            found.near = true;
        }
    found.near = found.near || skeleton_may_be_near(skeleton, found.point);
    return found;
}

static void potential(const Element *e, int count, const Target *targets, double *out) {
    const Skeleton *skeleton = e->copy.skeleton;
    const Complex elsewhere = 1e3; /* where the skeleton's own nodes are sent, to be near nothing */
    Complex points[BATCH];
    for (int i = 0; i < count; i++)
        points[i] = targets[i].own_node < 0 ? targets[i].point : elsewhere;
    skeleton_point_kernel(skeleton, count, points, out, BATCH);
    skeleton_make_exact(skeleton, count, points, out, BATCH);
    double log_scale = log(e->site.size);
    for (int j = 0; j < skeleton->n; j++)
        for (int i = 0; i < count; i++) {
            int own = targets[i].own_node;
            out[j * BATCH + i] = log_scale - (own < 0 ? out[j * BATCH + i]
                                                      : skeleton->matrix[j * skeleton->n + own]);
        }
}

static double quadratic_form(const Skeleton *skeleton, const double *masses) {
    double product[MOST_ELEMENT_NODES];
    cblas_dgemv(CblasColMajor, CblasNoTrans, skeleton->n, skeleton->n, 1, skeleton->error_form,
                skeleton->n, masses, 1, 0, product, 1);
    return fabs(cblas_ddot(skeleton->n, masses, 1, product, 1));
}

static ElementError estimate(const Element *e, const LocalSolution *local) {
    const Skeleton *skeleton = e->copy.skeleton;
    double error = sqrt(quadratic_form(skeleton, local->primal.masses) *
                        quadratic_form(skeleton, local->dual.masses));
    return skeleton->is_finest ? (ElementError){.irreducible = error}
                               : (ElementError){.reducible = error};
}

static double convergence(const Element *e, const ElementError *error, Goal goal) {
    (void)e;
    (void)error;
    (void)goal;
    return SKELETON_ORDER_GAIN;
}

const ElementKind skeleton_kind = {
    .fit_group = fit_group,
    .hull = hull,
    .distance = distance,
    .set_order = set_order,
    .first_order = first_order,
    .highest_order = highest_order,
    .offset = offset,
    .locate = locate,
    .potential = potential,
    .estimate = estimate,
    .convergence = convergence,
};
