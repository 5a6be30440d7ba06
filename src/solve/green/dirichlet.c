#include "solve/green/dirichlet.h"

#include "base/interrupt.h"
#include "geometry/chebyshev.h"

#include <stdlib.h>

enum { SAMPLES = 13, MOST_FITS = 20000 };

/* Values that need a finer fit than this share of a piece are singular there. */
static const double SINGULAR_WIDTH = 0x1p-20;

static bool value_at(const Dirichlet *d, XComplex z, double *value, Error *err) {
    return interrupt_poll(err) && d->f(d->context, d->base + z, value, err);
}

/* How near a point f can be asked, and still be sure to answer for the right side of it. */
static double resolution(const Dirichlet *d, XComplex z, double size) {
    return 16 * DBL_EPSILON * (modulus(d->base + z) + size);
}

/* The search of one piece, by bisection wherever a polynomial does not fit the values. */
typedef struct Survey {
    const Dirichlet *d;
    const Edge *edge;
    double tol, size;
    XReal width;
    int fits;
    ARRAY(XReal) found;
    XReal last_width; /* of the fit that gave the last one */
    Error *err;
} Survey;

/* The fits narrow towards a singular point from both sides; the narrowest stands for it. */
static bool note_narrow_fit(Survey *s, XReal t0, XReal t1) {
    XReal *last = s->found.n ? &s->found.at[s->found.n - 1] : NULL;
    bool same = last && t0 - *last < 16 * SINGULAR_WIDTH * s->width;
    if (same && t1 - t0 >= s->last_width * 0.9)
        return true;
    s->found.n -= same;
    s->last_width = t1 - t0;
    return PUSH(&s->found, s->err, t1);
}

static bool survey_stretch(Survey *s, XReal t0, XReal t1) {
    Complex values[SAMPLES], c[SAMPLES];
    double largest = 0;
    for (int j = 0; j < SAMPLES; j++) {
        double value;
        if (!value_at(s->d,
                      edge_point(s->edge, t0 + (t1 - t0) * (1 + chebyshev_point(SAMPLES, j)) / 2),
                      &value, s->err))
            return false;
        values[j] = value;
        largest = greater(largest, fabs(value));
    }
    chebyshev_fit(SAMPLES, values, c);
    XComplex z = edge_point(s->edge, t0);
    double length = xmodulus(edge_point(s->edge, (t0 + t1) / 2) - z),
           least = resolution(s->d, z, s->size);
    double noise = s->tol / 1000 + 8 * DBL_EPSILON * largest +
                   lesser(modulus(c[1]) * least / length, 1e-4 * modulus(c[1]));
    if (++s->fits < MOST_FITS && length > least / 8 &&
        chebyshev_chop(SAMPLES, c, 1, noise) > SAMPLES - 3)
        return survey_stretch(s, t0, (t0 + t1) / 2) && survey_stretch(s, (t0 + t1) / 2, t1);
    return t1 - t0 > SINGULAR_WIDTH * s->width || note_narrow_fit(s, t0, t1);
}

static bool cut_at_findings(Scene *scene, size_t index, const Survey *s) {
    XReal margin = 1e-9L * s->width;
    for (size_t k = 0; k < s->found.n && s->fits < MOST_FITS; k++) {
        Piece *piece = &scene->pieces.at[index], rest = *piece;
        XReal t = s->found.at[k];
        rest.whole = piece->whole = false;
        if (t < piece->t[0] + margin || t > piece->t[1] - margin) {
            scene->vertices.at[piece->vertex[t > piece->t[0] + margin]].rough = true;
            continue;
        }
        rest.t[0] = piece->t[1] = t;
        rest.vertex[0] = piece->vertex[1] = scene->vertices.n;
        index = scene->pieces.n;
        if (!PUSH(
                &scene->vertices, s->err,
                (Vertex){edge_point(s->edge, t), .degree = 2, .angles = {PI, PI}, .rough = true}) ||
            !PUSH(&scene->pieces, s->err, rest))
            return false;
    }
    return true;
}

bool dirichlet_survey(Solution *solution, Error *err) {
    Scene *scene = &solution->scene;
    double extent = 0;
    bool ok = true;
    for (size_t k = 0; k < scene->pieces.n; k++)
        extent = greater(extent, modulus(scene->vertices.at[scene->pieces.at[k].vertex[0]].z));
    scene->vertices.at[VERTEX_AT_INFINITY].rough = true; /* rays may have different limits */
    for (size_t k = 0, count = scene->pieces.n; ok && k < count; k++) {
        Piece piece = scene->pieces.at[k];
        XReal end = piece.t[1] == RAY_SPAN ? piece.t[0] + 1000 * extent : piece.t[1];
        Survey s = {solution->problem.context, &piece.strand->edge,
                    solution->problem.tol,     lesser(piece.strand->hull.radius, extent),
                    end - piece.t[0],          .err = err};
        ok = survey_stretch(&s, piece.t[0], end) && cut_at_findings(scene, k, &s);
        free(s.found.at);
    }
    return ok;
}

/* The value at an offset from an element's anchor, kept clear of a rough vertex. */
static bool value_on(const Solution *solution, const Element *e, Complex offset, double *value,
                     Error *err) {
    const Dirichlet *d = solution->problem.context;
    if (e->vertex && e->vertex->rough && e->size < INFINITY) {
        double least = resolution(d, element_anchor(e),
                                  lesser(e->piece->strand->hull.radius, modulus(e->anchor)));
        offset *= greater(1, lesser(least, e->size / 100) / modulus(offset));
    }
    return value_at(d, element_anchor(e) + offset, value, err);
}

static bool limit_along(const Solution *solution, const Element *e, double *value, Error *err) {
    return value_on(solution, e, chart_offset(&e->chart, 0x1p-80), value, err);
}

bool dirichlet_data(Solution *solution, const Points *points, double *out, Error *err) {
    const Dirichlet *d = solution->problem.context;
    bool at_nodes = points == &solution->system.nodes;
    if (at_nodes && !jumps_find(d->jumps, solution, limit_along, err))
        return false;
    solution->problem.mass = -jumps_mass(d->jumps, solution);
    for (size_t k = 0, at = 0; k < solution->mesh.elements.n; k++) {
        const Element *e = &solution->mesh.elements.at[k];
        for (int j = 0; j < (at_nodes ? e->n : e->checks); j++, at++) {
            if (!value_on(solution, e, points->details[at].fine, &out[at], err))
                return false;
            out[points->count + at] = 1;
        }
    }
    return jumps_add(d->jumps, solution, points, -1, out, err);
}
