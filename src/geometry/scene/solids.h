/* Solids. Where the copies of a recursion touch along whole sides or close off holes, as in a
 * carpet or a gasket, nearly all edges are hidden from outside. A shared node whose silhouette is a
 * small polygon or a slit is a solid: to a particle that starts outside it, it is just that one
 * part. Silhouettes are found from the bottom up, each from those of the level below. */
#ifndef GFUN_GEOMETRY_SCENE_SOLIDS_H
#define GFUN_GEOMETRY_SCENE_SOLIDS_H

#include "geometry/set/domain.h"

/* Holds the nodes that solids_replace makes. Start from {0}; release with solids_clear. */
typedef struct Solids {
    ARRAY(Part *) parts;
    Arena arena;
} Solids;

/* The tree of a shape that is not empty, as it is seen from the point `viewpoint`, or from infinity
 * if that is NULL: each solid that does not hold the point is replaced by its silhouette, and a
 * shape without solids is hollowed out (hollow.h). The face of the point is the same in both trees.
 * The result borrows the shape; it is NULL on an error. */
const Node *solids_replace(Solids *solids, Shape *shape, const XComplex *viewpoint, Error *err);

/* The tree of a shape that is not empty, for telling which of a domain's boundary lies in it. If
 * the shape is part of the domain's set, its holes are out of reach, and its solids are replaced.
 */
const Node *solids_replace_in_subset(Solids *solids, Shape *subset, const Domain *domain,
                                     Error *err);

void solids_clear(Solids *solids);

#endif
