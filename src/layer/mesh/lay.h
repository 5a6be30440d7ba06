/* The first mesh, which aims to make one solve enough. Each piece and each group gets one element,
 * of the first kind that can cover it whole at the order guessed in orders.h. Any other piece gets
 * panels, which are cut until each has an order that it can take. */
#ifndef GFUN_LAYER_MESH_LAY_H
#define GFUN_LAYER_MESH_LAY_H

#include "layer/mesh/mesh.h"

/* Covers the scene of an empty mesh, but for the items that are omitted. */
bool mesh_lay(Mesh *mesh, Error *err);

/* Covers it for a pilot solve (exposure.h). */
bool mesh_lay_pilot(Mesh *mesh, Error *err);

/* Appends panels in place of a solved element, each with an error of about
 * `allowed`. They are graded towards its hidden source, if it has one. */
bool mesh_lay_again(Mesh *mesh, const Element *e, const ElementError *error, double allowed,
                    Error *err);

#endif
