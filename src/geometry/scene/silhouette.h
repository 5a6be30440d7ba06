/* The silhouette of a set is the set with its holes filled in: all that the outer face leaves. */
#ifndef GFUN_GEOMETRY_SCENE_SILHOUETTE_H
#define GFUN_GEOMETRY_SCENE_SILHOUETTE_H

#include "geometry/set/part.h"

/* A set with more edges is not examined. This allows the first level of a carpet of 8 by 8 squares,
 * and takes about a millisecond. */
enum { MAX_SILHOUETTE_EDGES = 256 };

/* If a set of segments has a silhouette that is one simple polygon or one slit, with fewer edges
 * than the set, *part is that, in the set's own frame, to release with part_free. Otherwise it is
 * NULL. Sides that are collinear to within their noise are merged. */
bool silhouette_find(const Node *set, Part **part, Error *err);

#endif
