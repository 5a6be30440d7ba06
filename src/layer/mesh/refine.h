/* Refinement from measured errors: an element's order is raised if that will do, and otherwise its
 * kind's remedy replaces it by smaller ones. */
#ifndef GFUN_LAYER_MESH_REFINE_H
#define GFUN_LAYER_MESH_REFINE_H

#include "layer/mesh/mesh.h"

/* Refines each element whose reducible error is above `allowed`. There is one error for each
 * element. *changed is false if no element could be refined. */
bool mesh_refine(Mesh *mesh, const ElementError *errors, double allowed, bool *changed, Error *err);

#endif
