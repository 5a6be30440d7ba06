#include "layer/mesh/mesh.h"

#include <stdlib.h>

/* An element's highest mode is about sqrt(tol) of its mass, or less. So point masses that err by
 * this times sqrt(tol) for that mode add only this share of tol. */
static const double POINT_MASS_SHARE = 0.05;

/* A ray is not cut beyond this many times the greatest coordinate, which is far short of its end.
 */
static const double FARTHEST_CUT = 1e5;

/* A curve that is known from samples is not cut finer than this many times its noise. */
static const double FINEST_SAMPLED_CUT = 16;

bool mesh_add(Mesh *mesh, Element e, int order, Error *err) {
    bool provisional = e.grid.provisional;
    if (!e.kind->set_order(&e, order, POINT_MASS_SHARE * sqrt(mesh->tol), err))
        return false;
    e.site.label = mesh->label ? mesh->label(mesh->context, e.site.piece, e.site.group) : 0;
    e.grid.order = order;
    e.grid.provisional = provisional;
    e.grid.first = mesh->unknowns;
    e.grid.first_check = mesh->checks;
    mesh->unknowns += e.grid.n;
    mesh->checks += e.grid.checks;
    return PUSH(&mesh->elements, err, e);
}

/* The chart of a ray's far end is in 1 / |z|, so there the share is one of that. Elsewhere a cut
 * must stand clear of the ends by more than a rounding, both in the parameter and in the plane. */
bool mesh_cut_point(const Piece *piece, XReal t0, XReal t1, double share, XReal *t) {
    const Edge *edge = &piece->strand->local;
    if (t0 == RAY_SPAN) {
        *t = t1 + xmodulus(edge_point(edge, t1)) * (1 / share - 1);
        return *t < FARTHEST_CUT * MAX_COORDINATE;
    }
    *t = t0 + share * (t1 - t0);
    double finest = DBL_EPSILON * xmodulus(edge_point(edge, t0)) +
                    (edge->sampled ? FINEST_SAMPLED_CUT * edge->noise : 0);
    double rests = fabs(piece_parameter(piece, t0).rest) + fabs(piece_parameter(piece, t1).rest);
    return xfabs(*t - t0) > DBL_EPSILON * xfabs(t0) + 2 * rests &&
           xmodulus(edge_chord(edge, t0, *t)) > finest;
}

void mesh_clear(Mesh *mesh) {
    free(mesh->elements.at);
    singularities_clear(&mesh->singularities);
    *mesh = (Mesh){0};
}
