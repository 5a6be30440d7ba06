/* The elements that cover a scene. lay.h makes the first mesh, from the geometry alone, and
 * refine.h improves it, from the measured errors. */
#ifndef GFUN_LAYER_MESH_MESH_H
#define GFUN_LAYER_MESH_MESH_H

#include "layer/element/element.h"
#include "layer/mesh/exposure.h"
#include "layer/mesh/singularities.h"

/* The label of a piece or of a group; the other is NULL. All of a group has one label. */
typedef int BoundaryLabel(void *context, const Piece *piece, const Group *group);

/* Set the fields up to `exposures`, and leave the rest zero. Release with mesh_clear. */
typedef struct Mesh {
    const Scene *scene;
    const SceneRequest *request; /* that the scene was built from */
    Kernel kernel;
    Goal goal;
    double tol;
    BoundaryLabel *label; /* NULL labels everything 0 */
    void *context;        /* of `label` */
    Exposure *exposures;  /* of each item, if a pilot solve has measured them; else NULL */
    ARRAY(Element) elements;
    size_t unknowns, checks;
    Singularities singularities; /* found when the first panel is laid */
    bool needs_digits;           /* multipole sums have kept it from tol, and LU is preferred */
    bool fills_area;             /* the direct solver does not suit it, or has given up on it */
} Mesh;

void mesh_clear(Mesh *mesh);

/* Gives an element, whose geometry is set, its order and its label, and appends it. */
bool mesh_add(Mesh *mesh, Element e, int order, Error *err);

/* The parameter *t at a share of the way from t0, a panel's anchor, to t1. False if rounding leaves
 * no room for a cut there. */
bool mesh_cut_point(const Piece *piece, XReal t0, XReal t1, double share, XReal *t);

#endif
