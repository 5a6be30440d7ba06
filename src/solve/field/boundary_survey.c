/* A look at the boundary values before any mesh is laid. A mesh sees them only at its own points,
 * and would pass over a narrow bump; so they are first sampled densely, and the pieces are cut
 * where they jump, have a kink, or vary too fast for one panel. */
#include "numerics/chebyshev.h"
#include "solve/field/boundary.h"

#include <stdlib.h>

enum {
    TERMS = 25,
    ALL_SAMPLES = 32768, /* shared among the pieces by length */
    LEAST_SAMPLES = 16,
    RAY_STRETCHES = 10, /* of a ray, each four times as long as the last */
    MOST_FITS = 20000,
};

/* Values that need a finer fit than this share of a piece are singular there. */
static const double SINGULAR_WIDTH = 0x1p-22;

/* A stretch on which one polynomial fits the values. */
typedef struct Fit {
    XReal t0, t1;
} Fit;

typedef struct Survey {
    const Boundary *d;
    const Edge *edge;
    double tol, size;
    XReal t0, t1; /* the stretch in hand, with samples at the middles of equal steps */
    size_t count;
    double *samples;
    int tries;
    ARRAY(Fit) fits;
    Error *err;
} Survey;

static XReal sample_at(const Survey *s, size_t k) {
    return s->t0 + (s->t1 - s->t0) * (k + 0.5) / s->count;
}

static bool meets_samples(const Survey *s, Fit fit, const Complex *c, double noise) {
    size_t k = (size_t)((fit.t0 - s->t0) / (s->t1 - s->t0) * s->count + 0.5);
    for (; k < s->count && sample_at(s, k) < fit.t1; k++) {
        double x = 2 * (sample_at(s, k) - fit.t0) / (fit.t1 - fit.t0) - 1;
        if (fabs(creal(chebyshev_value(TERMS, c, x)) - s->samples[k]) > 50 * noise)
            return false;
    }
    return true;
}

/* Bisects until the polynomials fit, or the points can no longer be told apart. */
static bool add_fits(Survey *s, Fit fit) {
    Complex values[TERMS], c[TERMS];
    double largest = 0, steepness = 0;
    for (int j = 0; j < TERMS; j++) {
        double value;
        XReal t = fit.t0 + (fit.t1 - fit.t0) * (1 + chebyshev_point(TERMS, j)) / 2;
        if (!boundary_value(s->d, edge_point(s->edge, t), &value, s->err))
            return false;
        values[j] = value;
        largest = greater(largest, fabs(value));
    }
    chebyshev_fit(TERMS, values, c);
    for (int k = 1; k < TERMS; k++)
        steepness = greater(steepness, k * modulus(c[k]));
    XReal middle = (fit.t0 + fit.t1) / 2;
    XComplex z = edge_point(s->edge, fit.t0);
    double length = xmodulus(edge_point(s->edge, middle) - z),
           least = boundary_resolution(s->d, z, s->size);
    double noise =
        s->tol / 1000 + 8 * DBL_EPSILON * largest + steepness * lesser(least / length, 1e-5);
    bool fits = chebyshev_chop(TERMS, c, 1, noise) <= TERMS - 4 && meets_samples(s, fit, c, noise);
    if (fits || length <= least / 8 || ++s->tries >= MOST_FITS)
        return PUSH(&s->fits, s->err, fit);
    return add_fits(s, (Fit){fit.t0, middle}) && add_fits(s, (Fit){middle, fit.t1});
}

/* Cuts piece *index at t, and moves *index on to the part beyond. At an end, only marks it. */
static bool cut(Scene *scene, size_t *index, XReal t, bool singular, const Survey *s) {
    Piece *piece = &scene->pieces.at[*index];
    XReal margin = 1e-9 * (s->t1 - s->t0);
    piece->whole = false;
    if (t < piece->t[0] + margin || t > piece->t[1] - margin) {
        scene->vertices.at[piece->vertex[t >= piece->t[0] + margin]].data_singular |= singular;
        return true;
    }
    if (!scene_split_piece(scene, *index, t, s->err))
        return false;
    *index = scene->pieces.n - 1;
    scene->vertices.at[scene->vertices.n - 1].data_singular = singular;
    return true;
}

static XReal width_of(const Fit *fit) {
    return fit->t1 - fit->t0;
}

/* Bisection narrows towards a singular point from both sides. The cut goes at the narrowest fit,
 * and the ends of the fits that lead down to it are not needed. */
static bool cut_between_fits(Scene *scene, size_t *index, const Survey *s) {
    const Fit *fits = s->fits.at;
    size_t count = s->tries < MOST_FITS ? s->fits.n : 0;
    XReal singular = SINGULAR_WIDTH * (s->t1 - s->t0);
    for (size_t first = 0, last; count > 2 && first < count; first = last + 1) {
        size_t narrowest = last = first;
        if (width_of(&fits[first]) > singular) {
            bool needed = first + 1 < count &&
                          xfmin(width_of(&fits[first]), width_of(&fits[first + 1])) * s->count >
                              (s->t1 - s->t0) / 4;
            if (needed && !cut(scene, index, fits[first].t1, false, s))
                return false;
            continue;
        }
        while (last + 1 < count && width_of(&fits[last + 1]) <= 8 * singular)
            narrowest =
                width_of(&fits[++last]) < 0.9 * width_of(&fits[narrowest]) ? last : narrowest;
        if (!cut(scene, index, fits[narrowest].t1, true, s))
            return false;
    }
    return true;
}

static bool survey_stretch(Scene *scene, size_t *index, Survey s) {
    s.samples = NEW(double, s.count, s.err);
    bool ok = s.samples != NULL;
    for (size_t k = 0; ok && k < s.count; k++)
        ok = boundary_value(s.d, edge_point(s.edge, sample_at(&s, k)), &s.samples[k], s.err);
    ok = ok && add_fits(&s, (Fit){s.t0, s.t1}) && cut_between_fits(scene, index, &s) &&
         (scene->pieces.at[*index].t[1] != RAY_SPAN || cut(scene, index, s.t1, false, &s));
    free(s.samples);
    free(s.fits.at);
    return ok;
}

/* A ray counts as the size of the scene. */
static double approximate_length(const Piece *piece, double extent) {
    const Edge *edge = &piece->strand->edge;
    return piece->t[1] == RAY_SPAN
               ? 10 * extent
               : (piece->t[1] - piece->t[0]) * xmodulus(edge_velocity(edge, piece->t[0]));
}

bool boundary_survey(const Boundary *b, Scene *scene, Error *err) {
    size_t count = scene->pieces.n;
    double extent = 0, length = 0;
    bool ok = true;
    for (size_t k = 0; k < count; k++)
        extent = greater(extent, modulus(scene->vertices.at[scene->pieces.at[k].vertex[0]].z));
    for (size_t k = 0; k < count; k++)
        length += approximate_length(&scene->pieces.at[k], extent);
    scene->vertices.at[VERTEX_AT_INFINITY].data_singular =
        true; /* rays may have different limits */
    for (size_t k = 0; ok && k < count; k++) {
        Piece piece = scene->pieces.at[k];
        size_t index = k, stretches = piece.t[1] == RAY_SPAN ? RAY_STRETCHES : 1;
        size_t samples =
            LEAST_SAMPLES +
            (size_t)(ALL_SAMPLES * approximate_length(&piece, extent) / length) / stretches;
        Survey s = {b,
                    &piece.strand->edge,
                    b->tol,
                    lesser(piece.strand->hull.radius, extent),
                    .t1 = piece.t[0],
                    .count = samples,
                    .err = err};
        for (size_t j = 0; ok && j < stretches; j++) {
            s.t0 = s.t1;
            s.t1 = stretches > 1 ? piece.t[0] + ldexp(extent, 2 * (int)j + 1) : piece.t[1];
            ok = survey_stretch(scene, &index, s);
        }
    }
    return ok;
}
