/* The bounded harmonic function with the boundary values f: a free constant, plus a potential whose
 * total mass, with that of the jumps, is 0. */
#include "solve/field/field.h"

/* Up to this many edges, no groups are taken whole, and every edge is surveyed closely. */
enum { MOST_SURVEYED_EDGES = 2000 };

/* The limit at a panel's anchor is read at this point of its chart, or as near as f allows. */
static const double BESIDE_ANCHOR = 0x1p-80;

static bool limit(void *context, const Element *panel, double *value, Error *err) {
    Field *field = context;
    return boundary_value_on(&field->boundary, &field->solution.scene, panel,
                             chart_offset(&panel->panel.chart, BESIDE_ANCHOR), value, err);
}

static bool survey(void *context, Scene *scene, double *data_error, Error *err) {
    Field *field = context;
    return boundary_survey(&field->boundary, scene, data_error, err);
}

static bool prepare(void *context, const Collocation *c, Error *err) {
    Field *field = context;
    bool ok = jumps_find(&field->jumps, c->mesh, limit, field, err);
    field->boundary.total_mass = -jumps_mass(&field->jumps);
    return ok;
}

static bool data(void *context, const Collocation *c, const Points *points, double *out,
                 Error *err) {
    Field *field = context;
    for (size_t k = 0; k < points->count; k++) {
        const PointDetail *detail = &points->details[k];
        if (!boundary_value_on(&field->boundary, c->mesh->scene,
                               &c->mesh->elements.at[detail->element], detail->fine, &out[k], err))
            return false;
    }
    return jumps_add(&field->jumps, c, points, -1, out, err);
}

static bool pose(Field *field, const SolveOptions *options, Error *err) {
    static const int everywhere = EVERY_LABEL;
    const FieldQuestion *q = &field->question;
    Problem *problem = &field->solution.problem;
    (void)err;
    field->boundary = (Boundary){q->f,
                                 q->context,
                                 q->domain->base,
                                 options->tol,
                                 q->domain->roots[0].node->edges,
                                 .responses = &field->responses};
    *problem = (Problem){
        .request = scene_request(q->domain, INFINITY),
        .kernel = kernel_plane(0),
        .columns = 1,
        .data = data,
        .constant_count = 1,
        .constant_labels = &everywhere,
        .totals = &field->boundary.total_mass,
        .goal = GOAL_POTENTIALS,
        .tol = options->tol,
        .survey = survey,
        .prepare = prepare,
        .context = field,
        .threads = (int)options->threads,
    };
    problem->request.two_sided = true;
    if (field->boundary.edges > MOST_SURVEYED_EDGES)
        responses_allow(&field->responses, &problem->request);
    problem->request.accept = boundary_accept;
    problem->request.context = &field->boundary;
    return true;
}

static double value(const Field *field, const Points *points, size_t k, double potential) {
    (void)points;
    (void)k;
    return potential + field->solution.columns.constants[0];
}

const FieldKind dirichlet_field = {"solution of a Dirichlet problem", pose, value};
