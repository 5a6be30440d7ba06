/* The field of g: the chance of meeting the boundary before the capture circle, as a function of
 * the start. With R the harmonic measure, in the disk, of the boundary that lies on the circle, it
 * is R plus a Green potential that equals 1 - R on the rest of the boundary. */
#include "solve/field/field.h"

/* The limit of R at a panel's anchor is read at this point of its chart. */
static const double BESIDE_ANCHOR = 1e-13;

/* An edge that meets the circle at less than this angle touches it. */
static const double TOUCHING_ANGLE = 1e-7;

static bool limit(void *context, const Element *panel, double *value, Error *err) {
    const Field *field = context;
    const Anchor *anchor = &panel->site.anchor;
    (void)err;
    *value = 1 - scene_rim_measure(&field->solution.scene, anchor->z,
                                   anchor->rest + chart_offset(&panel->panel.chart, BESIDE_ANCHOR));
    return true;
}

static bool prepare(void *context, const Collocation *c, Error *err) {
    Field *field = context;
    return jumps_find(&field->jumps, c->mesh, limit, field, err);
}

static double rim_measure(const Field *field, const Points *points, size_t k) {
    return scene_rim_measure(&field->solution.scene, points_anchor(points, k),
                             points_offset(points, k));
}

static bool data(void *context, const Collocation *c, const Points *points, double *out,
                 Error *err) {
    const Field *field = context;
    for (size_t k = 0; k < points->count; k++)
        out[k] = 1 - rim_measure(field, points, k);
    return jumps_add(&field->jumps, c, points, -1, out, err);
}

/* Where the boundary touches the circle from inside, the density grows like 1 / s^2. Within the
 * noise of the radius the two may as well be apart, and then it is finite. So the radius is widened
 * by a few noises; but not if boundary lies on the circle, which would then come off it. */
static bool widen_at_tangencies(SceneRequest *request, Error *err) {
    Scene scene = {0};
    bool ok = scene_build(&scene, request, err);
    double gap = 0;
    for (size_t k = 0; ok && scene.rims.n == 0 && k < scene.pieces.n; k++) {
        const Piece *piece = &scene.pieces.at[k];
        for (int end = 0; end < 2; end++)
            if (scene.vertices.at[piece->vertex[end]].on_circle &&
                lesser(piece->sectors[end][0], piece->sectors[end][1]) < TOUCHING_ANGLE)
                gap = greater(gap, 4 * scene_noise(&piece->strand->edge, scene.radius));
    }
    request->radius += gap;
    scene_clear(&scene);
    return ok;
}

/* Unlike harmonic measure, this density serves both sides of a filled part's boundary. A radius of
 * 0 is taken as one that is below every distance. */
static bool pose(Field *field, const SolveOptions *options, Error *err) {
    const Domain *domain = field->question.domain;
    Problem *problem = &field->solution.problem;
    field->is_one = field->question.r >= domain->reach;
    double r = field->is_one ? INFINITY : greater(field->question.r, 0.1 / MAX_COORDINATE);
    *problem = (Problem){
        .request = scene_request(domain, r),
        .columns = 1,
        .data = data,
        .goal = GOAL_POTENTIALS,
        .tol = options->tol,
        .prepare = prepare,
        .context = field,
        .threads = (int)options->threads,
    };
    problem->request.two_sided = true;
    if (field->is_one)
        return true;
    responses_allow(&field->responses, &problem->request);
    if (!widen_at_tangencies(&problem->request, err))
        return false;
    problem->kernel = kernel_disk(problem->request.radius);
    return true;
}

static double value(const Field *field, const Points *points, size_t k, double potential) {
    return clamp(potential + rim_measure(field, points, k), 0, 1);
}

const FieldKind capture_field = {"field of g", pose, value};
