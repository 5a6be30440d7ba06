#include "layer/element/series.h"

#include "geometry/curve/circline.h"
#include "layer/element/residual.h"
#include "numerics/circle.h"

/* Beyond these orders panels are cheaper, since they can crowd towards the neighbour that is the
 * cause. */
static const int HIGHEST_ORDER[] = {[GOAL_INTEGRALS] = 56, [GOAL_POTENTIALS] = 80};

/* A series of a lower order has too few moments to show how they decay. */
enum { LEAST_MEASURED_ORDER = 6 };

/* A series of low order would count the whole scene as near. Its near targets end at this
 * separation, or at twice its neighbour's; the estimate counts the error that this leaves. */
static const double WIDEST_NEAR = 8;

/* Beyond this modulus, sqrt(x^2 - 1) = x to rounding. */
static const double FAR_FROM_SLIT = 1e9;

/* Where |x^2 - 1| is below this, the root magnifies the rounding of x more than tenfold. */
static const double NEAR_TIP = 0.01;

static bool fit_piece(Element *e, const Piece *piece, const Kernel *kernel) {
    const Strand *strand = piece->strand;
    const Edge *edge = &strand->local;
    bool round = edge_is_circle(edge);
    if (!piece->whole || strand->separation <= 1 || !(round || edge_is_segment(edge)))
        return false;
    XComplex scale = round ? -I * edge->tangent / edge->curvature : edge->tangent * edge->span / 2;
    PreciseComplex centre =
        round ? circline_precise_centre(edge) : edge_precise_point(edge, precise(edge->span / 2));
    *e = (Element){&series_kind,
                   {piece, .t = {0, edge->span},
                    .anchor = kernel_anchor(kernel, strand->origin, centre),
                    .size = xmodulus(scale), .separation = strand->separation},
                   .series = {scale, round, .reflects = edge->curvature < 0}};
    return true;
}

static Hull hull(const Element *e) {
    return e->site.piece->strand->hull;
}

double series_distance(const Element *e, Complex offset) {
    if (e->series.round)
        return fabs(modulus(offset) - e->site.size);
    return distance_to_chord(e->series.scale, offset);
}

double series_widest_near(const Element *e) {
    return greater(WIDEST_NEAR, 2 * e->site.separation);
}

bool series_set_grid(Element *e, int order, double near_separation, Error *err) {
    const Rule *rule = rule_get(e->series.round ? FOURIER : CHEBYSHEV, order, err);
    if (!rule)
        return false;
    double rho = lesser(near_separation, series_widest_near(e));
    e->grid = (Grid){rule,
                     rule->n,
                     rule->checks,
                     rule->n,
                     .near_size = e->site.size * (e->series.round ? rho : (rho + 1 / rho) / 2),
                     .near_separation = rho,
                     .far_separation = rho};
    return true;
}

/* At the separation rho, point masses miss the highest mode's potential by rho^-order. */
static bool set_order(Element *e, int order, double accuracy, Error *err) {
    return series_set_grid(e, order, pow(accuracy, -1.0 / order), err);
}

static int highest_order(const Element *e, Goal goal) {
    (void)e;
    return HIGHEST_ORDER[goal];
}

Complex series_offset(const Element *e, int k) {
    const Rule *rule = e->grid.rule;
    if (!e->series.round)
        return e->series.scale * rule->x[k];
    return e->series.scale *
           CMPLX(rule->cosine[k], e->series.reflects ? -rule->sine[k] : rule->sine[k]);
}

static Complex offset_at(const Element *e, double angle) {
    if (!e->series.round)
        return -e->series.scale * cos(angle);
    return e->series.scale * cis(e->series.reflects ? -angle : angle);
}

/* The point is 1 / w, where w = exp(i angle) on a circle and -exp(+-i angle) on a slit. */
static Complex angle_of(const Element *e, Complex offset) {
    Complex v = series_locate(e, offset).point;
    return CMPLX(e->series.round ? -carg(v) : fabs(carg(-v)), -log(norm2(v)) / 2);
}

/* The rule takes the angle of w. On a slit of length l that is 2 atan sqrt(t / (l - t)). */
static double mass_up_to(const Element *e, const double *moments, Precise t) {
    XReal length = e->site.t[1], before = precise_rounded(t);
    XReal after = precise_rounded(precise_sub(precise(length), t));
    double angle = e->series.round ? 2 * XPI * before / length
                                   : 2 * atan2(sqrt(greater(before, 0)), sqrt(greater(after, 0)));
    return rule_mass_up_to(e->grid.rule, moments, angle);
}

static bool is_tip(Complex x) {
    return fabs(cimag(x)) < 8 * DBL_EPSILON && fabs(fabs(creal(x)) - 1) < 8 * DBL_EPSILON;
}

/* The w with |w| >= 1 and x = (w + 1 / w) / 2. Within rounding of a tip, x is taken to be the tip,
 * since the square root would magnify that rounding. */
static Complex inverse_joukowski(Complex x) {
    if (is_tip(x))
        x = copysign(1, creal(x));
    Complex root =
        fabs(creal(x)) + fabs(cimag(x)) < FAR_FROM_SLIT ? principal_root((x - 1) * (x + 1), 2) : x;
    return dot(x, root) >= 0 ? x + root : x - root;
}

/* The mean of log|z - w| over the element is log(capacity max(|w|, 1)). The other modes have
 * potentials in powers of 1 / w outside, and of conj(w) inside a circle. */
static Target target_at(const Element *e, Complex offset, Complex w) {
    const Series *series = &e->series;
    double capacity = series->round ? e->site.size : e->site.size / 2, square = norm2(w);
    Complex v = square > 1 ? conj(w) / square : conj(w);
    return (Target){offset, series->reflects ? conj(v) : v,
                    .mean = capacity * capacity * greater(square, 1),
                    .near = square < e->grid.near_separation * e->grid.near_separation};
}

Target series_locate(const Element *e, Complex offset) {
    Complex x = offset * conj(e->series.scale) / norm2(e->series.scale);
    return target_at(e, offset, e->series.round ? x : inverse_joukowski(x));
}

/* Near a tip the potential is like the root of the distance, so x + 1 and x - 1 are taken from the
 * ends of the slit themselves. A target that counts as the tip stays there. */
static void locate_precisely(const Element *e, PreciseComplex z, Target *target) {
    if (e->series.round)
        return;
    const Strand *strand = e->site.piece->strand;
    Complex x = target->offset * conj(e->series.scale) / norm2(e->series.scale), product = 1;
    if (norm2(x * x - 1) > NEAR_TIP * NEAR_TIP || is_tip(x))
        return;
    z = cprecise_sub(z, cprecise(strand->origin));
    for (int end = 0; end < 2; end++) {
        PreciseComplex tip = edge_precise_point(&strand->local, precise(end * strand->local.span));
        product *= cprecise_rounded(cprecise_sub(z, tip)) / e->series.scale;
    }
    Complex root = principal_root(product, 2);
    *target = target_at(e, target->offset, dot(x, root) >= 0 ? x + root : x - root);
}

void series_potential(const Element *e, int count, const Target *targets, double *out) {
    double re[BATCH], im[BATCH], mean[BATCH];
    for (int i = 0; i < count; i++) {
        re[i] = creal(targets[i].point);
        im[i] = cimag(targets[i].point);
        mean[i] = log(targets[i].mean) / 2;
    }
    potentials()->series(e->grid.rule, count, re, im, mean, out);
}

/* The vector kernel takes offsets with the rest of their anchor rounded in. So a circle that is
 * tiny for its distance from 0 is left to series_potential. */
bool series_exact_columns(const Element *e, const Kernel *kernel, const Points *targets,
                          int columns, const double *moments, double *out, size_t stride) {
    const Anchor *anchor = &e->site.anchor;
    if (!e->series.round || norm2(e->series.scale) < DBL_EPSILON * norm2(anchor->z))
        return false;
    CircleSource source = {e->grid.rule,
                           anchor->z,
                           anchor->rest,
                           e->series.scale,
                           e->series.reflects,
                           kernel_depth(kernel, anchor, 0),
                           kernel_has_images(kernel) ? kernel->length : INFINITY};
    ISA_PICK(circle_potentials)(&source, targets, columns, moments, out, stride);
    return true;
}

/* The measured decay is believed up to the square of the separation, which is what a neighbour
 * allows that is no more than an image of this element. An integral gains each factor twice. */
static double convergence(const Element *e, const ElementError *error, Goal goal) {
    double rho = e->site.separation;
    if (e->grid.rule->order >= LEAST_MEASURED_ORDER)
        rho = lesser(error->decay, rho * rho);
    return goal == GOAL_INTEGRALS ? rho * rho : rho;
}

const ElementKind series_kind = {
    .fit_piece = fit_piece,
    .hull = hull,
    .distance = series_distance,
    .set_order = set_order,
    .highest_order = highest_order,
    .offset = series_offset,
    .offset_at = offset_at,
    .angle_of = angle_of,
    .mass_up_to = mass_up_to,
    .locate = series_locate,
    .locate_precisely = locate_precisely,
    .potential = series_potential,
    .exact_columns = series_exact_columns,
    .estimate = residual_estimate,
    .convergence = convergence,
    .integral_gain = INFINITY,
    .remedy = REMEDY_PANELS,
};
