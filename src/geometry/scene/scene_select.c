/* Deciding which pieces of the cut strands are boundary, and joining those that were cut for the
 * sake of something that is not. */
#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/scene/stages.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* The shares of the way along a piece at which it is tested. None is a likely point of symmetry,
 * and so of a contact. */
static const double SHARES[] = {GENERIC_SHARE, 0.21, 0.83};
enum { SHARE_COUNT = sizeof SHARES / sizeof *SHARES };

/* A point is buried only if it lies this many times its own noise, and this many times the noise of
 * the part that covers it, inside that part. So no edge is buried by one that it runs along. */
enum { BURIAL_NOISES = 4 };

static PreciseComplex piece_point(const Piece *piece, double share) {
    const Edge *edge = &piece->strand->edge;
    return edge_quick_point(edge, edge_between(edge, piece->t[0], piece->t[1], share));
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

/* The angle is summed over steps that are each well under half a turn. */
static Rim rim_of(const Piece *piece) {
    enum { STEPS = 16 };
    const Edge *edge = &piece->strand->edge;
    PreciseComplex from = edge_precise_point(edge, piece_parameter(piece, piece->t[0]));
    PreciseComplex to = edge_precise_point(edge, piece_parameter(piece, piece->t[1]));
    XComplex last = from.value;
    XReal angle = 0;
    for (int k = 1; k <= STEPS; k++) {
        XComplex z = k < STEPS ? piece_point(piece, (double)k / STEPS).value : to.value;
        angle += xarg(z * xconj(last));
        last = z;
    }
    size_t a = piece->vertex[0], b = piece->vertex[1];
    return angle > 0 ? (Rim){from.value, to.value, angle, {a, b}, from.rest, to.rest}
                     : (Rim){to.value, from.value, -angle, {b, a}, to.rest, from.rest};
}

/* Whether two pieces with the same ends are the same curve. Each end may have been moved by the
 * snap distance, so twice that is allowed between them. */
static bool run_together(const Piece *a, const Piece *b) {
    double snap = 2 * meeting_snap(&a->strand->edge, &b->strand->edge);
    XReal t;
    for (int k = 0; k < SHARE_COUNT; k++)
        if (!meeting_on_edge(&a->strand->edge, a->t[0], a->t[1], piece_point(b, SHARES[k]), snap,
                             &t))
            return false;
    return true;
}

typedef struct Selection {
    Scene *scene;
    const SceneRequest *request;
    Table kept;        /* the pieces that were kept, by their two vertices */
    CircleSide *sides; /* of each piece that was kept */
    Error *err;
} Selection;

/* Finds whether a piece that was kept is the same curve. If none is, this piece is entered in the
 * table, at the place where it is about to be stored. */
static bool find_repeated(Selection *s, const Piece *piece, bool *repeated) {
    size_t a = piece->vertex[0], b = piece->vertex[1];
    const Vertex *key = &s->scene->vertices.at[a < b ? a : b];
    /* The high half of the tag counts the different curves between the same two vertices. */
    for (uint64_t tag = a + b;; tag += (uint64_t)1 << 32) {
        Entry *entry = table_entry(&s->kept, key, tag, s->err);
        if (!entry)
            return false;
        Piece *earlier = entry->pointer;
        *repeated = earlier && run_together(earlier, piece);
        if (*repeated)
            earlier->filled = 0; /* the two may be filled on opposite sides */
        if (!earlier)
            entry->pointer = &s->scene->pieces.at[s->scene->pieces.n];
        if (!earlier || *repeated)
            return true;
    }
}

/* Finds whether a piece lies inside filled parts. */
static bool find_buried(const Selection *s, const Piece *piece, bool *buried) {
    *buried = true;
    for (int k = 0; *buried && k < SHARE_COUNT; k++) {
        XComplex z = piece_point(piece, SHARES[k]).value;
        double depth = BURIAL_NOISES * edge_noise(&piece->strand->edge, z);
        Placed cover = {0};
        for (int root = 0; !cover.node && root < s->request->root_count; root++)
            if (!set_covering(&s->request->roots[root], z, depth, BURIAL_NOISES, &cover, s->err))
                return false;
        *buried = cover.node != NULL;
    }
    return true;
}

/* Keeps a piece unless it is outside the circle, buried or repeated. A strand that is clear of all
 * else is repeated nowhere, and does no harm if it is buried. */
static bool select_piece(Selection *s, Piece piece) {
    CircleSide side = side_of_circle(s->scene, &piece);
    bool dropped = side == OUTSIDE_CIRCLE, is_clear = strand_is_clear(piece.strand);
    if (!dropped && !is_clear && !find_buried(s, &piece, &dropped))
        return false;
    if (!dropped && !is_clear && !find_repeated(s, &piece, &dropped))
        return false;
    if (!dropped) {
        s->sides[s->scene->pieces.n] = side;
        s->scene->pieces.at[s->scene->pieces.n++] = piece;
    }
    return true;
}

/* Moves the pieces that lie on the circle to the rims. */
static bool take_rims(Scene *scene, const CircleSide *sides, Error *err) {
    size_t kept = 0;
    for (size_t k = 0; k < scene->pieces.n; k++)
        if (sides[k] == INSIDE_CIRCLE)
            scene->pieces.at[kept++] = scene->pieces.at[k];
        else if (!PUSH(&scene->rims, err, rim_of(&scene->pieces.at[k])))
            return false;
    scene->pieces.n = kept;
    return true;
}

/* Joins b to the end of a if the two are one curve and nothing else is at their vertex. The
 * parameter of b is first moved on by `shift`, which is a whole turn across the seam of a circle.
 */
static bool join(Scene *scene, Piece *a, const Piece *b, XReal shift) {
    Vertex *vertex = &scene->vertices.at[b->vertex[0]];
    if (a->strand != b->strand || a->t[1] != b->t[0] + shift || vertex->degree != 2 ||
        vertex->on_circle)
        return false;
    vertex->degree = 0;
    Precise end = precise_two_sum(b->t[1], shift);
    a->t[1] = end.value;
    a->t_rest[1] = end.rest + b->t_rest[1];
    a->vertex[1] = b->vertex[1];
    a->filled = a->filled == b->filled ? a->filled : 0;
    return true;
}

/* Undoes the cuts at which nothing else is left, and those at the seam of a circle. */
static void join_pieces(Scene *scene) {
    Piece *pieces = scene->pieces.at;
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

/* The pieces that are kept overwrite those that were cut, from the start of the same array. */
static bool keep_boundary(Scene *scene, const SceneRequest *request, Error *err) {
    size_t count = scene->pieces.n;
    Selection s = {scene, request, .sides = NEW(CircleSide, count, err), .err = err};
    bool ok = s.sides != NULL;
    scene->pieces.n = 0;
    for (size_t k = 0; ok && k < count; k++)
        ok = interrupt_poll(err) && select_piece(&s, scene->pieces.at[k]);
    ok = ok && take_rims(scene, s.sides, err);
    free(s.kept.entries);
    free(s.sides);
    return ok;
}

bool scene_select(Scene *scene, const SceneRequest *request, Error *err) {
    if (!keep_boundary(scene, request, err))
        return false;
    for (size_t k = 0; k < scene->pieces.n; k++)
        for (int end = 0; end < 2; end++)
            scene->vertices.at[scene->pieces.at[k].vertex[end]].degree++;
    join_pieces(scene);
    for (size_t k = 0; k < scene->pieces.n; k++) {
        Piece *piece = &scene->pieces.at[k];
        piece->whole = is_whole(scene, piece);
        if (request->two_sided)
            piece->filled = 0;
    }
    return true;
}
