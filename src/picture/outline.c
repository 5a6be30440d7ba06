#include "picture/outline.h"

#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/scene/faces.h"
#include "geometry/set/set.h"
#include "picture/reached.h"

#include <stdlib.h>

/* The faces of a scene with more edges would take seconds to find, which is too long for a picture.
 */
enum { MAX_SCENE_EDGES = 100000 };

/* Finding a piece's face can take as long as the pieces are many, so of those that look the same
 * only this many are tried. */
enum { MAX_TRIED_ALIKE = 3 };

/* Sizes in pixels, chosen by eye. A part with a smaller radius than the first is covered by its own
 * outline, and is not filled. In a group with a smaller radius than the second, hidden edges cannot
 * be told from the rest. The third is the margin round the view, which is wider than any line, and
 * so hides the strokes that run along the border of a pen's box. */
static const double LEAST_FILLED_PIXELS = 1.5, GROUP_PIXELS = 4, MARGIN_PIXELS = 8;

/* The points that test the faces beside a piece are this many times its noise away from it, which
 * is well beyond the distance within which edges are snapped together. */
enum { ASIDE_NOISES = 64 };

/* The share of the radius by which a test point lies inside the circle: a few hundred roundings. */
static const double JUST_INSIDE = 1e-13;

typedef struct Drawing {
    Pen pens[INK_COUNT];
    double r; /* the capture radius */
    Scene scene;
    Faces faces;
    Table tried;   /* the pieces whose faces have been looked up, by their looks */
    uint64_t home; /* the base's face */
} Drawing;

/* A descent that draws every edge, with no regard to faces. */
typedef struct Tracing {
    Pen *line, *fill; /* `fill` may be NULL */
    double within;    /* what lies beyond this distance from the base is left out */
} Tracing;

static Descent trace_node(void *context, const Placed *placed, const Hull *hull, Error *err) {
    (void)err;
    const Tracing *t = context;
    const Node *node = placed->node;
    bool seen = pen_sees(t->line, hull) && hull_near(hull, 0) <= t->within;
    bool small = hull->radius < t->line->pixel;
    if (t->fill && node->kind == NODE_PART && part_is_filled(node->part) &&
        (placed->inverted || (seen && hull->radius > LEAST_FILLED_PIXELS * t->line->pixel)))
        pen_fill(t->fill, placed);
    if (seen && small) {
        pen_dot(t->line, hull);
    } else if (seen && node->kind == NODE_EDGE) {
        Edge edge = placed_edge(placed, node->edge);
        pen_stroke(t->line, &edge, 0, edge.span);
    }
    if (!t->line->ok || (t->fill && !t->fill->ok))
        return DESCENT_FAIL;
    return seen && !small ? DESCENT_OPEN : DESCENT_SKIP;
}

static bool trace_roots(const Placed *roots, int count, Tracing tracing, Error *err) {
    for (int k = 0; k < count; k++)
        if (!set_descend(&roots[k], trace_node, &tracing, err))
            return false;
    return true;
}

/* A group that is clear of all else lies in one face. What it hides within itself does not show if
 * it is small or out of sight. */
static bool accept_group(void *context, Group *group, Error *err) {
    (void)err;
    const Pen *pen = context;
    if (group->hull.radius < GROUP_PIXELS * pen->pixel || !pen_sees(pen, &group->hull))
        group->response = group->placed.node;
    return true;
}

static bool is_home(const Drawing *d, XComplex z) {
    return faces_name(&d->faces, z) == d->home;
}

static bool borders_home(const Drawing *d, const Piece *piece) {
    const Edge *edge = &piece->strand->edge;
    XReal t = edge_between(edge, piece->t[0], piece->t[1], GENERIC_SHARE);
    XComplex z = edge_point(edge, t), velocity = edge_velocity(edge, t);
    XComplex aside = I * velocity / xmodulus(velocity) * ASIDE_NOISES * edge_noise(edge, z);
    return is_home(d, z + aside) || is_home(d, z - aside);
}

/* Draws the pieces and groups that bound the base's face. */
static bool draw_reached(Drawing *d, Error *err) {
    Pen *pen = &d->pens[INK_REACHED];
    for (size_t k = 0; k < d->scene.pieces.n && pen->ok; k++) {
        const Piece *piece = &d->scene.pieces.at[k];
        const Strand *strand = piece->strand;
        if (!interrupt_poll(err))
            return false;
        if (!pen_sees(pen, &strand->hull) ||
            pen_count_alike(pen, &d->tried, &strand->edge, piece->t[0], piece->t[1]) >=
                MAX_TRIED_ALIKE ||
            !borders_home(d, piece))
            continue;
        if (strand->hull.radius < pen->pixel)
            pen_dot(pen, &strand->hull);
        else
            pen_stroke(pen, &strand->edge, piece->t[0], piece->t[1]);
    }
    for (size_t k = 0; k < d->scene.frontier.groups.n && pen->ok; k++) {
        const Group *group = &d->scene.frontier.groups.at[k];
        if (is_home(d, group->hull.centre) &&
            !set_descend(&group->placed, trace_node, &(Tracing){pen, NULL, d->r}, err))
            return false;
    }
    return pen->ok;
}

/* An arc of the circle is an exit, a rim, or out of the base's reach. A point just inside it tells
 * which: the harmonic measure of the rims there is nearly 1 or nearly 0. */
static void draw_arc(Drawing *d, const Piece *arc) {
    const Edge *circle = &arc->strand->edge;
    XReal angle = edge_between(circle, arc->t[0], arc->t[1], GENERIC_SHARE) / d->r;
    XComplex inside = d->r * (1 - (XReal)JUST_INSIDE) * xcis(angle);
    if (arc->t[1] > arc->t[0] &&
        pen_count_alike(&d->pens[INK_EXIT], &d->tried, circle, arc->t[0], arc->t[1]) <
            MAX_TRIED_ALIKE &&
        is_home(d, inside)) {
        bool rim = scene_rim_measure(&d->scene, inside, 0) > 0.5;
        pen_stroke(&d->pens[rim ? INK_REACHED : INK_EXIT], circle, arc->t[0], arc->t[1]);
    }
}

static bool draw_arcs(Drawing *d, Error *err) {
    for (size_t k = 0; k < d->scene.arcs.n; k++) {
        if (!interrupt_poll(err))
            return false;
        draw_arc(d, &d->scene.arcs.at[k]);
    }
    return true;
}

/* Draws the circle, and the boundary of the region that it captures: from a scene if one fits, or
 * else by locating points, or else with the hidden edges too. */
static bool draw_capture(Drawing *d, const Domain *domain, bool *shows_hidden, Error *err) {
    Edge circle = circline_arc(0, d->r, 0, 2 * XPI);
    SceneRequest request = scene_request(domain, d->r);
    scene_request_clear_groups(&request, 2);
    request.dust = d->pens->pixel;
    request.most_items = MAX_SCENE_EDGES;
    request.accept = accept_group;
    request.context = &d->pens[INK_REACHED];
    pen_stroke(&d->pens[INK_CIRCLE], &circle, 0, circle.span);
    if (scene_build(&d->scene, &request, err) && faces_build(&d->faces, &d->scene, err)) {
        d->home = faces_name(&d->faces, 0);
        return draw_reached(d, err) && draw_arcs(d, err);
    }
    if (!d->scene.frontier.overflowed)
        return false;
    Pen *reached = &d->pens[INK_REACHED];
    if (reached_draw(domain, d->r, reached, &d->pens[INK_EXIT], err))
        return true;
    *shows_hidden = true;
    return interrupt_poll(err) &&
           trace_roots(domain->roots, domain->root_count, (Tracing){reached, NULL, d->r}, err);
}

bool outline_draw(Outline *outline, const Domain *domain, Box view, double pixel, double r,
                  Error *err) {
    Drawing d = {.r = r};
    for (int k = 0; k < INK_COUNT; k++) {
        double margin = k == INK_FILL ? 0 : MARGIN_PIXELS * pixel;
        Box box = {{view.low[0] - margin, view.low[1] - margin},
                   {view.high[0] + margin, view.high[1] + margin}};
        d.pens[k] = (Pen){&outline->strokes[k], box, pixel, err, .ok = true};
    }
    bool ok = trace_roots(domain->written, domain->root_count,
                          (Tracing){&d.pens[INK_BOUNDARY], &d.pens[INK_FILL], INFINITY}, err) &&
              (r == INFINITY || r < 1 / MAX_COORDINATE ||
               draw_capture(&d, domain, &outline->shows_hidden, err));
    for (int k = 0; k < INK_COUNT; k++) {
        ok = ok && d.pens[k].ok;
        pen_clear(&d.pens[k]);
    }
    free(d.tried.entries);
    faces_clear(&d.faces);
    scene_clear(&d.scene);
    return ok;
}

void outline_clear(Outline *outline) {
    for (int k = 0; k < INK_COUNT; k++)
        free(outline->strokes[k].at);
    *outline = (Outline){0};
}

/* Widens a box by a bounded node, or for a ray by the square about the base that reaches twice as
 * far as the ray's nearest point. */
static Descent widen_extent(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Box *box = context;
    double bounds[4];
    if (hull_is_bounded(hull)) {
        if (!set_bounds(placed, bounds, err))
            return DESCENT_FAIL;
    } else if (placed->node->kind == NODE_EDGE) {
        Edge ray = placed_edge(placed, placed->node->edge);
        double reach = 2 * edge_distances(&ray, 0, 0, ray.span).least;
        for (int k = 0; k < 4; k++)
            bounds[k] = k < 2 ? -reach : reach;
    } else {
        return DESCENT_OPEN;
    }
    for (int k = 0; k < 2; k++) {
        box->low[k] = lesser(box->low[k], bounds[k]);
        box->high[k] = greater(box->high[k], bounds[k + 2]);
    }
    return DESCENT_SKIP;
}

bool outline_extent(const Domain *domain, Box *box, Error *err) {
    *box = (Box){0};
    for (int k = 0; k < domain->root_count; k++) {
        const Placed *root = &domain->roots[k];
        /* A bounded domain is framed by its outer boundary alone. */
        bool frames = domain->reach == INFINITY || root->inverted;
        if (frames && !set_descend(root, widen_extent, box, err))
            return false;
    }
    return true;
}
