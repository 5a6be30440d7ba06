/* The error estimate. With s and m the two densities and p and q their residuals, the error of the
 * wanted integral is exactly the integral of p against the true m. That is taken in two parts:
 * p against the computed m, by the checks' quadrature, and the energy product of the two errors,
 * which is of the size of p q. Elements are summed in absolute value. For a pointwise goal the
 * maximum principle gives the greatest |p|. */
#include "solve/green/cluster.h"
#include "solve/green/solution.h"

#include <stdlib.h>

/* Covers what the checks miss between them; `make stress` measures how much of it is used. */
static const double SAFETY = 3;

typedef struct Local {
    const Element *e;
    const double *masses[2], *residuals[2];
    double total[2];    /* of the masses' sizes */
    double greatest[2]; /* of the residuals' */
} Local;

static double interpolated(const Rule *rule, int check, const double *values) {
    double sum = 0;
    for (int j = 0; j < rule->n; j++)
        sum += rule->interpolate[check * rule->n + j] * values[j];
    return sum;
}

/* A cluster's residual is what its nodes fail to resolve of the incoming potential. */
static double residual_at(const Local *l, int column, int check) {
    const double *residuals = l->residuals[column];
    if (l->e->kind != CLUSTER)
        return residuals[check];
    return residuals[l->e->n + check] - interpolated(l->e->rule, check, residuals);
}

/* The field of g drops from 1 to 0 between the boundary and the circle, so the rounding of a point
 * moves it by that rounding over the width between them. A residual below that means nothing, if it
 * stays there: in the gap under a filled part, or next to the point where a panel starts. */
static double blind_spot(const Solution *s, const Element *e, int check) {
    if (!s->problem.pointwise || s->scene.radius == INFINITY || e->kind != PANEL)
        return 0;
    size_t at = e->first_check + check;
    double outward = cross(e->middle * (e->t[1] - e->t[0]), e->anchor + e->middle);
    bool enclosed = e->piece->strand->edge.filled * outward < 0;
    double width = greater(s->system.checks.depth[at],
                           enclosed ? 0 : modulus(s->system.checks.details[at].fine));
    return DBL_EPSILON * s->scene.radius / width;
}

static Local local_view(const Solution *s, const Element *e) {
    Local l = {.e = e};
    for (int c = 0; c < 2; c++) {
        l.masses[c] = s->masses + c * s->mesh.unknowns + e->first;
        l.residuals[c] = s->residuals + c * s->mesh.checks + e->first_check;
        for (int j = 0; j < e->n; j++)
            l.total[c] += fabs(l.masses[c][j]);
        for (int i = 0; i < (e->kind == CLUSTER ? e->rule->checks : e->checks); i++)
            l.greatest[c] =
                greater(l.greatest[c], fabs(residual_at(&l, c, i)) - blind_spot(s, e, i));
    }
    return l;
}

/* Near the capture circle a density's potential is weaker, by its depth over the nodes' spacing. */
static double stiffness(const Solution *s, const Element *e, int check) {
    if (s->scene.radius == INFINITY)
        return 1;
    const Points *nodes = &s->system.nodes, *checks = &s->system.checks;
    size_t at = e->first_check + check, beside = e->first + (check < e->n ? check : check - 1);
    double apart = modulus(points_offset(checks, at) - points_offset(nodes, beside));
    return lesser(1, PI * checks->depth[at] / (apart + DBL_MIN) + 4 * DBL_EPSILON);
}

static double integral_error(const Solution *s, const Local *l, const double *check_data) {
    const Element *e = l->e;
    const Rule *rule = e->rule;
    const double *dual_data = s->data + s->mesh.unknowns + e->first;
    double densities[2][MAX_NODES], first = 0, tilted = 0, second = 0;
    bool uneven = false;
    for (int j = 0; j < rule->n; j++) {
        densities[0][j] = l->masses[0][j] / rule->weight[j];
        densities[1][j] = l->masses[1][j] / rule->weight[j];
        uneven = uneven || dual_data[j] != dual_data[0];
    }
    for (int i = 0; i < rule->checks; i++) {
        double weight = rule->weight[e->n + i];
        double term = weight * l->residuals[0][i] * interpolated(rule, i, densities[1]);
        first += term;
        tilted += e->kind == PANEL ? term * rule->x[e->n + i] : 0;
        if (uneven) /* then the nodes' own quadrature of the wanted integral errs too */
            first += weight * interpolated(rule, i, densities[0]) *
                     (check_data[s->mesh.checks + e->first_check + i] -
                      interpolated(rule, i, dual_data));
        second += fabs(l->residuals[0][i] * l->residuals[1][i]) / stiffness(s, e, i);
    }
    /* The errors at a panel's two ends may cancel by chance; weighted by x they then add up. */
    first = greater(fabs(first), fabs(tilted));
    /* Where the dual is far from resolved, the plain product of the sizes is the better bound. */
    return first + lesser(second / 2, 4 * l->greatest[0] * (l->total[1] + 1));
}

/* The error of taking the masses as points at far targets, which no residual shows: the nodes
 * integrate degree 2 order - 1, so moment k meets a kernel coefficient of the rest of that. */
static double far_error(const Element *e, const double *moments) {
    double error = 0, factor = pow(e->far_rate, 1 - 2 * e->rule->order) / e->rule->order;
    for (int k = 0; k < e->n; k++) {
        factor *= k > 0 && rule_degree(e->rule, k) > rule_degree(e->rule, k - 1) ? e->far_rate : 1;
        error += fabs(moments[k]) * factor;
    }
    return error;
}

static double decay_of(const Element *e, const double *moments) {
    double head = DBL_MIN, tail = 0;
    int order = e->rule->order;
    for (int k = 0; k < e->n; k++) {
        head = greater(head, fabs(moments[k]));
        tail = greater(tail, rule_degree(e->rule, k) >= order - 2 ? fabs(moments[k]) : 0);
    }
    return pow(head / greater(tail, DBL_EPSILON * head), 1.0 / greater(order - 2, 1));
}

/* A cluster's true moments do not fall with their degree, so it gains nothing from the dual. */
static void estimate_cluster(const Solution *s, const Local *l, Element *e) {
    double inner = cluster_error(e->group) * l->total[0];
    if (s->problem.pointwise) {
        e->error = l->greatest[0] + l->total[0] * pow(e->rate, -e->rule->order) / e->rule->order;
        e->fixed_error = inner;
    } else {
        e->error = (l->greatest[0] * l->total[1] + l->greatest[1] * l->total[0]) / 2;
        e->fixed_error = inner * l->total[1];
    }
}

/* Whether an element's residual is rounding alone, which refinement cannot remove. `rounding` is
 * that of the largest data; a thin panel's potentials are accurate relative to its own. */
static bool is_noise(const Solution *s, const Local *l, const double *check_data, double rounding) {
    const Element *e = l->e;
    size_t middle = e->first_check + e->checks / 2;
    if (s->system.checks.details[middle].thin && s->system.lu && !s->problem.pointwise)
        return l->greatest[0] <= 64 * DBL_EPSILON * check_data[middle];
    double own = 16 * DBL_EPSILON * l->total[0] * (1 + fabs(log(lesser(e->size, MAX_COORDINATE))));
    return l->greatest[0] <= rounding + own && (e->kind != CLUSTER || e->error <= 10 * rounding);
}

static void estimate_element(const Solution *s, Element *e, const double *check_data,
                             double rounding) {
    Local l = local_view(s, e);
    double moments[MAX_NODES];
    e->error = e->fixed_error = 0;
    if (e->kind == DUST) { /* the chance of reaching it is below the Green function beside it */
        e->fixed_error = SAFETY * l.greatest[0];
        return;
    }
    rule_moments(e->rule, l.masses[0], moments);
    e->decay = decay_of(e, moments);
    e->weight = l.total[0] * (s->problem.pointwise ? 1 : l.total[1]);
    if (e->kind == CLUSTER)
        estimate_cluster(s, &l, e);
    else
        e->error = s->problem.pointwise ? l.greatest[0] : integral_error(s, &l, check_data);
    e->error *= SAFETY;
    if (is_noise(s, &l, check_data, rounding)) {
        e->fixed_error += e->error;
        e->error = 0;
    }
    double far = far_error(e, moments);
    if (s->problem.pointwise &&
        s->scene.radius < INFINITY) /* next to the circle, the mirror image cancels most of it */
        far *= lesser(1, 4 * s->system.checks.depth[e->first_check + e->checks / 2] / e->size);
    *(far > DBL_EPSILON * l.total[0] ? &e->error : &e->fixed_error) += far;
}

/* Errors add up in an integral; pointwise, the greatest counts. A NaN is passed on. */
static double combined(const Solution *s, double total, double more) {
    return s->problem.pointwise && !isnan(total + more) ? greater(total, more) : total + more;
}

void solution_estimate(Solution *s, const double *check_data) {
    size_t n = s->mesh.unknowns;
    double largest = 0, magnitude = 0;
    for (size_t j = 0; j < n; j++) {
        largest = greater(largest, fabs(s->data[j]) + fabs(s->constant));
        magnitude += s->problem.pointwise ? 0 : fabs(s->masses[j] * s->data[n + j]);
    }
    s->error = s->fixed_error = s->dust_error = 0;
    for (Element *e = s->mesh.elements.at; e && e < s->mesh.elements.at + s->mesh.elements.n; e++) {
        estimate_element(s, e, check_data, 4 * DBL_EPSILON * largest + s->system.slack / 10);
        s->error = combined(s, s->error, e->error + e->fixed_error);
        if (e->kind == DUST)
            s->dust_error += e->fixed_error;
        else
            s->fixed_error = combined(s, s->fixed_error, e->fixed_error);
    }
    double algebra =
        DBL_EPSILON * (s->problem.pointwise ? 4 * largest : 8 * magnitude) + s->system.slack;
    s->error += algebra;
    s->fixed_error += algebra;
}
