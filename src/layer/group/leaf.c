#include "layer/group/leaf.h"

#include "geometry/set/part.h"
#include "layer/group/draft.h"
#include "layer/solution.h"

#include <stdlib.h>

enum { MOST_EDGES = 16 * LEAF_EDGES, MOST_UNKNOWNS = 6000 };

/* The sources lie on the circle at the setting's reach, but for those that come this near to the
 * collar. */
enum { SOURCES = 10 };
static const double SOURCE_CLEARANCE = 0.3;

/* With this length in the kernel, the product of the two masses on the leaf is about TRIAL_WEIGHT.
 */
static const double TRIAL_LENGTH = 16, TRIAL_WEIGHT = 0.05;
static const double FINEST_TOL = 2e-15, COARSEST_TOL = 1e-3;

typedef struct Trial {
    ARRAY(Edge) edges; /* the leaf's own, and then the collar's */
    size_t own_edges;
    bool is_hopeless;
    Part *parts[2];
    Placed roots[2];
    XComplex sources[SOURCES];
    Solution solution;
} Trial;

/* Both sides of each edge are open in the trial, as they are to the dual density of g. */
static bool add_edges(Trial *t, const Placed *placed, Error *err) {
    if (t->is_hopeless || !setting_reaches(placed))
        return true;
    if (placed->node->kind == NODE_EDGE) {
        Edge edge = placed_edge(placed, placed->node->edge);
        edge.filled = 0;
        t->is_hopeless = t->edges.n >= MOST_EDGES || edge_is_ray(&edge);
        return PUSH(&t->edges, err, edge);
    }
    for (int k = 0; k < node_children(placed->node); k++) {
        Placed child = placed_child(placed, k);
        if (!add_edges(t, &child, err))
            return false;
    }
    return true;
}

static int place_sources(Trial *t) {
    int count = 0;
    for (int k = 0; k < SOURCES; k++) {
        XComplex z = SETTING_REACH * cis(2 * PI * (k + 0.5) / SOURCES);
        bool is_clear = true;
        for (const Edge *edge = t->edges.at + t->own_edges; edge < t->edges.at + t->edges.n; edge++)
            is_clear = is_clear && edge_distances(edge, z, 0, edge->span).least > SOURCE_CLEARANCE;
        if (is_clear)
            t->sources[count++] = z;
    }
    return count;
}

/* The primal data are the mean of 1 and the sources' potentials; the dual data are 1. */
static bool trial_data(void *context, const Collocation *c, const Points *points, double *out,
                       Error *err) {
    const SceneRequest *request = c->mesh->request;
    (void)context;
    (void)err;
    for (size_t i = 0; i < points->count; i++) {
        double product = 1;
        for (int k = 0; k < request->point_count; k++)
            product *= TRIAL_LENGTH * TRIAL_LENGTH /
                       norm2(points_position(points, i) - (Complex)request->points[k]);
        out[i] = (1 + log(product) / 2) / (1 + request->point_count * log(TRIAL_LENGTH));
        out[points->count + i] = 1;
    }
    return true;
}

/* The strands of the first root are listed first. */
static bool is_own(const Trial *t, const Piece *piece) {
    return (size_t)(piece->strand - t->solution.scene.frontier.strands.at) < t->own_edges;
}

/* Where two edges lie on each other, the scene has dropped one of them. Each would have a density
 * of its own in the two groups that they belong to. */
static bool refuse_overlaps(void *context, Scene *scene, double *data_error, Error *err) {
    Trial *t = context;
    double missing = 0;
    (void)data_error;
    for (size_t k = 0; k < scene->pieces.n; k++) {
        const Piece *piece = &scene->pieces.at[k];
        missing -= (piece->t[1] - piece->t[0]) / piece->strand->edge.span;
    }
    t->is_hopeless = missing + (double)t->edges.n > MOST_EDGES * MOST_EDGES * DBL_EPSILON;
    return !t->is_hopeless || FAIL(err, "edges lie on each other");
}

static bool solve_trial(Trial *t, double accuracy, Error *err) {
    static const Integral integral = {0, 1};
    size_t ends[] = {0, t->own_edges, t->edges.n};
    int root_count = t->edges.n > t->own_edges ? 2 : 1;
    double extent = SETTING_REACH;
    for (int k = 0; k < root_count; k++) {
        t->parts[k] = part_of_edges("leaf", t->edges.at + ends[k], ends[k + 1] - ends[k], err);
        if (!t->parts[k])
            return false;
        t->roots[k] = node_root(&t->parts[k]->node, similarity_shift(0), false);
        extent = greater(extent, hull_far(&t->parts[k]->node.hull, 0));
    }
    t->solution.problem = (Problem){
        .request = {t->roots, root_count, INFINITY, t->sources, place_sources(t),
                    .least_edges = INFINITY, .most_items = MAX_FRONTIER},
        .kernel = kernel_plane(greater(TRIAL_LENGTH, 4 * extent)),
        .columns = 2,
        .data = trial_data,
        .goal = GOAL_INTEGRALS,
        .integral_count = 1,
        .integrals = &integral,
        .tol = clamp(TRIAL_WEIGHT * accuracy, FINEST_TOL, COARSEST_TOL),
        .survey = refuse_overlaps,
        .context = t,
        .threads = 1,
        .most_unknowns = MOST_UNKNOWNS,
    };
    bool ok = solution_solve(&t->solution, err);
    t->is_hopeless |= !ok && t->solution.oversized;
    return ok || t->is_hopeless;
}

/* sum m_j^2 / w_j, which is at least the square of the masses' variation. */
static double squared_size(const Element *e, const double *masses) {
    double sum = DBL_MIN;
    for (int j = 0; j < e->grid.n; j++)
        sum += masses[e->grid.first + j] * masses[e->grid.first + j] / e->grid.rule->weight[j];
    return sum;
}

static Origin origin_of(const Element *e) {
    Complex anchor = anchor_point(&e->site.anchor);
    return (Origin){e,
                    similarity_centring(anchor_plus(&e->site.anchor, 0)),
                    element_centre(e),
                    {anchor + e->kind->offset_at(e, 0), anchor + e->kind->offset_at(e, PI)},
                    e->grid.near_size};
}

/* Adds the nodes of the trial's element k to the draft, from `first` on. */
static void add_nodes(Skeleton *draft, const Solution *s, size_t k, int origin, int first) {
    const Element *e = &s->mesh.elements.at[k];
    const ElementError *error = &s->error.elements[k];
    double relative = (error->reducible + error->irreducible) /
                      sqrt(squared_size(e, s->columns.masses)) /
                      sqrt(squared_size(e, s->columns.masses + s->mesh.unknowns));
    for (int j = 0; j < e->grid.n; j++) {
        draft->nodes[first + j] = (SkeletonNode){
            points_position(&s->system.collocation.nodes, e->grid.first + j), origin, j};
        draft->error_form[(size_t)(first + j) * (draft->n + 1)] =
            relative / e->grid.rule->weight[j];
    }
}

/* The own elements come first in the mesh, as their pieces do in the scene. */
static bool copy_own_elements(const Trial *t, Skeleton *draft, Arena *scratch, Arena *kept,
                              Error *err) {
    const Solution *s = &t->solution;
    const Element *elements = s->mesh.elements.at;
    int count = 0, n = 0;
    for (; (size_t)count < s->mesh.elements.n && is_own(t, elements[count].site.piece); count++)
        n += elements[count].grid.n;
    Element *copies = TAKE(kept, Element, count, err);
    const Element **own = TAKE(scratch, const Element *, count, err);
    if (!copies || !own || !draft_take(draft, n, count, scratch, err))
        return false;
    for (int k = 0; k < count; k++) {
        own[k] = &elements[k];
        copies[k] = elements[k];
        copies[k].site =
            (Site){.anchor = own[k]->site.anchor, own[k]->site.middle, own[k]->site.size};
        draft->origins[k] = origin_of(&copies[k]);
        add_nodes(draft, s, k, k, (int)elements[k].grid.first);
    }
    if (!collocation_block(&s->system.collocation, own, count, n, draft->matrix, scratch, err))
        return false;
    double constant = log(s->system.collocation.kernel.length);
    for (size_t k = 0; k < (size_t)n * n; k++)
        draft->matrix[k] -= constant;
    return skeleton_place_points(draft, scratch, err);
}

bool leaf_draft(Skeleton *draft, const Setting *setting, double accuracy, Arena *scratch,
                Arena *kept, Error *err) {
    Trial t = {0};
    *draft = (Skeleton){0};
    bool ok = add_edges(&t, &setting->self, err);
    t.own_edges = t.edges.n;
    for (int k = 0; ok && k < setting->neighbour_count; k++)
        ok = add_edges(&t, &setting->neighbours[k], err);
    ok = ok && (t.is_hopeless || solve_trial(&t, accuracy, err)) &&
         (t.is_hopeless || copy_own_elements(&t, draft, scratch, kept, err));
    solution_clear(&t.solution);
    part_free(t.parts[0]);
    part_free(t.parts[1]);
    free(t.edges.at);
    return ok;
}
