/* Refinement: raise an element's order if that will do, and cut it if not. */
#include "solve/green/mesh.h"

#include <stdlib.h>

/* The order that should bring an element's error down to `allowed`. */
static double order_needed(const Mesh *mesh, const Element *e, double allowed) {
    double rate = greater(e->decay, 1.02), digits = log(e->error / allowed);
    if (e->kind != PANEL)
        rate = e->kind == CLUSTER || e->rule->order < 6 ? e->rate : lesser(rate, e->rate * e->rate);
    if (e->kind == SERIES && !mesh->pointwise)
        digits /= 2;
    return e->rule->order + ceil(digits / log(greater(rate, 1.02)) + 0.5);
}

static bool add_panel(Mesh *mesh, const Element *whole, XReal t0, XReal t1, int order, Error *err) {
    Element e;
    XReal t;
    bool inner = t0 == whole->t[0];
    if (!element_panel(&e, whole->piece, t0, t1, inner ? whole->vertex : NULL, mesh->scene->radius))
        return mesh_cut_point(whole->piece, t0, t1, 0.5, &t)
                   ? add_panel(mesh, whole, t0, t, order, err) &&
                         add_panel(mesh, whole, t, t1, order, err)
                   : FAIL(err, "a curve bends too sharply to be followed");
    if (inner) {
        e.cuts = whole->cuts + 1;
        /* A vertex that holds out is more singular than its angles said. */
        bool raise = e.vertex && e.cuts % 3 == 0 && 2 * whole->power <= MAX_POWER;
        e.power = raise ? 2 * whole->power : whole->power;
    }
    return mesh_add(mesh, &e, order, err);
}

/* Appends the refined element; *changed is left alone if it stays as it was. */
static bool refine(Mesh *mesh, Element *e, double allowed, bool *changed, Error *err) {
    int top = mesh_top_order(mesh, e), order = e->rule->order;
    double needed = order_needed(mesh, e, allowed);
    XReal t;
    /* Pointwise, even a weak corner needs its power, which no rise in order makes up for. */
    if ((e->coarse && mesh->pointwise) || (needed > top && e->kind == SERIES && order > top / 2)) {
        *changed = true;
        return mesh_cover(mesh, e, allowed, err);
    }
    if (needed > top && e->kind == PANEL && order >= top / 3 &&
        mesh_cut_point(e->piece, e->t[0], e->t[1], e->power > 1 ? 0.25 : 0.5, &t)) {
        *changed = true;
        order = (int)lesser(greater(order, 0.6 * needed), 0.8 * top);
        return add_panel(mesh, e, e->t[0], t, order, err) &&
               add_panel(mesh, e, t, e->t[1], order, err);
    }
    needed = lesser(lesser(needed, top), 3 * order + 6);
    *changed = *changed || needed > order;
    return mesh_add(mesh, e, (int)greater(needed, order), err);
}

bool mesh_refine(Mesh *mesh, double allowed, bool *changed, Error *err) {
    Element *old = mesh->elements.at;
    size_t count = mesh->elements.n;
    bool ok = true;
    *mesh =
        (Mesh){mesh->scene, mesh->request, mesh->tol, mesh->pointwise, .features = mesh->features};
    *changed = false;
    for (Element *e = old; ok && e < old + count; e++)
        ok = e->kind != DUST && e->error > allowed
                 ? refine(mesh, e, allowed / 2, changed, err)
                 : mesh_add(mesh, e, e->rule ? e->rule->order : 0, err);
    free(old);
    return ok;
}
