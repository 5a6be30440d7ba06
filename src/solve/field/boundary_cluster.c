/* Whether a group may be taken whole under the user's boundary values. A response answers a series
 * on the hull: any smooth function if the hull is flat, a harmonic one if not. So the series of the
 * values on the hull must give back those on the group itself. */
#include "base/interrupt.h"
#include "numerics/random.h"
#include "solve/field/boundary.h"

#include <cblas.h>

enum { TRIALS = 32 };

static XComplex random_point(Placed placed, Random *random) {
    while (placed.node->kind != NODE_EDGE)
        placed = placed_child(&placed, (int)(random_bits(random) % node_children(placed.node)));
    const Edge *edge = placed.node->edge;
    return similarity_apply(&placed.place, edge_point(edge, edge->span * random_uniform(random)));
}

/* The hull is not boundary, and f need not be defined there: its errors only refuse the group. */
static bool series_fits(const Boundary *d, const Group *group) {
    const Rule *rule = ((const Response *)group->response)->rule;
    Similarity place = cluster_place(group), back = similarity_inverse(&place);
    double values[MAX_NODES], series[MAX_NODES], value;
    Error ignored;
    for (int j = 0; j < rule->n; j++) {
        Complex node = rule->basis == FOURIER ? CMPLX(rule->cosine[j], rule->sine[j]) : rule->x[j];
        if (!boundary_value(d, similarity_apply(&place, node), &value, &ignored))
            return false;
        values[j] = value * rule->weight[j];
    }
    rule_moments(rule, values, series);
    double allowed = d->responses->tol + 32 * DBL_EPSILON * fabs(series[0]);
    for (int k = 0; k < rule->n; k++) {
        series[k] *= rule->norm[k];
        if (rule_degree(rule, k) + 2 >= rule->order && fabs(series[k]) > allowed)
            return false;
    }
    Random random = random_stream(0, 0);
    for (int trial = 0; trial < TRIALS; trial++) {
        XComplex z = random_point(group->placed, &random);
        cluster_modes_at(rule, similarity_turn(&back, z - place.b), values, 1);
        if (!boundary_value(d, z, &value, &ignored) ||
            fabs(cblas_ddot(rule->n, series, 1, values, 1) - value) > 4 * allowed)
            return false;
    }
    return true;
}

bool boundary_accept(void *data, Group *group, Error *err) {
    const Boundary *d = data;
    if (!responses_accept(d->responses, group, err))
        return false;
    if (group->response && !series_fits(d, group))
        group->response = NULL;
    return interrupt_poll(err);
}
