/* The bounded harmonic function with the boundary values f: a free constant, plus a potential whose
 * total mass, with that of the jumps, is 0. */
#include "solve/field/field.h"

/* Up to this many edges, the user's boundary values are read on every one of them. */
enum { MOST_SAMPLED_EDGES = 2000 };

/* The value at an offset from an element's anchor, kept clear of a vertex where it is singular. */
static bool value_on(const Boundary *boundary, const Element *e, Complex offset, double *value,
                     Error *err) {
    const Site *site = &e->site;
    XComplex anchor = anchor_point(&site->anchor);
    if (site->vertex[0] && site->vertex[0]->data_singular && site->size < INFINITY) {
        double least = boundary_resolution(
            boundary, anchor, lesser(site->piece->strand->hull.radius, modulus(site->anchor.z)));
        offset *= greater(1, lesser(least, site->size / 100) / modulus(offset));
    }
    return boundary_value(boundary, anchor + offset, value, err);
}

static bool limit(void *context, const Element *panel, double *value, Error *err) {
    return value_on(context, panel, chart_offset(&panel->panel.chart, 0x1p-80), value, err);
}

static bool survey(void *context, Scene *scene, Error *err) {
    Field *field = context;
    return boundary_survey(&field->boundary, scene, err);
}

static bool prepare(void *context, const Collocation *c, Error *err) {
    Field *field = context;
    bool ok = jumps_find(&field->jumps, c->mesh, limit, &field->boundary, err);
    field->boundary.total_mass = -jumps_mass(&field->jumps);
    return ok;
}

static bool data(void *context, const Collocation *c, const Points *points, double *out,
                 Error *err) {
    const Field *field = context;
    for (size_t k = 0; k < points->count; k++) {
        const PointDetail *detail = &points->details[k];
        if (!value_on(&field->boundary, &c->mesh->elements.at[detail->element], detail->fine,
                      &out[k], err))
            return false;
    }
    return jumps_add(&field->jumps, c, points, -1, out, err);
}

static bool pose(Field *field, const SolveOptions *options, Error *err) {
    static const int everywhere = EVERY_LABEL;
    const FieldQuestion *q = &field->question;
    Problem *problem = &field->solution.problem;
    (void)err;
    field->boundary =
        (Boundary){q->f, q->context, q->domain->base, options->tol, &field->responses, 0};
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
    if (q->domain->roots[0].node->edges > MOST_SAMPLED_EDGES)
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
