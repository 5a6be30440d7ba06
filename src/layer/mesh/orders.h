/* Guesses, made before any solve, at the order that an element needs. They all rest on one fact:
 * if the nearest singularity of a density has the separation rho, then order n leaves about
 *
 *     error = weight rho^-n,   or down to weight rho^-2n in an integral,
 *
 * where the weight is the mass that the element carries. A wrong guess costs time, but no accuracy.
 * In orders.c, `digits` are natural logarithms: d of them are a factor of exp(-d). */
#ifndef GFUN_LAYER_MESH_ORDERS_H
#define GFUN_LAYER_MESH_ORDERS_H

#include "layer/mesh/mesh.h"

/* A guess at ElementError.weight. */
double guess_weight(const Mesh *mesh, const Element *e);

/* The order at which an element that covers its piece or group whole has an error of `allowed`.
 * A first look takes fewer modes. */
double guess_whole_order(const Mesh *mesh, const Element *e, double allowed, bool first_look);

/* The same for a panel, whose power is set here too. It needs the mesh's singularities, and heeds
 * one more that a solve has found, unless that is NULL. */
double guess_panel_order(const Mesh *mesh, Element *e, double allowed, const Singularity *found);

/* The error, relative to its weight, that the vertex at one end of a piece leaves in a panel of
 * this power and this order which is anchored there. */
double guess_vertex_error(const Mesh *mesh, const Piece *piece, int end, int power, int order);

#endif
