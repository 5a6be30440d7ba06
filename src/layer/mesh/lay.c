#include "layer/mesh/lay.h"

#include "base/interrupt.h"
#include "layer/element/cluster.h"
#include "layer/element/dust.h"
#include "layer/element/panel.h"
#include "layer/element/point.h"
#include "layer/element/series.h"
#include "layer/element/skeleton.h"
#include "layer/mesh/orders.h"
#include "layer/mesh/tuning.h"

/* The kinds that may cover a piece or a group whole, in the order in which they are tried. */
static const ElementKind *const WHOLE_KINDS[] = {&series_kind, &skeleton_kind, &cluster_kind,
                                                 &dust_kind, NULL};

/* Among more pieces than this, most are screened from the base, and only a solve can tell which.
 * The first mesh is then a first look, with this error. A group costs as much as four pieces. */
enum { MANY_PIECES = 500, PIECES_IN_A_GROUP = 4 };
static const double FIRST_LOOK_ERROR = 1e-5;

/* In a pilot mesh, an item is one point mass if it is no more than this many times the usual size.
 * Anything else is laid for this error. */
static const double PILOT_POINT_SIZES = 4, PILOT_ERROR = 1e-2;

/* After a pilot solve, this share of tol is divided among the items whose primal mass is more than
 * this many times tol. The least order is enough for the others. */
static const double MEASURED_SHARE = 0.3, HEAVY_OVER_TOL = 1e3;

/* A vertex needs a panel of its own if one of this order and of power 1 would not resolve it. */
enum { TYPICAL_ORDER = 12 };

/* The last panel of a ray starts at this many times the extent of the scene. */
static const double RAY_EXTENTS = 4;

/* Parallel rays end in a panel of this order and power, beyond tol^PARALLEL_REACH extents. */
enum { PARALLEL_ORDER = 10, PARALLEL_POWER = 2 };
static const double PARALLEL_REACH = -0.6;

/* The laying of one mesh, or of the panels that replace one element. */
typedef struct Laying {
    Mesh *mesh;
    double allowed;  /* the error of each element */
    double heaviest; /* a bound on the weight of each */
    bool first_look;
    Error *err;
    const Singularity *hidden; /* one that a solve has found, or NULL */
} Laying;

/* One end of a stretch of a piece. */
typedef struct End {
    XReal t;
    const Vertex *vertex; /* NULL inside the piece */
} End;

static End end_of_piece(const Laying *l, const Piece *piece, int end) {
    return (End){piece->t[end], &l->mesh->scene->vertices.at[piece->vertex[end]]};
}

/* Whether a panel must be anchored at this end. Infinity has a chart of its own; where the data
 * jump, as those of a potential do at the circle, jump.h needs such a panel; and at a corner, only
 * such a panel has a power. */
static bool needs_anchor(const Laying *l, const Piece *piece, End end) {
    const Mesh *mesh = l->mesh;
    if (!end.vertex)
        return false;
    return end.t == RAY_SPAN || end.vertex->data_singular ||
           (end.vertex->on_circle && mesh->goal == GOAL_POTENTIALS) ||
           guess_vertex_error(mesh, piece, end.t != piece->t[0], 1, TYPICAL_ORDER) * l->heaviest >
               l->allowed;
}

/* Covers a stretch with one panel, or else cuts it in two and covers each part. */
static bool cover(const Laying *l, const Piece *piece, End from, End to) {
    bool singular = needs_anchor(l, piece, from), other_singular = needs_anchor(l, piece, to);
    if (!singular && (other_singular || (to.vertex && !from.vertex)))
        return cover(l, piece, to, from);
    Element e;
    bool charted = panel_fit(&e, piece, from.t, to.t, from.vertex, &l->mesh->kernel);
    e.site.vertex[1] = to.vertex;
    e.grid.provisional = l->first_look;
    double order = charted ? guess_panel_order(l->mesh, &e, l->allowed, l->hidden) : INFINITY;
    double share = singular && !other_singular ? mesh_tuning[l->mesh->goal].vertex_cut : 0.5;
    End cut = {0};
    if ((other_singular || order > HIGHEST_PANEL_ORDER) &&
        mesh_cut_point(piece, from.t, to.t, share, &cut.t))
        return interrupt_poll(l->err) && cover(l, piece, from, cut) && cover(l, piece, cut, to);
    if (!charted)
        return FAIL(l->err, "a curve bends too sharply to be followed");
    return mesh_add(l->mesh, e, (int)lesser(ceil(order), HIGHEST_PANEL_ORDER), l->err);
}

/* Far away, parallel rays are one to rounding, and only panels that match can share their density
 * stably. So each is cut at the same distances along their direction, each four times the last, and
 * ends in the same panel, so far out that it is not likely to be refined. */
static bool cover_parallel_ray(const Laying *l, const Piece *piece) {
    const Edge *edge = &piece->strand->edge;
    double near = RAY_EXTENTS * l->mesh->singularities.extent;
    double far = near * pow(l->mesh->tol, PARALLEL_REACH);
    XReal start = xdot(edge->from, edge->tangent);
    End last = end_of_piece(l, piece, 0);
    for (int k = 0; k == 0 || last.t + start < far; k++) {
        End next = {ldexp(near, 2 * k) - start, NULL};
        if (!cover(l, piece, last, next))
            return false;
        last = next;
    }
    Element e;
    panel_fit(&e, piece, RAY_SPAN, last.t, end_of_piece(l, piece, 1).vertex, &l->mesh->kernel);
    e.panel.power = PARALLEL_POWER;
    return mesh_add(l->mesh, e, PARALLEL_ORDER, l->err);
}

static bool cover_piece(const Laying *l, const Piece *piece) {
    End from = end_of_piece(l, piece, 0), to = end_of_piece(l, piece, 1);
    if (to.t != RAY_SPAN)
        return cover(l, piece, from, to);
    if (piece->parallel)
        return cover_parallel_ray(l, piece);
    End cut = {from.t + RAY_EXTENTS * l->mesh->singularities.extent, NULL};
    return cover(l, piece, from, cut) && cover(l, piece, to, cut);
}

static bool find_singularities(Mesh *mesh, Error *err) {
    return singularities_find(&mesh->singularities, mesh->scene, mesh->request, &mesh->kernel, err);
}

static bool lay_piece(const Laying *l, const Piece *piece) {
    Mesh *mesh = l->mesh;
    for (const ElementKind *const *kind = WHOLE_KINDS; *kind; kind++) {
        Element e;
        if (!(*kind)->fit_piece || !(*kind)->fit_piece(&e, piece, &mesh->kernel))
            continue;
        double order = guess_whole_order(mesh, &e, l->allowed, l->first_look);
        if (order <= e.kind->highest_order(&e, mesh->goal))
            return mesh_add(mesh, e, (int)order, l->err);
    }
    return find_singularities(mesh, l->err) && cover_piece(l, piece);
}

static bool lay_group(const Laying *l, const Group *group) {
    Mesh *mesh = l->mesh;
    for (const ElementKind *const *kind = WHOLE_KINDS; *kind; kind++) {
        Element e;
        if (!(*kind)->fit_group || !(*kind)->fit_group(&e, group, &mesh->kernel))
            continue;
        double order = e.kind->first_order ? e.kind->first_order(&e)
                                           : guess_whole_order(mesh, &e, l->allowed, l->first_look);
        return mesh_add(mesh, e, (int)lesser(order, e.kind->highest_order(&e, mesh->goal)), l->err);
    }
    return FAIL(l->err, "no kind of element covers a group of parts");
}

static bool lay_item(const Laying *l, size_t item) {
    const Scene *scene = l->mesh->scene;
    const Piece *piece = item_piece(scene, item);
    if (piece && piece->strand->in_group)
        return true;
    return interrupt_poll(l->err) &&
           (piece ? lay_piece(l, piece) : lay_group(l, item_group(scene, item)));
}

static bool lay_items(Laying *l) {
    const Scene *scene = l->mesh->scene;
    const Exposure *exposures = l->mesh->exposures;
    bool ok = true;
    for (size_t k = 0; ok && k < item_count(scene); k++) {
        if (exposures && exposures[k].omitted)
            continue;
        if (exposures)
            l->heaviest = exposure_weight(&exposures[k]);
        ok = lay_item(l, k);
    }
    return ok;
}

/* With measured weights, each element's error comes near to what it is allowed. So that is shared
 * among the items that are heavy enough to matter. */
static double heavy_items(const Mesh *mesh) {
    size_t count = item_count(mesh->scene), heavy = 1;
    for (size_t k = 0; k < count; k++)
        heavy +=
            !mesh->exposures[k].omitted && mesh->exposures[k].primal > HEAVY_OVER_TOL * mesh->tol;
    return (double)heavy;
}

/* The pieces, and as many more as the groups are worth. A skeleton gains nothing from a first look.
 */
static size_t weighed_pieces(const Scene *scene) {
    size_t count = 0;
    for (size_t k = 0; k < scene->pieces.n; k++)
        count += !scene->pieces.at[k].strand->in_group;
    for (size_t k = 0; k < scene->frontier.groups.n; k++)
        count += scene->frontier.groups.at[k].setting ? 0 : PIECES_IN_A_GROUP;
    return count;
}

/* The error of a potential is that of the worst element, so each may have all of it. The errors of
 * an integral add up, but few elements are as bad as guessed: each gets 1 / sqrt(their number),
 * with three added so that a lone element keeps a margin too. */
bool mesh_lay(Mesh *mesh, Error *err) {
    const Scene *scene = mesh->scene;
    size_t pieces = scene->pieces.n, groups = scene->frontier.groups.n;
    Laying l = {mesh, mesh->tol * mesh_tuning[mesh->goal].series_share, 1, .err = err};
    if (mesh->exposures) {
        l.allowed = MEASURED_SHARE * mesh->tol / heavy_items(mesh);
        return lay_items(&l);
    }
    if (mesh->goal == GOAL_INTEGRALS)
        l.allowed /= sqrt((double)(pieces + groups) + 3);
    l.first_look = weighed_pieces(scene) > MANY_PIECES && l.allowed < FIRST_LOOK_ERROR;
    if (l.first_look)
        l.allowed = FIRST_LOOK_ERROR;
    return lay_items(&l);
}

/* The geometric mean of the radii of the bounded items. */
static double usual_size(const Scene *scene) {
    double sum = 0, count = DBL_MIN;
    for (size_t k = 0; k < item_count(scene); k++)
        if (hull_is_bounded(item_hull(scene, k))) {
            sum += log(item_hull(scene, k)->radius);
            count++;
        }
    return exp(sum / count);
}

static bool fit_point(Element *e, const Mesh *mesh, size_t item) {
    const Piece *piece = item_piece(mesh->scene, item);
    return piece ? point_kind.fit_piece(e, piece, &mesh->kernel)
                 : point_kind.fit_group(e, item_group(mesh->scene, item), &mesh->kernel);
}

bool mesh_lay_pilot(Mesh *mesh, Error *err) {
    Laying l = {mesh, PILOT_ERROR, 1, .err = err};
    double largest = PILOT_POINT_SIZES * usual_size(mesh->scene);
    bool ok = true;
    for (size_t k = 0; ok && k < item_count(mesh->scene); k++) {
        Element e;
        bool is_point = item_hull(mesh->scene, k)->radius <= largest && fit_point(&e, mesh, k);
        ok = is_point ? mesh_add(mesh, e, 1, err) : lay_item(&l, k);
    }
    return ok;
}

/* A peak of the width w is that of a pole at the distance w from the element. */
static Singularity hidden_singularity(const Element *e, const ExtraCheck *check) {
    Complex width = e->kind->offset_at(e, check->angle + check->width) - check->offset;
    return (Singularity){anchor_point(&e->site.anchor) + check->offset + I * width, NULL, 1};
}

/* The guesses divide by the guessed weight, so they are allowed more by as much as that exceeds the
 * measured one. Two tuned constants make up for weights that are guessed too high; after a first
 * look, which is there to measure the weights, they are taken out. */
bool mesh_lay_again(Mesh *mesh, const Element *e, const ElementError *error, double allowed,
                    Error *err) {
    const MeshTuning *tuning = &mesh_tuning[mesh->goal];
    const Site *site = &e->site;
    if (!find_singularities(mesh, err))
        return false;
    Laying l = {mesh, allowed, guess_weight(mesh, e), .err = err};
    l.allowed *= greater(1, l.heaviest / greater(error->weight, allowed));
    if (e->grid.provisional)
        l.allowed *= tuning->vertex_strength / tuning->panel_factor;
    Singularity hidden;
    if (error->hidden) {
        hidden = hidden_singularity(e, error->hidden);
        l.hidden = &hidden;
    }
    if (element_is_whole(e))
        return cover_piece(&l, site->piece);
    return cover(&l, site->piece, (End){site->t[0], site->vertex[0]},
                 (End){site->t[1], site->vertex[1]});
}
