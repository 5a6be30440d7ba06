/* The stages of scene_build, in their order. Each needs the results of those before it. */
#ifndef GFUN_GEOMETRY_SCENE_STAGES_H
#define GFUN_GEOMETRY_SCENE_STAGES_H

#include "geometry/scene/scene.h"

/* Cuts the frontier's strands into pieces, and makes the vertices. The pieces of a strand are
 * consecutive, and in its order. */
bool scene_cut(Scene *scene, Error *err);

/* Keeps the pieces that are boundary inside the circle, makes rims of those that lie on it, and
 * counts the degrees of the vertices. */
bool scene_select(Scene *scene, const SceneRequest *request, Error *err);

/* Cuts the capture circle, if there is one, into arcs. */
bool scene_cut_circle(Scene *scene, Error *err);

/* Orders the half-edges round each vertex, and measures the sectors between them. */
bool scene_order(Scene *scene, Error *err);

#endif
