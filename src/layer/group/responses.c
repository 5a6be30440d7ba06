#include "layer/group/responses.h"

#include "base/fingerprint.h"
#include "geometry/scene/separation.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* As timed, responses pay in a set of at least LEAST_SET edges, for a group of at least
 * LEAST_GROUP. A group whose inside needs more unknowns than the last, or too many items, is opened
 * instead. */
enum { LEAST_SET = 64, LEAST_GROUP = 8, MOST_INNER_UNKNOWNS = 2500 };

/* A response is made for the greatest of these separations that its copy reaches. Each needs about
 * two thirds of the order of the one before; below the first, the order passes 100. */
static const double SEPARATIONS[] = {LEAST_GROUP_SEPARATION, 1.6, 2, 2.8, 5, 9};
enum { SEPARATION_COUNT = sizeof SEPARATIONS / sizeof *SEPARATIONS };

/* The share of a problem's tol that its responses get, and the least error that a solve can show.
 */
static const double RESPONSE_SHARE = 0.05, FINEST_TOL = 2e-15;

/* Stands in the table for a group that is too large inside to be worth a response. */
static char refused;

void responses_init(Responses *responses, Goal goal, double tol) {
    *responses = (Responses){goal, .tol = greater(RESPONSE_SHARE * tol, FINEST_TOL)};
    memo_init(&responses->found);
}

static void solved_group_free(void *value) {
    SolvedGroup *solved = value;
    if (value == &refused)
        return;
    faces_clear(&solved->faces);
    solution_clear(&solved->inside);
    free(solved->response.matrix);
    free(solved->masses);
    free(solved);
}

void responses_clear(Responses *responses) {
    memo_clear(&responses->found, solved_group_free);
}

/* A unit source at the separation rho has modes of the size rho^-k / k. The mesh inside is fitted
 * to trial potentials with the mean 1 and modes of those sizes, whose signs are random. */
static bool trial_potentials(void *context, const Collocation *c, const Points *points, double *out,
                             Error *err) {
    const SolvedGroup *solved = context;
    const Rule *rule = solved->response.rule;
    double modes[MAX_NODES], coefficients[MAX_NODES] = {1};
    (void)c;
    (void)err;
    for (int column = 0; column < solved->inside.problem.columns; column++) {
        for (int k = 1; k < rule->n; k++) {
            int degree = rule_degree(rule, k), sign = fingerprint_real(column, k) % 2 ? 1 : -1;
            coefficients[k] = sign * pow(solved->response.separation, -degree) / degree;
        }
        for (size_t i = 0; i < points->count; i++) {
            cluster_modes_at(rule, points_position(points, i), modes, 1);
            out[column * points->count + i] = cblas_ddot(rule->n, modes, 1, coefficients, 1);
        }
    }
    return true;
}

/* With Phi the modes at the nodes inside and A their matrix, the masses are A^-1 Phi and the
 * response is Phi^T A^-1 Phi. Its first entry is the mass that the potential 1 draws; the error of
 * the trial solve is divided by that, once for each density in the result. */
static bool solve_modes(SolvedGroup *solved, Error *err) {
    Response *response = &solved->response;
    Solution *inside = &solved->inside;
    const Points *nodes = &inside->system.collocation.nodes;
    int n = (int)nodes->count, count = response->rule->n;
    double *modes = NEW(double, (size_t)n *count, err);
    solved->masses = NEW(double, (size_t)n *count, err);
    response->matrix = NEW(double, (size_t)count *count, err);
    bool ok = modes && solved->masses && response->matrix;
    for (int j = 0; ok && j < n; j++)
        cluster_modes_at(response->rule, points_position(nodes, j), modes + j, n);
    ok = ok && system_solve_dense(&inside->system, count,
                                  memcpy(solved->masses, modes, sizeof *modes * n * count), err);
    if (ok) {
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, count, count, n, 1, modes, n,
                    solved->masses, n, 0, response->matrix, count);
        response->error = inside->error.total /
                          pow(response->matrix[0], inside->problem.goal == GOAL_INTEGRALS ? 2 : 1);
    }
    free(modes);
    system_drop_factors(&inside->system);
    return ok;
}

static void allow_groups(Responses *responses, SceneRequest *request) {
    request->least_edges = LEAST_GROUP;
    request->neighbour_separation = SEPARATIONS[0];
    request->accept = responses_accept;
    request->context = responses;
}

/* The order at which separation^-order = tol, with three to spare. A round hull gets a tenth more,
 * as it has two modes of each degree. */
static const Rule *response_rule(const Hull *hull, double separation, double tol, Error *err) {
    bool flat = hull_is_flat(hull);
    double order = 3 - log(tol) / log(separation) * (flat ? 1 : 1.1);
    return rule_get(flat ? CHEBYSHEV : FOURIER, (int)lesser(order, MAX_ORDER), err);
}

/* The problem inside a group, in its own frame. */
static void pose(Responses *responses, const Node *node, SolvedGroup *solved) {
    static const Integral trial_integral = {0, 1};
    Similarity own = hull_frame(&node->hull);
    solved->root = node_root(node, similarity_inverse(&own), false);
    Hull hull = placed_hull(&solved->root);
    for (int k = 0; k < RESPONSE_SOURCES; k++)
        solved->sources[k] =
            separation_point(&hull, solved->response.separation, 2 * PI * k / RESPONSE_SOURCES);
    solved->inside.problem = (Problem){
        .request = {&solved->root, 1, INFINITY, solved->sources, RESPONSE_SOURCES, SEPARATIONS[0],
                    .most_items = MOST_GROUP_ITEMS, .opens_roots = true},
        .kernel = kernel_plane(OWN_LENGTH),
        .columns = responses->goal == GOAL_INTEGRALS ? 2 : 1,
        .data = trial_potentials,
        .goal = responses->goal,
        .integral_count = 1,
        .integrals = &trial_integral,
        .bounds_masses = true,
        .tol = responses->tol,
        .context = solved,
        .threads = 1,
        .most_unknowns = MOST_INNER_UNKNOWNS,
    };
    allow_groups(responses, &solved->inside.problem.request);
}

static bool solve_group(Responses *responses, const Node *node, SolvedGroup *solved, Error *err) {
    Response *response = &solved->response;
    pose(responses, node, solved);
    response->rule = response_rule(&node->hull, response->separation, responses->tol, err);
    if (!response->rule || !solution_solve(&solved->inside, err) || !solve_modes(solved, err))
        return false;
    if (responses->goal == GOAL_INTEGRALS) {
        solution_clear(&solved->inside);
        free(solved->masses);
        solved->masses = NULL;
    }
    size_t modes = response->rule->n;
    responses->bytes += sizeof *solved + solution_bytes(&solved->inside) +
                        sizeof(double) * modes * (modes + solved->inside.mesh.unknowns);
    return true;
}

/* A response that is asked for. */
typedef struct Wanted {
    Responses *responses;
    const Node *node;
    double separation;
} Wanted;

/* The solved group, or `refused`; NULL after an error. */
static void *compute_response(void *context, Error *err) {
    const Wanted *wanted = context;
    SolvedGroup *solved = NEW(SolvedGroup, 1, err);
    if (!solved)
        return NULL;
    solved->response.separation = wanted->separation;
    if (solve_group(wanted->responses, wanted->node, solved, err))
        return solved;
    bool oversized = solved->inside.oversized;
    solved_group_free(solved);
    return oversized ? &refused : NULL;
}

/* A thread that would wait for a response first finds those inside the group, from the other end.
 * The thread that is computing it will need them, and will meet any failure itself. */
static void help_with(const Wanted *wanted) {
    SolvedGroup group = {.response.separation = wanted->separation};
    if (wanted->node->kind != NODE_PAIR)
        return;
    pose(wanted->responses, wanted->node, &group);
    Placed halves[2] = {placed_child(&group.root, 1), placed_child(&group.root, 0)};
    SceneRequest *request = &group.inside.problem.request;
    request->roots = halves;
    request->root_count = 2;
    Frontier frontier = {0};
    Error ignored;
    frontier_open(&frontier, request, &ignored);
    frontier_clear(&frontier);
}

bool responses_accept(void *context, Group *group, Error *err) {
    Responses *responses = context;
    int step = 0;
    while (step + 1 < SEPARATION_COUNT && SEPARATIONS[step + 1] <= group->separation)
        step++;
    Wanted wanted = {responses, group->placed.node, SEPARATIONS[step]};
    if (memo_is_pending(&responses->found, wanted.node, step))
        help_with(&wanted);
    void *found = memo_get(&responses->found, wanted.node, step, compute_response, &wanted, err);
    group->response = found == &refused ? NULL : found;
    return found != NULL;
}

void responses_allow(Responses *responses, SceneRequest *request) {
    if (request->roots[0].node->edges >= LEAST_SET)
        allow_groups(responses, request);
}
