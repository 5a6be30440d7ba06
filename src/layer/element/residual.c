#include "layer/element/residual.h"

#include "layer/element/angle.h"

/* A hidden source is taken for the cause of an error if it adds this many times what the rule's own
 * checks show. A peak that is only a little narrower than they are adds about as much as they. */
static const double HIDDEN_DOMINATES = 2;

static const double UNRESOLVED_DUAL = 4;

/* In a thin gap, a potential is good to this many roundings of its own size: four times those of
 * residual_noise, as it is the difference of two potentials and is then compared with the data. */
static const double THIN_ROUNDINGS = 64;

double residual_interpolate(const Rule *rule, int i, const double *values) {
    double sum = 0;
    for (int j = 0; j < rule->n; j++)
        sum += rule->interpolate[i * rule->n + j] * values[j];
    return sum;
}

/* The field of g falls from 1 to 0 across the gap between the boundary and the capture circle. So
 * if a point is rounded by e, the field there moves by e / (the width of the gap), and a residual
 * of that size says nothing. Here e is a rounding of its edge's size, and at most eps r. It also
 * stays where it is, if that is in the gap behind a filled part or next to the anchor; so the width
 * counts as no less than the way to the anchor. */
static double rounding_in_gap(const Element *e, const LocalSolution *local, const Points *points,
                              int i) {
    const Site *site = &e->site;
    if (local->goal != GOAL_POTENTIALS || !kernel_has_images(local->kernel) || element_is_whole(e))
        return 0;
    double outward = cross(site->middle * (site->t[1] - site->t[0]), element_centre(e));
    bool faces_circle = site->piece->strand->edge.filled * outward < 0;
    double width = greater(points->depth[i], faces_circle ? 0 : modulus(points->details[i].fine));
    double rounding = 2 * DBL_EPSILON * site->piece->strand->hull.radius +
                      edge_roundoff(&site->piece->strand->local);
    return lesser(rounding, DBL_EPSILON * local->kernel->length) / width;
}

/* max |p| over the checks of the rule. */
static double greatest_residual(const Element *e, const LocalSolution *local) {
    double greatest = 0;
    for (int i = 0; i < e->grid.checks; i++)
        greatest = greater(greatest, fabs(local->primal.residuals[i]) -
                                         rounding_in_gap(e, local, &local->checks, i));
    return greatest;
}

/* The masses over the rule's weights: the density, with respect to the rule's own measure. */
static void density_at_nodes(const Rule *rule, const double *masses, double *density) {
    for (int j = 0; j < rule->n; j++)
        density[j] = masses[j] / rule->weight[j];
}

/* The wanted integral, int f dsigma with f the dual's data, is taken as sum f(node j) mass_j. That
 * misses int (f - the interpolant of f) dsigma, which is 0 where f is constant. */
static double quadrature_error(const Element *e, const LocalSolution *local) {
    const Rule *rule = e->grid.rule;
    const double *f = local->dual.data;
    double sigma[MAX_NODES], error = 0;
    int equal = 1;
    while (equal < rule->n && f[equal] == f[0])
        equal++;
    if (equal == rule->n)
        return 0;
    density_at_nodes(rule, local->primal.masses, sigma);
    for (int i = 0; i < rule->checks; i++)
        error += rule->weight[rule->n + i] * residual_interpolate(rule, i, sigma) *
                 (local->dual.check_data[i] - residual_interpolate(rule, i, f));
    return error;
}

/* |int p dmu|, by the rule on the nodes and the checks together; p is 0 at the nodes. Most of it
 * comes from the two ends of a panel, which may cancel by chance. Weighted by the rule's variable
 * x, which is -1 at one end and 1 at the other, they then add up; so the greater of the two counts.
 */
static double first_order_term(const Element *e, const LocalSolution *local) {
    const Rule *rule = e->grid.rule;
    double mu[MAX_NODES], integral = quadrature_error(e, local), weighted = 0;
    density_at_nodes(rule, local->dual.masses, mu);
    for (int i = 0; i < rule->checks; i++) {
        double term = rule->weight[rule->n + i] * local->primal.residuals[i] *
                      residual_interpolate(rule, i, mu);
        integral += term;
        weighted += term * rule->x[rule->n + i];
    }
    return greater(fabs(integral), element_is_whole(e) ? 0 : fabs(weighted));
}

/* How much potential a unit mass raises, if spread over the arch of check i. That has the width h,
 * twice the way to the node beside it. In the open that is about 1. At a depth d below h its mirror
 * image cancels most of it, and leaves about pi d / h, as between the plates of a condenser. */
static double elastance(const Element *e, const LocalSolution *local, int i) {
    if (!kernel_has_images(local->kernel))
        return 1;
    int beside = i < e->grid.n ? i : i - 1;
    double h = 2 * modulus(points_offset(&local->checks, i) - points_offset(&local->nodes, beside));
    return lesser(1, PI * local->checks.depth[i] / (h + DBL_MIN) + 4 * DBL_EPSILON);
}

/* <p, V^-1 q>. Both residuals change sign at each node, so V^-1 acts on each of their arches alone:
 * arches with the heights p and q add p q / (2 elastance). Where the dual is far from resolved,
 * that exceeds the plain bound max |p| times the true dual mass, which is then taken instead. That
 * mass is not known; it is taken as UNRESOLVED_DUAL (|mu| + 1). This is a guess, but it applies
 * only while the mesh is far from tol, where it steers refinement. */
static double second_order_term(const Element *e, const LocalSolution *local, double greatest) {
    double sum = 0;
    for (int i = 0; i < e->grid.checks; i++)
        sum += fabs(local->primal.residuals[i] * local->dual.residuals[i]) /
               (2 * elastance(e, local, i));
    return lesser(sum, UNRESOLVED_DUAL * greatest *
                           (masses_variation(e->grid.n, local->dual.masses) + 1));
}

/* What the extra checks show. */
typedef struct HiddenError {
    double error;    /* of the goal */
    double greatest; /* max |p| over them */
    double worst;    /* the greatest term of the error, and the check that it came from */
    const ExtraCheck *cause;
} HiddenError;

static void note_term(HiddenError *hidden, double term, const ExtraCheck *check) {
    if (term > hidden->worst) {
        hidden->worst = term;
        hidden->cause = check;
    }
}

/* What a peak of the height p draws besides, where it is wider than its depth: see `elastance`. A
 * peak within the rounding of the potential draws nothing. */
static double in_thin_gap(const Element *e, const LocalSolution *local, int i, double p) {
    const ExtraCheck *check = &local->extras[i];
    if (!kernel_has_images(local->kernel) || p <= residual_noise(e, local))
        return 0;
    double h = 2 * modulus(e->kind->offset_at(e, check->angle + check->width) - check->offset);
    return p * greater(h / (PI * local->extra_points.depth[i]) - 1, 0);
}

/* The rule integrates the interpolant of p exactly, so it misses int (p - interpolant) dmu. At an
 * extra check, let P and Q be the sizes of p and q less their interpolants. A peak's tail is no
 * wider than one step of the rule, so each step adds its greatest P times its dual mass to the
 * first-order term. An arch of any width draws half of its height as mass, and adds P Q / 2 to the
 * second. */
static HiddenError hidden_in_integral(const Element *e, const LocalSolution *local) {
    const Rule *rule = e->grid.rule;
    Interpolant interpolant = angle_interpolant(rule);
    HiddenError hidden = {0};
    double in_step = 0, step_start = -INFINITY;
    for (int i = 0; i < local->extra_count; i++) {
        double angle = local->extras[i].angle;
        double p = fabs(local->primal.extra_residuals[i] -
                        angle_residual(&interpolant, local->primal.residuals, angle));
        double q = fabs(local->dual.extra_residuals[i] -
                        angle_residual(&interpolant, local->dual.residuals, angle));
        double first_order = p * angle_mass_in_step(rule, local->dual.masses, angle);
        if (angle > step_start + angle_step(rule)) {
            step_start = angle;
            in_step = 0;
        }
        double second_order = p * q / 2 + in_thin_gap(e, local, i, p) * q / 2;
        hidden.error += greater(first_order - in_step, 0) + second_order;
        in_step = greater(in_step, first_order);
        hidden.greatest = greater(hidden.greatest, fabs(local->primal.extra_residuals[i]));
        note_term(&hidden, first_order + second_order, &local->extras[i]);
    }
    return hidden;
}

/* A hidden source of size a, at the gap g, forms a condenser with the element. The residual p then
 * moves the mass p a / g across a narrow gap, and p / (1 + log(g / a)) across a wide one; but no
 * more than the mass that the source shadows. */
static double mass_across_gap(const Element *e, const LocalSolution *local, int i) {
    const ExtraCheck *check = &local->extras[i];
    if (!local->bounds_masses || check->source_size == 0)
        return 0;
    double ratio = check->source_size / (check->gap + DBL_MIN);
    double moved =
        fabs(local->primal.extra_residuals[i]) * (ratio > 1 ? ratio : 1 / (1 - log(ratio)));
    double steps_shadowed = 2 * check->width / angle_step(e->grid.rule);
    return lesser(moved, steps_shadowed *
                             angle_mass_in_step(e->grid.rule, local->primal.masses, check->angle));
}

/* The masses that cross the gaps of several sources add up. Each source has three checks, of which
 * about two see its gap. */
static HiddenError hidden_in_potential(const Element *e, const LocalSolution *local) {
    HiddenError hidden = {0};
    double all_moved = 0;
    for (int i = 0; i < local->extra_count; i++) {
        double p = fabs(local->primal.extra_residuals[i]) -
                   rounding_in_gap(e, local, &local->extra_points, i);
        hidden.greatest = greater(hidden.greatest, p);
        double moved = mass_across_gap(e, local, i);
        all_moved += moved / 2;
        note_term(&hidden, greater(p, moved), &local->extras[i]);
    }
    hidden.error = greater(hidden.worst, all_moved);
    return hidden;
}

/* The element's own potential is a sum of masses times logarithms of about its size, each good to
 * some roundings; 16 covers the highest orders. */
double residual_noise(const Element *e, const LocalSolution *local) {
    double logarithm = 1 + fabs(log(lesser(e->site.size, MAX_COORDINATE)));
    return local->noise +
           16 * DBL_EPSILON * masses_variation(e->grid.n, local->primal.masses) * logarithm;
}

/* In a thin gap the data are as small as the gap, and direct sums keep their relative accuracy. */
static double noise_floor(const Element *e, const LocalSolution *local) {
    int middle = e->grid.checks / 2;
    if (local->checks.details[middle].thin && local->direct && local->goal == GOAL_INTEGRALS)
        return THIN_ROUNDINGS * DBL_EPSILON * local->primal.check_data[middle];
    return residual_noise(e, local);
}

/* At the separation rho, the kernel's coefficient of degree m is about rho^-m / m. Nodes of order n
 * integrate every degree below 2 n - 1. So as point masses, the density's moment of degree k is
 * wrongly met by the coefficient of degree 2 n - 1 - k, and errs by at most |moment| rho^(k + 1 - 2
 * n) / n. */
static double point_mass_error(const Grid *grid, const double *moments) {
    const Rule *rule = grid->rule;
    double error = 0, factor = pow(grid->far_separation, 1 - 2 * rule->order) / rule->order;
    for (int k = 0; k < grid->n; k++) {
        if (k > 0 && rule_degree(rule, k) > rule_degree(rule, k - 1))
            factor *= grid->far_separation;
        error += fabs(moments[k]) * factor;
    }
    return error;
}

/* The ratio q for which the moments of the last two degrees are q^-(order - 2) of the largest. */
static double measured_decay(const Rule *rule, const double *moments) {
    double largest = DBL_MIN, last = 0;
    for (int k = 0; k < rule->n; k++) {
        largest = greater(largest, fabs(moments[k]));
        if (rule_degree(rule, k) >= rule->order - 2)
            last = greater(last, fabs(moments[k]));
    }
    return pow(largest / greater(last, DBL_EPSILON * largest), 1.0 / greater(rule->order - 2, 1));
}

/* The point masses err in the potential at the nearest far targets. In an integral that is weighed
 * by the dual mass there, which is about 1: it is more only next to the circle, where the mirror
 * image cancels the error by as much. In a potential, the image at 2 d leaves about 4 d / size of
 * it. */
void residual_finish(const Element *e, const LocalSolution *local, ElementError *error) {
    double moments[MAX_NODES], mass = masses_variation(e->grid.n, local->primal.masses);
    rule_moments(e->grid.rule, local->primal.masses, moments);
    error->decay = measured_decay(e->grid.rule, moments);
    error->weight = mass;
    double far = point_mass_error(&e->grid, moments);
    if (local->goal == GOAL_INTEGRALS)
        error->weight *= masses_variation(e->grid.n, local->dual.masses);
    else if (kernel_has_images(local->kernel))
        far *= lesser(1, 4 * local->checks.depth[e->grid.checks / 2] / e->site.size);
    bool is_rounding = far <= DBL_EPSILON * mass;
    if (is_rounding)
        error->irreducible += far;
    else
        error->reducible += far;
}

ElementError residual_estimate(const Element *e, const LocalSolution *local) {
    ElementError error = {0};
    HiddenError hidden = {0};
    bool is_integral = local->goal == GOAL_INTEGRALS;
    if (local->extra_count > 0)
        hidden = is_integral ? hidden_in_integral(e, local) : hidden_in_potential(e, local);
    double greatest = greatest_residual(e, local), seen = greatest;
    if (is_integral)
        seen = first_order_term(e, local) + second_order_term(e, local, greatest);
    double measured = is_integral ? seen + hidden.error : greater(seen, hidden.error);
    if (hidden.error > HIDDEN_DOMINATES * seen)
        error.hidden = hidden.cause;
    if (greater(greatest, hidden.greatest) <= noise_floor(e, local))
        error.irreducible = RESIDUAL_SAFETY * measured;
    else
        error.reducible = RESIDUAL_SAFETY * measured;
    for (int i = 0; i < e->grid.checks; i++)
        error.mean_residual += e->grid.rule->weight[e->grid.n + i] * local->primal.residuals[i];
    residual_finish(e, local, &error);
    return error;
}
