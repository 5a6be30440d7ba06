#include "layer/element/panel.h"

#include "geometry/scene/separation.h"
#include "layer/element/residual.h"

/* A target beyond this many chords from a panel is never near. */
static const double NEAR_CHORDS = 4;

/* A chart bends so little that it lies within this many chords of the middle of its chord. */
static const double RADIUS_IN_CHORDS = 0.53;

/* No point is nearer to the anchor than this, in s. The first node of the highest order and power
 * lies at 1e-23. */
static const double LEAST_S = 1e-24;

/* The density of neighbouring panels jumps where they meet, and what that does to an integral does
 * not cancel. So a panel's integrals were seen to gain no more than exp(-13), or six digits. */
#define INTEGRAL_GAIN 13.0

double panel_separation(const Element *e, Complex s) {
    return separation_from_interval(2 * principal_root(s, e->panel.power) - 1);
}

static Hull hull(const Element *e) {
    const Site *site = &e->site;
    if (site->size == INFINITY)
        return UNBOUNDED_HULL;
    return hull_of_disk(anchor_plus(&site->anchor, site->middle), site->size);
}

static double distance(const Element *e, Complex offset) {
    return distance_to_chord(e->site.middle, offset - e->site.middle);
}

/* At the separation rho, point masses miss the highest mode's potential by rho^-order. Targets
 * beyond the chart's horizon, or beyond NEAR_CHORDS, are far whatever their separation. */
static bool set_order(Element *e, int order, double accuracy, Error *err) {
    const Rule *rule = rule_get(LEGENDRE, order, err);
    if (!rule)
        return false;
    double near = pow(accuracy, -1.0 / order);
    double far = lesser(near, panel_separation(e, e->panel.chart.horizon));
    if (e->site.size < INFINITY)
        far = lesser(far, panel_separation(e, 1 + NEAR_CHORDS));
    e->grid = (Grid){rule,
                     rule->n,
                     rule->checks,
                     rule->n,
                     .near_size = (1 + 2 * NEAR_CHORDS) * e->site.size,
                     .near_separation = near,
                     .far_separation = far};
    return true;
}

static int highest_order(const Element *e, Goal goal) {
    (void)e;
    (void)goal;
    return HIGHEST_PANEL_ORDER;
}

/* s = u^power at point k of the rule, whose variable is x = 2 u - 1. */
static double chart_point(const Element *e, int k) {
    double u = (1 + e->grid.rule->x[k]) / 2, s = u;
    for (int factor = 1; factor < e->panel.power; factor++)
        s *= u;
    return s;
}

static Complex offset(const Element *e, int k) {
    return chart_offset(&e->panel.chart, chart_point(e, k));
}

static double mass_up_to(const Element *e, const double *moments, Precise t) {
    double s = clamp(chart_parameter(&e->panel.chart, t), 0, 1);
    return rule_mass_up_to(e->grid.rule, moments, 2 * pow(s, 1.0 / e->panel.power) - 1);
}

/* The semi-major axis of the Bernstein ellipse that holds the near targets. */
static double near_axis(const Element *e) {
    return (e->grid.near_separation + 1 / e->grid.near_separation) / 2;
}

/* A target that has no preimage within the chart's horizon gets the point NaN. */
static Target locate(const Element *e, Complex target) {
    const Chart *chart = &e->panel.chart;
    Target found = {target, .point = NAN};
    if (norm2(target - e->site.middle) > 4 * e->grid.near_size * e->grid.near_size ||
        !chart_preimage(chart, target, &found.s) ||
        (chart->form == CHART_POLYNOMIAL && modulus(found.s - 0.5) > creal(chart->horizon) - 0.5))
        return found;
    found.point = principal_root(found.s, e->panel.power);
    double x = 2 * creal(found.point) - 1, y = 2 * cimag(found.point);
    double a = near_axis(e), b = a - 1 / e->grid.near_separation;
    found.near = x * x * b * b + y * y * a * a < a * a * b * b;
    return found;
}

/* x = -cos(angle), so u = sin^2(angle / 2). */
static Complex offset_at(const Element *e, double angle) {
    return chart_offset(&e->panel.chart, greater(pow(sin(angle / 2), 2 * e->panel.power), LEAST_S));
}

static Complex angle_of(const Element *e, Complex target) {
    Complex u = locate(e, target).point;
    return isnan(creal(u)) ? CMPLX(0, INFINITY) : 2 * casin(principal_root(u, 2));
}

/* For a target z = F(s0), log|z - F(s)| = log|(F(s) - F(s0)) / (s - s0)| + log|s - s0|. The first
 * term is smooth, and is taken at the nodes. The vector kernel integrates the second exactly. */
static void potential(const Element *e, int count, const Target *targets, double *out) {
    const Chart *chart = &e->panel.chart;
    int n = e->grid.n;
    double re[BATCH], im[BATCH], s[MAX_PANEL_ORDER], squares[MAX_PANEL_ORDER] = {0};
    for (int j = 0; j < n; j++)
        s[j] = chart_point(e, j);
    for (int i = 0; i < count; i++) {
        re[i] = creal(targets[i].point);
        im[i] = cimag(targets[i].point);
        if (isnan(re[i]))
            for (int j = 0; j < n; j++)
                squares[j] = norm2(targets[i].offset - chart_offset(chart, s[j]));
        else
            chart_slopes(chart, targets[i].s, n, s, squares);
        for (int j = 0; j < n; j++)
            out[j * BATCH + i] = squares[j];
    }
    potentials()->panel(e->grid.rule, e->panel.power, near_axis(e), count, re, im, out);
}

static double convergence(const Element *e, const ElementError *error, Goal goal) {
    (void)e;
    (void)goal;
    return error->decay;
}

static const ElementKind panel_kind = {
    .hull = hull,
    .distance = distance,
    .set_order = set_order,
    .highest_order = highest_order,
    .offset = offset,
    .offset_at = offset_at,
    .angle_of = angle_of,
    .mass_up_to = mass_up_to,
    .locate = locate,
    .potential = potential,
    .potential_change = panel_potential_change,
    .estimate = residual_estimate,
    .convergence = convergence,
    .integral_gain = INTEGRAL_GAIN,
    .remedy = REMEDY_BISECT,
};

bool panel_fit(Element *e, const Piece *piece, XReal t0, XReal t1, const Vertex *vertex,
               const Kernel *kernel) {
    const Strand *strand = piece->strand;
    *e = (Element){&panel_kind, {piece, .t = {t0, t1}, .vertex = {vertex}}, .panel.power = 1};
    Chart *chart = &e->panel.chart;
    if (!edge_chart(&strand->local, piece_parameter(piece, t0), piece_parameter(piece, t1), chart))
        return false;
    /* The panels at a vertex start from the very same point. One on the circle has no depth. */
    bool shared = vertex && t0 != RAY_SPAN && strand->origin == 0 && !vertex->on_circle;
    e->site.anchor =
        kernel_anchor(kernel, strand->origin, shared ? vertex_point(vertex) : chart_anchor(chart));
    if (vertex && vertex->on_circle)
        e->site.anchor.depth = 0;
    Complex chord = chart_offset(chart, 1);
    e->site.middle = chord / 2;
    e->site.size = chart->form == CHART_INFINITE ? INFINITY : RADIUS_IN_CHORDS * modulus(chord);
    return true;
}
