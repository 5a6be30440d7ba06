/* The elements of a scene: a first choice from the geometry, then refinement from the errors. */
#ifndef GFUN_SOLVE_GREEN_MESH_H
#define GFUN_SOLVE_GREEN_MESH_H

#include "solve/green/element.h"
#include "solve/green/features.h"

typedef struct Mesh {
    const Scene *scene;
    const SceneRequest *request;
    double tol;
    bool pointwise; /* the error is that of the potential anywhere, not of one smooth integral */
    ARRAY(Element) elements;
    size_t unknowns, checks;
    Features features; /* found when the first panel is laid */
} Mesh;

/* Fill in the first four fields. Release with mesh_clear, also after an error. */
bool mesh_lay(Mesh *mesh, Error *err);
void mesh_clear(Mesh *mesh);

/* Refines each element whose error is above `allowed`; *changed is false if none could be. */
bool mesh_refine(Mesh *mesh, double allowed, bool *changed, Error *err);

/* What mesh_lay and mesh_refine share. */

/* Sets an element's order and appends it. */
bool mesh_add(Mesh *mesh, Element *e, int order, Error *err);

/* Appends panels in place of a solved series or panel, each with an error of about `allowed`. */
bool mesh_cover(Mesh *mesh, const Element *e, double allowed, Error *err);

/* The highest order that an element may have. */
int mesh_top_order(const Mesh *mesh, const Element *e);

/* Where to cut a panel from t0, its anchor, to t1; false if rounding leaves no room to. */
bool mesh_cut_point(const Piece *piece, XReal t0, XReal t1, double share, XReal *t);

#endif
