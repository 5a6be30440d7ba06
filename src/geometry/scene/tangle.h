/* A tangle is a set that would have to be taken edge by edge, though its work could be shared: one
 * part of many edges, or a recursion whose copies do not keep clear of each other. A cloud of
 * unrelated parts is none. */
#ifndef GFUN_GEOMETRY_SCENE_TANGLE_H
#define GFUN_GEOMETRY_SCENE_TANGLE_H

#include "base/table.h"
#include "geometry/set/node.h"

typedef enum Tangled { TANGLE_NONE, TANGLE_BELOW, TANGLE_HERE } Tangled;

/* Whether a node is a tangle of at least `least_edges` edges, or else holds one. The answers for
 * the nodes below are kept in `known`. */
bool tangle_find(const Node *node, double least_edges, Table *known, Tangled *tangled, Error *err);

#endif
