/* Finding and keeping responses. */
#include "solve/green/cluster.h"

#include "base/fingerprint.h"
#include "geometry/scene/separation.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_SET = 64, LEAST_GROUP = 8, MOST_ITEMS = 150, MOST_INNER_UNKNOWNS = 2500 };

/* A response is made for the greatest of these that its copy's rate reaches. */
static const double RATES[] = {1.35, 1.6, 2, 2.8, 5, 9};
enum { RATE_COUNT = sizeof RATES / sizeof *RATES };

/* Stands in the table for a group that is too large inside to be worth a response. */
static char refused;

void clusters_init(Clusters *clusters, double tol, bool pointwise) {
    pthread_mutexattr_t attributes;
    *clusters = (Clusters){.tol = greater(tol / 20, 2e-15), .pointwise = pointwise};
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&clusters->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

static void response_free(Response *response) {
    if (!response || (void *)response == &refused)
        return;
    faces_clear(&response->faces);
    solution_clear(&response->inside);
    free(response->matrix);
    free(response->masses);
    free(response);
}

void clusters_clear(Clusters *clusters) {
    for (size_t k = 0; k < clusters->responses.room; k++)
        response_free(clusters->responses.entries[k].pointer);
    free(clusters->responses.entries);
    pthread_mutex_destroy(&clusters->lock);
}

/* From a node's own frame to the one in which it was written. */
static Similarity own_frame(const Node *node) {
    return similarity_of(node->hull.axis * node->hull.radius, node->hull.centre, false);
}

Similarity cluster_place(const Group *group) {
    Similarity own = own_frame(group->placed.node);
    return similarity_compose(&group->placed.place, &own);
}

void cluster_modes_at(const Rule *rule, Complex z, double *out, size_t stride) {
    Complex power = 1, before = z;
    out[0] = 1;
    for (int k = 1; k < rule->order; k++) {
        Complex next = rule->basis == FOURIER ? z * power : 2 * z * power - before;
        before = power;
        power = next;
        out[(rule->basis == FOURIER ? 2 * k - 1 : k) * stride] = creal(power);
        if (rule->basis == FOURIER)
            out[2 * k * stride] = cimag(power);
    }
}

/* The mesh inside is fitted to two potentials as rough as any that may come in. */
static bool rough_data(Solution *solution, const Points *points, double *out, Error *err) {
    const Response *response = solution->problem.context;
    const Rule *rule = response->rule;
    double modes[MAX_NODES], shares[2][MAX_NODES];
    (void)err;
    for (int k = 0; k < rule->n; k++)
        for (int c = 0; c < 2; c++) {
            int degree = rule_degree(rule, k);
            shares[c][k] = degree ? (fingerprint_real(c, k) % 2 ? 1 : -1) *
                                        pow(response->rate, -degree) / degree
                                  : 1;
        }
    for (size_t i = 0; i < points->count; i++) {
        cluster_modes_at(rule, points_anchor(points, i) + points_offset(points, i), modes, 1);
        for (int c = 0; c < 2; c++)
            out[c * points->count + i] = cblas_ddot(rule->n, modes, 1, shares[c], 1);
    }
    return true;
}

static bool solve_modes(Response *response, Error *err) {
    Solution *inside = &response->inside;
    const Points *nodes = &inside->system.nodes;
    int n = (int)nodes->count, count = response->rule->n;
    double *modes = NEW(double, (size_t)n *count, err);
    response->masses = NEW(double, (size_t)n *count, err);
    response->matrix = NEW(double, (size_t)count *count, err);
    bool ok = modes && response->masses && response->matrix;
    for (int j = 0; ok && j < n; j++)
        cluster_modes_at(response->rule, points_anchor(nodes, j) + points_offset(nodes, j),
                         modes + j, n);
    ok = ok && system_solve_dense(&inside->system, count,
                                  memcpy(response->masses, modes, sizeof *modes * n * count), err);
    if (ok) {
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, count, count, n, 1, modes, n,
                    response->masses, n, 0, response->matrix, count);
        /* The rough data have the mean 1, which draws the mass matrix[0]. */
        response->error =
            inside->error / pow(response->matrix[0], inside->problem.pointwise ? 1 : 2);
    }
    free(modes);
    system_drop_factors(&inside->system);
    return ok;
}

static void allow_groups(Clusters *clusters, SceneRequest *request) {
    request->least_edges = LEAST_GROUP;
    request->neighbour_separation = RATES[0];
    request->accept = clusters_accept;
    request->context = clusters;
}

static bool find_response(Clusters *clusters, const Node *node, Response *response, Error *err) {
    const Hull *hull = &node->hull;
    Similarity place = own_frame(node);
    response->root = node_root(node, similarity_inverse(&place), false);
    Hull own = placed_hull(&response->root);
    double order = 3 - log(clusters->tol) / log(response->rate) * (hull_is_flat(hull) ? 1 : 1.1);
    response->rule =
        rule_get(hull_is_flat(hull) ? CHEBYSHEV : FOURIER, (int)lesser(order, MAX_ORDER), err);
    for (int k = 0; k < RESPONSE_PROBES; k++)
        response->probes[k] = separation_point(&own, response->rate, 2 * PI * k / RESPONSE_PROBES);
    Problem *problem = &response->inside.problem;
    *problem = (Problem){{&response->root, 1, INFINITY, response->probes, RESPONSE_PROBES, RATES[0],
                          .most_items = MOST_ITEMS, .opens_roots = true},
                         clusters->tol,
                         1,
                         clusters->pointwise,
                         rough_data,
                         response,
                         .ceiling = OWN_CEILING,
                         .most_unknowns = MOST_INNER_UNKNOWNS};
    allow_groups(clusters, &problem->request);
    if (!response->rule || !solution_solve(&response->inside, err) || !solve_modes(response, err))
        return false;
    if (!clusters->pointwise) {
        solution_clear(&response->inside);
        free(response->masses);
        response->masses = NULL;
    }
    return true;
}

/* The response, or `refused`; NULL after an error. */
static void *look_up(Clusters *clusters, const Node *node, int class, Error *err) {
    Entry *entry = table_entry(&clusters->responses, node, class, err);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    Response *response = NEW(Response, 1, err);
    if (!response)
        return NULL;
    response->rate = RATES[class];
    void *found = find_response(clusters, node, response, err) ? (void *)response
                  : response->inside.oversized                 ? &refused
                                                               : NULL;
    entry = found ? table_entry(&clusters->responses, node, class, err) : NULL;
    if (!entry || found != response)
        response_free(response);
    return entry ? entry->pointer = found : NULL;
}

bool clusters_accept(void *context, Group *group, Error *err) {
    Clusters *clusters = context;
    int class = 0;
    while (class + 1 < RATE_COUNT && RATES[class + 1] <= group->separation)
        class ++;
    pthread_mutex_lock(&clusters->lock);
    void *found = look_up(clusters, group->placed.node, class, err);
    pthread_mutex_unlock(&clusters->lock);
    group->response = found == &refused ? NULL : found;
    return found != NULL;
}

void clusters_allow(Clusters *clusters, SceneRequest *request) {
    if (request->roots[0].node->edges >= LEAST_SET)
        allow_groups(clusters, request);
}
