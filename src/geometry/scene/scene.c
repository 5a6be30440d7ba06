/* Deciding which pieces of the cut strands are boundary. */
#include "geometry/scene/scene.h"

#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* Places along a piece at which to test it; none is a likely point of symmetry. */
static const double SHARES[] = {0.47, 0.21, 0.83};
enum { SHARE_COUNT = sizeof SHARES / sizeof *SHARES };

static XComplex piece_point(const Piece *piece, double share) {
    const Edge *edge = &piece->strand->edge;
    return edge_point(edge, edge_between(edge, piece->t[0], piece->t[1], share));
}

/* Any curve hugs the circle for a moment at a tangency. A rim curves with it. */
static bool runs_on_circle(const Edge *edge, XReal t0, XReal t1, double r) {
    if (edge_is_circline(edge))
        return xfabs(xfabs(edge->curvature) * r - 1) < 1e-6;
    double length = xmodulus(edge_point(edge, (t0 + t1) / 2) - edge_point(edge, t0));
    return length * length > 256 * r * scene_noise(edge, r);
}

CircleSide scene_side(const Edge *edge, XReal t0, XReal t1, double r, double noise) {
    Quadratic circle = quadratic_depth(r);
    Range depth = edge_range(edge, &circle, t0, t1);
    if (xfmax(depth.greatest, -depth.least) > noise)
        return depth.greatest > -depth.least ? INSIDE_CIRCLE : OUTSIDE_CIRCLE;
    return runs_on_circle(edge, t0, t1, r) ? ON_CIRCLE : OUTSIDE_CIRCLE;
}

static CircleSide side_of_circle(const Scene *scene, const Piece *piece) {
    const Edge *edge = &piece->strand->edge;
    if (scene->radius == INFINITY || strand_is_clear(piece->strand))
        return INSIDE_CIRCLE;
    if (piece->t[1] == RAY_SPAN)
        return OUTSIDE_CIRCLE;
    return scene_side(edge, piece->t[0], piece->t[1], scene->radius,
                      scene_noise(edge, scene->radius));
}

static Rim rim_of(const Piece *piece) {
    enum { STEPS = 16 };
    const Edge *edge = &piece->strand->edge;
    XComplex from = edge_point(edge, piece->t[0]), to = edge_point(edge, piece->t[1]), last = from;
    XReal angle = 0;
    for (int k = 1; k <= STEPS; k++) {
        XComplex z = k < STEPS ? piece_point(piece, (double)k / STEPS) : to;
        angle += xarg(z * xconj(last));
        last = z;
    }
    return angle > 0 ? (Rim){from, to, angle} : (Rim){to, from, -angle};
}

static bool run_together(const Piece *a, const Piece *b) {
    double snap = 2 * meeting_snap(&a->strand->edge, &b->strand->edge);
    XReal t;
    for (int k = 0; k < SHARE_COUNT; k++)
        if (!meeting_on_edge(&a->strand->edge, a->t[0], a->t[1], piece_point(b, SHARES[k]), snap,
                             &t))
            return false;
    return true;
}

/* Whether an earlier piece between the same vertices is the same curve; if not, files this one,
 * which is about to be stored at `slot`. */
static bool is_repeated(Scene *scene, Table *filed, const Piece *piece, Piece *slot, bool *repeated,
                        Error *err) {
    size_t a = piece->vertex[0], b = piece->vertex[1];
    const Vertex *key = &scene->vertices.at[a < b ? a : b];
    for (uint64_t tag = a + b;; tag += (uint64_t)1 << 32) {
        Entry *entry = table_entry(filed, key, tag, err);
        if (!entry)
            return false;
        Piece *earlier = entry->pointer;
        *repeated = earlier && run_together(earlier, piece);
        if (*repeated)
            earlier->filled = 0; /* the two may be filled on opposite sides */
        if (!earlier)
            entry->pointer = slot;
        if (!earlier || *repeated)
            return true;
    }
}

static bool is_buried(const SceneRequest *request, const Piece *piece, bool *buried, Error *err) {
    *buried = true;
    for (int k = 0; *buried && k < SHARE_COUNT; k++) {
        XComplex z = piece_point(piece, SHARES[k]);
        Placed cover = {0};
        for (int root = 0; !cover.node && root < request->root_count; root++)
            if (!set_covering(&request->roots[root], z, 4 * edge_noise(&piece->strand->edge, z), 4,
                              &cover, err))
                return false;
        *buried = cover.node != NULL;
    }
    return true;
}

/* Files a piece under the rims or the pieces, or nowhere. */
static bool sort_piece(Scene *scene, const SceneRequest *request, Table *filed, Piece piece,
                       Error *err) {
    CircleSide side = side_of_circle(scene, &piece);
    bool dropped = side == OUTSIDE_CIRCLE;
    Piece *slot = &scene->pieces.at[scene->pieces.n];
    /* A strand that is clear of all else is repeated nowhere; if it is buried it does no harm. */
    if (!dropped && !strand_is_clear(piece.strand) &&
        !(is_buried(request, &piece, &dropped, err) &&
          (dropped || is_repeated(scene, filed, &piece, slot, &dropped, err))))
        return false;
    if (dropped)
        return true;
    piece.whole = side == ON_CIRCLE; /* marks it for take_rims */
    scene->pieces.at[scene->pieces.n++] = piece;
    return true;
}

static bool take_rims(Scene *scene, Error *err) {
    size_t kept = 0;
    for (size_t k = 0; k < scene->pieces.n; k++)
        if (!scene->pieces.at[k].whole)
            scene->pieces.at[kept++] = scene->pieces.at[k];
        else if (!PUSH(&scene->rims, err, rim_of(&scene->pieces.at[k])))
            return false;
    scene->pieces.n = kept;
    return true;
}

/* Joins b to the end of a if the two are one curve and nothing else is at their vertex. */
static bool join(Scene *scene, Piece *a, const Piece *b, XReal shift) {
    Vertex *vertex = &scene->vertices.at[b->vertex[0]];
    if (a->strand != b->strand || a->t[1] != b->t[0] + shift || vertex->degree != 2 ||
        vertex->on_circle)
        return false;
    vertex->degree = 0;
    a->t[1] = b->t[1] + shift;
    a->vertex[1] = b->vertex[1];
    a->filled = a->filled == b->filled ? a->filled : 0;
    return true;
}

/* Mends the cuts that nothing is left to need, the seam of a circle among them. */
static void mend(Scene *scene) {
    Piece *pieces = scene->pieces.at;
    for (size_t k = 0; k < scene->pieces.n; k++)
        for (int end = 0; end < 2; end++)
            scene->vertices.at[pieces[k].vertex[end]].degree++;
    size_t kept = 0, first = 0; /* `first` is the first kept piece of the strand in hand */
    for (size_t k = 0; k < scene->pieces.n; k++) {
        const Strand *strand = pieces[k].strand;
        if (kept == 0 || pieces[kept - 1].strand != strand)
            first = kept;
        if (kept == 0 || !join(scene, &pieces[kept - 1], &pieces[k], 0))
            pieces[kept++] = pieces[k];
        bool last = k + 1 == scene->pieces.n || pieces[k + 1].strand != strand;
        if (last && kept - 1 > first && edge_is_circle(&strand->edge) &&
            join(scene, &pieces[kept - 1], &pieces[first], strand->edge.span))
            pieces[first] = pieces[--kept];
    }
    scene->pieces.n = kept;
}

static bool is_whole(const Scene *scene, const Piece *piece) {
    const Vertex *a = &scene->vertices.at[piece->vertex[0]],
                 *b = &scene->vertices.at[piece->vertex[1]];
    return piece->t[0] == 0 && piece->t[1] == piece->strand->edge.span && !a->on_circle &&
           !b->on_circle && (a == b ? a->degree == 2 : a->degree + b->degree == 2);
}

static void measure_blur(Scene *scene, const Piece *piece) {
    const Strand *strand = piece->strand;
    double blur = edge_roundoff(&strand->local), r = scene->radius;
    if (blur > DBL_EPSILON * hull_near(&strand->hull, 0))
        scene->blur = greater(
            scene->blur,
            blur / (edge_distances(&strand->edge, 0, piece->t[0], piece->t[1]).least + blur));
    for (int end = 0; end < 2; end++) {
        const Vertex *vertex = &scene->vertices.at[piece->vertex[end]];
        /* An exact edge grazes too closely to be placed only if it nearly follows the circle. */
        double graze = PI - vertex->widest;
        if (vertex->on_circle && graze > 0 && (strand->edge.sampled || graze < 1e-8))
            scene->vagueness += blur / r / graze / PI;
    }
}

bool scene_build(Scene *scene, const SceneRequest *request, Error *err) {
    scene->radius = request->radius;
    if (!frontier_open(&scene->frontier, request, err) || !scene_cut(scene, err))
        return false;
    Table filed = {0};
    size_t count = scene->pieces.n;
    bool ok = true;
    scene->pieces.n = 0;
    for (size_t k = 0; ok && k < count; k++)
        ok = interrupt_poll(err) && sort_piece(scene, request, &filed, scene->pieces.at[k], err);
    free(filed.entries);
    if (!ok || !take_rims(scene, err))
        return false;
    mend(scene);
    for (size_t k = 0; k < scene->pieces.n; k++) {
        scene->pieces.at[k].whole = is_whole(scene, &scene->pieces.at[k]);
        scene->pieces.at[k].filled *= !request->two_sided;
    }
    ok = scene_measure_vertices(scene, err);
    for (size_t k = 0; ok && k < scene->pieces.n; k++)
        measure_blur(scene, &scene->pieces.at[k]);
    return ok;
}

void scene_clear(Scene *scene) {
    frontier_clear(&scene->frontier);
    free(scene->vertices.at);
    free(scene->pieces.at);
    free(scene->rims.at);
    *scene = (Scene){0};
}

/* An arc of angle A that subtends the angle B at z has the measure (B - A / 2) / pi there. */
double scene_rim_measure(const Scene *scene, Complex anchor, Complex offset) {
    double sum = 0;
    for (size_t k = 0; k < scene->rims.n; k++) {
        const Rim *rim = &scene->rims.at[k];
        Complex a = rim->from - anchor - offset, b = rim->to - anchor - offset;
        sum += 0.5 + remainder(carg(b * conj(a)) - rim->angle / 2 - PI / 2, 2 * PI) / PI;
    }
    return sum;
}
