/* Leaving out of a mesh what the particle can hardly reach, or hardly escape from. The exposures
 * (exposure.h) pick those items, and disks without unknowns (element/omitted.h) take their place.
 */
#ifndef GFUN_LAYER_MESH_SCREENING_H
#define GFUN_LAYER_MESH_SCREENING_H

#include "layer/mesh/mesh.h"

/* Sets *pays if the scene is a cloud: many separate parts, each of a few pieces. */
bool screening_pays(const Scene *scene, bool *pays, Error *err);

/* The exposure of each item, from the masses on a pilot mesh; or NULL. Release with free. */
Exposure *screening_measure(const Mesh *pilot, const double *primal, const double *dual,
                            Error *err);

/* Marks the items of an empty mesh that can be left out for an error of about `allowed`, and adds
 * the disks that cover them. mesh_lay then covers the rest. */
bool screening_omit(Mesh *mesh, double allowed, Error *err);

/* The sum of the errors of those disks. */
double screening_error(const Mesh *mesh, const ElementError *errors);

#endif
