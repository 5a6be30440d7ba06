#include "solve/green/mesh.h"

#include "geometry/curve/circline.h"
#include "solve/green/cluster.h"

#include <stdlib.h>

enum { TOP_PANEL_ORDER = 30 };

int mesh_top_order(const Mesh *mesh, const Element *e) {
    if (e->kind == CLUSTER)
        return cluster_order(e->group);
    if (e->kind == SERIES)
        return mesh->pointwise ? 80 : 56;
    return TOP_PANEL_ORDER;
}

bool mesh_add(Mesh *mesh, Element *e, int order, Error *err) {
    if (e->kind != DUST && !element_set_order(e, order, sqrt(mesh->tol) * 0.05, err))
        return false;
    e->first = mesh->unknowns;
    e->first_check = mesh->checks;
    mesh->unknowns += e->n;
    mesh->checks += e->checks;
    return PUSH(&mesh->elements, err, *e);
}

bool mesh_cut_point(const Piece *piece, XReal t0, XReal t1, double share, XReal *t) {
    const Edge *edge = &piece->strand->local;
    if (t0 == RAY_SPAN) {
        *t = t1 + xmodulus(edge_point(edge, t1)) * (1 / share - 1);
        return *t < 1e5 * MAX_COORDINATE;
    }
    *t = t0 + share * (t1 - t0);
    XComplex z = edge_point(edge, t0);
    double rounding = DBL_EPSILON * xmodulus(z) + (edge_is_circline(edge) ? 0 : 16 * edge->noise);
    return xfabs(*t - t0) > DBL_EPSILON * xfabs(t0) &&
           xmodulus(edge_point(edge, *t) - z) > rounding;
}

void mesh_clear(Mesh *mesh) {
    free(mesh->elements.at);
    features_clear(&mesh->features);
    *mesh = (Mesh){0};
}
