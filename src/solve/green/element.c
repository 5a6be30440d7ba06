#include "solve/green/element.h"

#include "geometry/curve/circline.h"
#include "geometry/scene/separation.h"

/* A target beyond this many chords from a panel is never near. */
static const double PANEL_REACH = 4;

static void set_anchor(Element *e, XComplex origin, XComplex local, double r) {
    XComplex z = origin + local;
    e->anchor = z;
    e->rest = (origin - e->anchor) + local;
    e->depth = r < INFINITY ? ((XReal)r * r - xdot(z, z)) / r : 0;
}

Element element_series(const Piece *piece, double r) {
    const Edge *edge = &piece->strand->local;
    bool round = edge_is_circle(edge);
    Element e = {SERIES, .piece = piece, .t = {0, edge->span}, .rate = piece->strand->separation,
                 .reflects = edge->curvature < 0};
    XComplex scale = round ? -I * edge->tangent / edge->curvature : edge->tangent * edge->span / 2;
    set_anchor(&e, piece->strand->origin, round ? edge->from - scale : edge->from + scale, r);
    e.scale = scale;
    e.size = xmodulus(scale);
    return e;
}

Element element_group(const Group *group, double r) {
    const Hull *hull = &group->hull;
    Element e = {group->response ? CLUSTER : DUST,
                 .group = group,
                 .size = hull->radius,
                 .rate = group->separation,
                 .scale = hull->axis * hull->radius,
                 .reflects = group->placed.place.reflects};
    XComplex centre = hull->centre;
    if (e.kind == DUST) { /* its checks fan inwards, from no farther out than the circle */
        centre *= xfmin(1, r / xmodulus(centre));
        e.scale = -2 * hull->radius * centre / xmodulus(centre);
        e.checks = DUST_CHECKS;
    }
    set_anchor(&e, centre, 0, r);
    return e;
}

bool element_panel(Element *e, const Piece *piece, XReal t0, XReal t1, const Vertex *vertex,
                   double r) {
    *e = (Element){PANEL, .piece = piece, .t = {t0, t1}, .vertex = vertex, .power = 1};
    if (!edge_chart(&piece->strand->local, t0, t1, &e->chart))
        return false;
    /* The panels at a vertex start from the very same point. */
    bool shared = vertex && t0 != RAY_SPAN && piece->strand->origin == 0 && !vertex->on_circle;
    set_anchor(e, piece->strand->origin, shared ? vertex->z : e->chart.anchor, r);
    if (vertex && vertex->on_circle)
        e->depth = 0;
    Complex chord = chart_offset(&e->chart, 1);
    e->middle = chord / 2;
    e->size = e->chart.form == CHART_INFINITE ? INFINITY : 0.53 * modulus(chord);
    return true;
}

static Complex principal_root(Complex s, int power) {
    for (; power % 2 == 0; power /= 2) {
        double half = sqrt((modulus(s) + fabs(creal(s))) / 2),
               other = half > 0 ? cimag(s) / (2 * half) : 0;
        s = creal(s) >= 0 ? CMPLX(half, other) : CMPLX(fabs(other), copysign(half, other));
    }
    return power == 1 ? s : pow(norm2(s), 0.5 / power) * cis(carg(s) / power);
}

double element_rate_at(const Element *e, Complex s) {
    return separation_from_interval(2 * principal_root(s, e->power) - 1);
}

static bool is_round(const Element *e) {
    return e->kind == SERIES ? edge_is_circle(&e->piece->strand->edge)
                             : !hull_is_flat(&e->group->hull);
}

bool element_set_order(Element *e, int order, double accuracy, Error *err) {
    e->rule = rule_get(e->kind == PANEL ? LEGENDRE : is_round(e) ? FOURIER : CHEBYSHEV, order, err);
    if (!e->rule)
        return false;
    e->n = e->rule->n;
    e->checks = e->rule->checks + (e->kind == CLUSTER ? e->n : 0);
    /* A cluster's highest moment is as large as its mass. */
    e->near_rate = pow(accuracy, (e->kind == CLUSTER ? -2.0 : -1.0) / order);
    if (e->kind == PANEL) {
        e->near_size = (1 + 2 * PANEL_REACH) * e->size;
        e->far_rate = lesser(e->near_rate, element_rate_at(e, e->chart.horizon));
        if (e->size < INFINITY)
            e->far_rate = lesser(e->far_rate, element_rate_at(e, 1 + PANEL_REACH));
    } else {
        e->far_rate = e->near_rate = lesser(e->near_rate, greater(8, 2 * e->rate));
        e->near_size =
            e->size * (is_round(e) ? e->near_rate : (e->near_rate + 1 / e->near_rate) / 2);
    }
    return true;
}

static double node_parameter(const Element *e, int k) {
    double u = (1 + e->rule->x[k]) / 2, s = u;
    for (int factor = 1; factor < e->power; factor++)
        s *= u;
    return s;
}

Complex element_offset(const Element *e, int k) {
    if (e->kind == DUST)
        return e->scale * cis((k - (DUST_CHECKS - 1) / 2.0) * 0.45);
    if (e->kind == PANEL)
        return chart_offset(&e->chart, node_parameter(e, k));
    if (e->rule->basis == CHEBYSHEV)
        return e->scale * e->rule->x[k];
    return e->scale * CMPLX(e->rule->cosine[k], e->reflects ? -e->rule->sine[k] : e->rule->sine[k]);
}

static Sight series_sight(const Element *e, Complex offset) {
    Complex w = offset * conj(e->scale) / norm2(e->scale);
    double capacity = e->size;
    if (e->rule->basis == CHEBYSHEV) { /* the branch of the inverse Joukowski map with |w| >= 1 */
        if (fabs(cimag(w)) < 8 * DBL_EPSILON && fabs(fabs(creal(w)) - 1) < 8 * DBL_EPSILON)
            w = copysign(1, creal(w)); /* at a tip the root would magnify the rounding */
        Complex root =
            fabs(creal(w)) + fabs(cimag(w)) < 1e9 ? principal_root((w - 1) * (w + 1), 2) : w;
        w += dot(w, root) >= 0 ? root : -root;
        capacity /= 2;
    }
    double square = norm2(w);
    Complex v = square > 1 ? conj(w) / square : conj(w); /* inside a circle, the reflected series */
    return (Sight){offset, .root = e->reflects ? conj(v) : v,
                   .mean = capacity * capacity * greater(square, 1),
                   .near = square < e->near_rate * e->near_rate};
}

Sight element_sight(const Element *e, Complex offset) {
    if (e->kind != PANEL)
        return series_sight(e, offset);
    Sight sight = {offset, .root = NAN};
    if (norm2(offset - e->middle) > 4 * e->near_size * e->near_size ||
        !chart_preimage(&e->chart, offset, &sight.s) ||
        (e->chart.form == CHART_POLYNOMIAL &&
         modulus(sight.s - 0.5) > creal(e->chart.horizon) - 0.5))
        return sight;
    sight.root = principal_root(sight.s, e->power);
    double x = 2 * creal(sight.root) - 1, y = 2 * cimag(sight.root);
    double wide = (e->near_rate + 1 / e->near_rate) / 2, high = wide - 1 / e->near_rate;
    sight.near = x * x * high * high + y * y * wide * wide < wide * wide * high * high;
    return sight;
}

void element_potential(const Element *e, int count, const Sight *sights, double *out) {
    double re[BATCH], im[BATCH], mean[BATCH], s[MAX_PANEL_ORDER], squares[MAX_PANEL_ORDER] = {0};
    for (int i = 0; i < count; i++) {
        re[i] = creal(sights[i].root);
        im[i] = cimag(sights[i].root);
    }
    if (e->kind != PANEL) {
        for (int i = 0; i < count; i++)
            mean[i] = log(sights[i].mean) / 2;
        potentials()->series(e->rule, count, re, im, mean, out);
        return;
    }
    for (int j = 0; j < e->n; j++)
        s[j] = node_parameter(e, j);
    for (int i = 0; i < count; i++) {
        if (!isnan(re[i]))
            chart_slopes(&e->chart, sights[i].s, e->n, s, squares);
        for (int j = 0; j < e->n; j++)
            out[j * BATCH + i] =
                isnan(re[i]) ? norm2(sights[i].offset - chart_offset(&e->chart, s[j])) : squares[j];
    }
    potentials()->panel(e->rule, e->power, (e->near_rate + 1 / e->near_rate) / 2, count, re, im,
                        out);
}

double element_mass_up_to(const Element *e, const double *moments, XReal t) {
    if (t == e->t[0] || t == e->t[1])
        return t == e->t[0] ? 0 : moments[0];
    double x =
        e->kind == PANEL
            ? 2 * pow(clamp(chart_parameter(&e->chart, precise(t)), 0, 1), 1.0 / e->power) - 1
        : e->rule->basis == FOURIER ? 2 * XPI * t / e->t[1]
                                    : 2 * atan2(sqrt(t), sqrt(e->t[1] - t));
    return rule_mass_up_to(e->rule, moments, x);
}
