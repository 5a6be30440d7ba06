/* A look at the boundary values before any mesh is laid. A mesh sees them only at its own points,
 * and would pass over a narrow bump. So they are first sampled densely, and the pieces are split
 * where the values jump, have a kink, or vary too fast for one polynomial. */
#include "solve/field/boundary.h"

#include "numerics/piecewise.h"

#include <stdlib.h>

/* The samples are shared among the pieces by length, and each piece gets a few besides. */
enum { ALL_SAMPLES = 32768, LEAST_SAMPLES = 16 };

/* A ray is surveyed in this many stretches. The first is twice the extent of the scene, and each is
 * four times the last. Each counts as one extent when the samples are shared. */
enum { RAY_STRETCHES = 10 };

/* The polynomials fit to this share of tol. */
static const double NOISE_SHARE = 0.01;

/* A jump belongs to a vertex if it is nearer to it than this share of the coordinates there. That
 * takes in tests such as |y - 1| < 1e-12, by which a script picks out a side. */
static const double SNAP_SHARE = 1e-11;

/* On a tiny piece, it must also be within this share of the piece. */
static const double GREATEST_SNAP = 1e-4;

/* Values that differ by this many noises differ in truth. Slopes are known less well, by the square
 * of the degree. */
static const double VALUE_NOISES = 16, SLOPE_NOISES = 4000;

/* What the pieces have shown at one vertex. */
typedef struct Limits {
    int count;
    double least, greatest; /* of their values there */
    double slope_sum;       /* of their slopes, away from the vertex; 0 across a smooth point */
    double shortest;        /* the length of the shortest of the segments that gave these */
} Limits;

typedef struct Survey {
    Boundary *b;
    Scene *scene;
    double extent, length; /* of the scene, and of all its pieces */
    double noise;          /* raised, for good, by values that cannot be resolved */
    size_t vertex_count;   /* before any splitting */
    Limits *limits;        /* at each of those vertices */
    ARRAY(double) clearance;
    const Edge *edge; /* in hand */
    Error *err;
} Survey;

static bool value_at(void *context, Precise t, double *value, Error *err) {
    const Survey *s = context;
    PreciseComplex z =
        NARROW_BUILD ? edge_precise_point(s->edge, t) : edge_quick_point(s->edge, t.value);
    return boundary_value(s->b, z, value, err);
}

static double length_of(const Survey *s, const Piece *piece) {
    if (piece->t[1] == RAY_SPAN)
        return RAY_STRETCHES * s->extent;
    return edge_length(&piece->strand->edge, piece->t[0], piece->t[1]);
}

/* Notes what a fit has found at one end of a piece. `speed` is |dz / dt|. */
static void note_end(Survey *s, size_t index, int end, const Piecewise *fit, double speed) {
    size_t vertex = s->scene->pieces.at[index].vertex[end];
    const Segment *segment = &fit->segments.at[end ? fit->segments.n - 1 : 0];
    s->scene->vertices.at[vertex].data_singular |= fit->singular[end];
    s->clearance.at[2 * index + end] = fit->clearance[end] * speed;
    if (vertex >= s->vertex_count)
        return;
    Limits *limits = &s->limits[vertex];
    double value = segment->value[end], length = (segment->t[1] - segment->t[0]) * speed;
    if (limits->count++ == 0)
        *limits = (Limits){1, value, value, 0, length};
    limits->least = lesser(limits->least, value);
    limits->greatest = greater(limits->greatest, value);
    limits->slope_sum +=
        (end ? -1 : 1) * segment->slope[end] / xmodulus(edge_velocity(s->edge, segment->t[end]));
    limits->shortest = lesser(limits->shortest, length);
}

/* Splits piece *index at t, and moves *index on to the part beyond. */
static bool split(Survey *s, size_t *index, XReal t, bool singular) {
    Scene *scene = s->scene;
    if (!scene_split_piece(scene, *index, t, s->err) || !PUSH(&s->clearance, s->err, 0) ||
        !PUSH(&s->clearance, s->err, 0))
        return false;
    *index = scene->pieces.n - 1;
    scene->vertices.at[scene->vertices.n - 1].data_singular = singular;
    return true;
}

/* A cut that was meant for a smooth place may have fallen on a kink or a jump by chance. */
static bool is_singular_joint(const Piecewise *fit, const Segment *before, const Segment *after) {
    double shortest = lesser(before->t[1] - before->t[0], after->t[1] - after->t[0]);
    double steepest = greater(fabs(before->slope[1]), fabs(after->slope[0]));
    double noise =
        fit->noise + 8 * DBL_EPSILON * fabs(before->value[1]) + steepest * fit->resolution;
    return before->joint == JOINT_SINGULAR ||
           fabs(before->value[1] - after->value[0]) > SLOPE_NOISES * noise ||
           fabs(before->slope[1] - after->slope[0]) * shortest > SLOPE_NOISES * noise;
}

/* A whole piece with two smooth segments is still best left to one series. The steps that lead down
 * to a singularity are left to the mesh, which grades in its own way. */
static bool split_at_joints(Survey *s, size_t *index, const Piecewise *fit) {
    const Segment *segments = fit->segments.at;
    Piece *piece = &s->scene->pieces.at[*index];
    size_t count = fit->segments.n;
    if (piece->whole && count == 2 && segments[0].joint == JOINT_SMOOTH &&
        !is_singular_joint(fit, &segments[0], &segments[1])) {
        piece->data_degree = segments[0].degree + segments[1].degree;
        return true;
    }
    for (size_t k = 0; k < count; k++) {
        piece = &s->scene->pieces.at[*index];
        piece->data_degree = (int)greater(piece->data_degree, segments[k].degree);
        if (k + 1 == count || segments[k].joint == JOINT_GRADING)
            continue;
        if (!split(s, index, segments[k].t[1],
                   is_singular_joint(fit, &segments[k], &segments[k + 1])))
            return false;
        s->scene->pieces.at[*index].data_degree = 0;
    }
    return true;
}

/* Surveys piece *index from its start up to t, which is its end unless it is a ray. Afterwards
 * *index is the last part of it. */
static bool survey_stretch(Survey *s, size_t *index, XReal t, size_t samples) {
    const Piece piece = s->scene->pieces.at[*index];
    s->edge = &piece.strand->edge;
    double speed = edge_length(s->edge, piece.t[0], t) / (t - piece.t[0]);
    double size = lesser(piece.strand->hull.radius, s->extent), scale = 0;
    for (int end = 0; end < 2; end++)
        scale =
            greater(scale, modulus(s->b->base + edge_point(s->edge, end ? t : piece.t[0])) + size);
    double snap = lesser(SNAP_SHARE * scale / speed, GREATEST_SNAP * (t - piece.t[0]));
    Piecewise fit = {value_at,         s,
                     {piece.t[0], t},  boundary_resolution(s->b, -s->b->base, scale) / speed,
                     {snap, snap},     samples,
                     .noise = s->noise};
    bool ok = piecewise_fit(&fit, s->err);
    s->noise = fit.noise;
    if (ok)
        note_end(s, *index, 0, &fit, speed);
    ok = ok && split_at_joints(s, index, &fit);
    size_t last = *index;
    ok = ok && (piece.t[1] != RAY_SPAN || split(s, index, t, false));
    if (ok)
        note_end(s, last, 1, &fit, speed);
    free(fit.segments.at);
    return ok;
}

/* The near stretches of all rays come before the far ones, which are the likeliest to raise the
 * noise. `rests` holds the part of each piece that is still to be surveyed. */
static bool survey_pieces(Survey *s, size_t count, size_t *rests) {
    for (size_t k = 0; k < count; k++) {
        rests[k] = k;
        s->length += length_of(s, &s->scene->pieces.at[k]);
    }
    for (int stretch = 0; stretch < RAY_STRETCHES; stretch++)
        for (size_t k = 0; k < count; k++) {
            const Piece *piece = &s->scene->pieces.at[rests[k]];
            bool is_ray = piece->t[1] == RAY_SPAN;
            if (stretch > 0 && !is_ray)
                continue;
            double length = is_ray ? s->extent : length_of(s, piece);
            XReal t = is_ray ? s->scene->pieces.at[k].t[0] + ldexp(s->extent, 2 * stretch + 1)
                             : piece->t[1];
            if (!survey_stretch(s, &rests[k], t,
                                LEAST_SAMPLES + (size_t)(ALL_SAMPLES * length / s->length)))
                return false;
        }
    return true;
}

/* The values are singular at a vertex if they differ between its pieces; and at a point where the
 * boundary is smooth, if their slopes do. Rays may always have different limits at infinity. */
static void mark_vertices(Survey *s) {
    for (size_t k = VERTEX_AT_INFINITY + 1; k < s->vertex_count; k++) {
        Vertex *vertex = &s->scene->vertices.at[k];
        const Limits *limits = &s->limits[k];
        double rounding = 8 * DBL_EPSILON * greater(fabs(limits->least), fabs(limits->greatest));
        double noise = s->noise + rounding;
        vertex->data_singular |= limits->greatest - limits->least > VALUE_NOISES * noise;
        if (vertex_is_straight(vertex))
            vertex->data_singular |=
                fabs(limits->slope_sum) * limits->shortest > SLOPE_NOISES * noise;
    }
    s->scene->vertices.at[VERTEX_AT_INFINITY].data_singular = true;
    for (size_t k = 0; k < s->scene->pieces.n; k++) {
        Piece *piece = &s->scene->pieces.at[k];
        for (int end = 0; end < 2; end++)
            piece->whole &= !s->scene->vertices.at[piece->vertex[end]].data_singular;
    }
}

bool boundary_survey(Boundary *b, Scene *scene, double *data_error, Error *err) {
    size_t count = scene->pieces.n;
    Survey s = {b, scene, .noise = NOISE_SHARE * b->tol, .vertex_count = scene->vertices.n,
                .err = err};
    for (size_t k = 0; k < count; k++)
        s.extent = greater(s.extent, modulus(scene->vertices.at[scene->pieces.at[k].vertex[0]].z));
    size_t *rests = NEW(size_t, count, err);
    s.limits = NEW(Limits, s.vertex_count, err);
    s.clearance.at = NEW(double, 2 * count, err);
    s.clearance.n = s.clearance.room = 2 * count;
    bool ok = rests && s.limits && s.clearance.at && survey_pieces(&s, count, rests);
    if (ok)
        mark_vertices(&s);
    *data_error = s.noise > NOISE_SHARE * b->tol ? VALUE_NOISES * s.noise : 0;
    boundary_clear(b);
    b->clearance = s.clearance.at;
    free(rests);
    free(s.limits);
    return ok;
}
