/* A tangle is a set that would have to be taken edge by edge, though its work could be shared: one
 * part of many edges, or a recursion whose copies do not keep clear of each other. A cloud of
 * unrelated parts is none. */
#ifndef GFUN_GEOMETRY_SCENE_TANGLE_H
#define GFUN_GEOMETRY_SCENE_TANGLE_H

#include "geometry/set/node.h"

/* Sets *is_tangle if the node is one, of at least `least_edges` edges. */
bool tangle_test(const Node *node, double least_edges, bool *is_tangle, Error *err);

#endif
