/* Whether a group may be taken whole under the user's boundary values. A response answers a series
 * on the hull: any smooth function if the hull is flat, and a harmonic one if not. So the series of
 * the values on the hull must give back those on the group itself, on every edge of it. */
#include "solve/field/boundary.h"

#include "base/interrupt.h"
#include "numerics/random.h"

#include <cblas.h>

/* About this many values are read on the edges of groups, which takes a second. They are shared
 * equally, and an edge needs no more than MOST_AN_EDGE. Where there is not one for each edge, a
 * group is read at RANDOM_VALUES points, and its edges count as unread. */
enum { AFFORDABLE_VALUES = 1 << 21, MOST_AN_EDGE = 16, RANDOM_VALUES = 1024 };

/* So many points at random refute most series, before every edge is read. */
enum { FIRST_VALUES = 32 };

/* The series of the values on a group's hull. */
typedef struct HullSeries {
    Boundary *b;
    const Rule *rule;
    Similarity place, back; /* from the group's own frame, and to it */
    double coefficients[MAX_NODES];
    double allowed; /* what a coefficient that is cut off may come to */
    Random random;
} HullSeries;

/* The hull is not boundary, and f need not be defined there: its errors only refuse the group. The
 * series has converged if its last two degrees are negligible. */
static bool fit_series(HullSeries *s) {
    const Rule *rule = s->rule;
    double values[MAX_NODES];
    Boundary off_boundary = *s->b; /* so that the range of the boundary values stays as it is */
    for (int j = 0; j < rule->n; j++) {
        Complex node = rule->basis == FOURIER ? CMPLX(rule->cosine[j], rule->sine[j]) : rule->x[j];
        if (!boundary_value(&off_boundary, similarity_precise_apply(&s->place, cprecise(node)),
                            &values[j], &(Error){0}))
            return false;
        values[j] *= rule->weight[j];
    }
    rule_moments(rule, values, s->coefficients);
    s->allowed = s->b->responses->tol + 32 * DBL_EPSILON * fabs(s->coefficients[0]);
    for (int k = 0; k < rule->n; k++) {
        s->coefficients[k] *= rule->norm[k];
        if (rule_degree(rule, k) + 2 >= rule->order && fabs(s->coefficients[k]) > s->allowed)
            return false;
    }
    return true;
}

/* Whether the series gives the value at a share of the way along an edge, to within four of the
 * coefficients that are cut off. If f fails there, it will fail again once the group is opened. */
static bool fits_at(HullSeries *s, const Placed *placed, double share) {
    const Edge *edge = placed->node->edge;
    PreciseComplex z =
        similarity_precise_apply(&placed->place, edge_quick_point(edge, edge->span * share));
    double modes[MAX_NODES], value;
    cluster_modes_at(s->rule,
                     similarity_turn(&s->back, cprecise_sub(z, similarity_b(&s->place)).value),
                     modes, 1);
    return boundary_value(s->b, z, &value, &(Error){0}) &&
           fabs(cblas_ddot(s->rule->n, s->coefficients, 1, modes, 1) - value) <= 4 * s->allowed;
}

static bool fits_at_random(HullSeries *s, const Placed *group, int count) {
    for (int k = 0; k < count; k++) {
        Placed placed = *group;
        while (placed.node->kind != NODE_EDGE)
            placed =
                placed_child(&placed, (int)(random_bits(&s->random) % node_children(placed.node)));
        if (!fits_at(s, &placed, random_uniform(&s->random)))
            return false;
    }
    return true;
}

/* Reads each edge at the middles of `count` equal steps. */
static bool fits_on_every_edge(HullSeries *s, const Placed *placed, int count) {
    for (int k = 0; placed->node->kind == NODE_EDGE && k < count; k++)
        if (!fits_at(s, placed, (k + 0.5) / count))
            return false;
    for (int k = 0; k < node_children(placed->node); k++) {
        Placed child = placed_child(placed, k);
        if (!fits_on_every_edge(s, &child, count))
            return false;
    }
    return true;
}

static bool series_fits(Boundary *b, const Group *group) {
    HullSeries s = {b, ((const Response *)group->response)->rule, placed_frame(&group->placed),
                    .random = random_stream(0, 0)};
    s.back = similarity_inverse(&s.place);
    if (!fit_series(&s) || !fits_at_random(&s, &group->placed, FIRST_VALUES))
        return false;
    int an_edge = (int)lesser(AFFORDABLE_VALUES / b->edges, MOST_AN_EDGE);
    if (an_edge > 0 || group->placed.node->edges <= RANDOM_VALUES)
        return fits_on_every_edge(&s, &group->placed, an_edge > 0 ? an_edge : 1);
    if (!fits_at_random(&s, &group->placed, RANDOM_VALUES))
        return false;
    b->unread += group->placed.node->edges;
    return true;
}

bool boundary_accept(void *boundary, Group *group, Error *err) {
    Boundary *b = boundary;
    if (!responses_accept(b->responses, group, err))
        return false;
    if (group->response && !series_fits(b, group))
        group->response = NULL;
    return interrupt_poll(err);
}
