#include "layer/mesh/refine.h"

#include "layer/element/angle.h"
#include "layer/element/panel.h"
#include "layer/mesh/lay.h"

#include <stdlib.h>

/* A density that shows no decay at all is taken to gain this factor from each order. */
static const double SLOWEST_CONVERGENCE = 1.02;

/* A vertex that has needed this many cuts is more singular than its angles said, and the power of
 * its panel is doubled. */
enum { CUTS_TO_RAISE_POWER = 3 };

/* A panel with a power is cut at this share from its vertex, which is half-way in u for power 2. */
static const double VERTEX_CUT = 0.25;

/* Halving a panel about halves the order that it needs, so each half gets a little more than that.
 * It stays short of the highest order, to leave room for the next pass. */
static const double HALF_OF_NEEDED = 0.6, HALF_OF_HIGHEST = 0.8;

/* A peak that is narrower than this share of an element's step is beyond any rise in order. */
static const double NARROW_PEAK = 0.25;

/* In a mesh of at least LARGE_MESH elements, of which at most one in FEW_ARE_ONE_IN misses what is
 * allowed, those aim lower by MARGIN_OF_FEW. */
enum { LARGE_MESH = 200, FEW_ARE_ONE_IN = 10 };
static const double MARGIN_OF_FEW = 300;

/* Each order divides the error by the kind's factor q, so log(error / allowed) / log q more are
 * needed. Half an order is added, since a second refinement costs a whole solve. */
static double order_needed(const Mesh *mesh, const Element *e, const ElementError *error,
                           double allowed) {
    double q = greater(e->kind->convergence(e, error, mesh->goal), SLOWEST_CONVERGENCE);
    return e->grid.order + ceil(log(error->reducible / allowed) / log(q) + 0.5);
}

/* Appends the part of a panel from t0 to t1; as several panels, if it is too bent for one chart. */
static bool add_part(Mesh *mesh, const Element *whole, XReal t0, XReal t1, int order, Error *err) {
    const Piece *piece = whole->site.piece;
    bool at_anchor = t0 == whole->site.t[0];
    const Vertex *vertex = at_anchor ? whole->site.vertex[0] : NULL;
    if (t1 == whole->site.t[1] && whole->site.vertex[1]) { /* the other vertex gets an anchor too */
        vertex = whole->site.vertex[1];
        t1 = t0;
        t0 = whole->site.t[1];
    }
    Element e;
    XReal t;
    if (!panel_fit(&e, piece, t0, t1, vertex, &mesh->kernel))
        return mesh_cut_point(piece, t0, t1, 0.5, &t)
                   ? add_part(mesh, whole, t0, t, order, err) &&
                         add_part(mesh, whole, t, t1, order, err)
                   : FAIL(err, "a curve bends too sharply to be followed");
    if (at_anchor) {
        e.panel.cuts = whole->panel.cuts + 1;
        e.panel.power = whole->panel.power;
        if (e.site.vertex[0] && e.panel.cuts % CUTS_TO_RAISE_POWER == 0 &&
            2 * e.panel.power <= MAX_POWER)
            e.panel.power *= 2;
    }
    return mesh_add(mesh, e, order, err);
}

/* Appends the refined element; *changed is left alone if it stays as it was. The decay that was
 * measured at a low order is not to be trusted. So a remedy is used only from a half or a third of
 * the highest order on, and no order is much more than tripled. */
static bool refine(Mesh *mesh, const Element *e, const ElementError *error, double allowed,
                   bool *changed, Error *err) {
    const Site *site = &e->site;
    int highest = e->kind->highest_order(e, mesh->goal), order = e->grid.order;
    double needed = order_needed(mesh, e, error, allowed);
    Remedy remedy = needed > highest ? e->kind->remedy : REMEDY_NONE;
    XReal t;
    /* Even a weak corner needs its power, which a first look has not given it. */
    bool needs_power = e->grid.provisional;
    /* Halving would take a pass for each bit of the way down to a hidden source. */
    bool hides_peak =
        error->hidden && error->hidden->width < NARROW_PEAK * angle_step(e->grid.rule);
    if (needs_power || hides_peak || (remedy == REMEDY_PANELS && order > highest / 2)) {
        *changed = true;
        return mesh_lay_again(mesh, e, error, allowed, err);
    }
    if (remedy == REMEDY_BISECT && order >= highest / 3 &&
        mesh_cut_point(site->piece, site->t[0], site->t[1], e->panel.power > 1 ? VERTEX_CUT : 0.5,
                       &t)) {
        *changed = true;
        order = (int)lesser(greater(order, HALF_OF_NEEDED * needed), HALF_OF_HIGHEST * highest);
        return add_part(mesh, e, site->t[0], t, order, err) &&
               add_part(mesh, e, t, site->t[1], order, err);
    }
    needed = lesser(lesser(needed, highest), 3 * order + 6);
    *changed = *changed || needed > order;
    return mesh_add(mesh, *e, (int)greater(needed, order), err);
}

/* An element that is refined at all aims at half of what is allowed. But where few of a large
 * mesh's elements miss, their unknowns cost next to nothing, and one more pass costs a whole solve.
 */
static double aim_of_refinement(const Mesh *mesh, const ElementError *errors, double allowed) {
    size_t missing = 0;
    for (size_t k = 0; k < mesh->elements.n; k++)
        missing += errors[k].reducible > allowed;
    bool are_few = mesh->elements.n >= LARGE_MESH && FEW_ARE_ONE_IN * missing <= mesh->elements.n;
    return allowed / (are_few ? MARGIN_OF_FEW : 2);
}

bool mesh_refine(Mesh *mesh, const ElementError *errors, double allowed, bool *changed,
                 Error *err) {
    Element *old = mesh->elements.at;
    size_t count = mesh->elements.n;
    double aim = aim_of_refinement(mesh, errors, allowed);
    bool ok = true;
    mesh->elements.at = NULL;
    mesh->elements.n = mesh->elements.room = mesh->unknowns = mesh->checks = 0;
    *changed = false;
    for (size_t k = 0; ok && k < count; k++)
        ok = errors[k].reducible > allowed ? refine(mesh, &old[k], &errors[k], aim, changed, err)
                                           : mesh_add(mesh, old[k], old[k].grid.order, err);
    free(old);
    return ok;
}
