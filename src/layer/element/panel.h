/* A panel covers any stretch of an edge that one chart z = anchor + F(s) can describe. Its density
 * is a polynomial in u, where s = u^power, with Gauss's nodes. At a vertex the true density is a
 * series in fractional powers of s; the substitution makes those nearly polynomial. */
#ifndef GFUN_LAYER_ELEMENT_PANEL_H
#define GFUN_LAYER_ELEMENT_PANEL_H

#include "layer/element/element.h"

enum { HIGHEST_PANEL_ORDER = 30 };

/* Sets the geometry of a panel of power 1 from t0, its anchor, to t1; `vertex` is the vertex at the
 * anchor, or NULL. False if the stretch needs more than one chart. */
bool panel_fit(Element *e, const Piece *piece, XReal t0, XReal t1, const Vertex *vertex,
               const Kernel *kernel);

/* The separation of the chart's point s: the radius of the Bernstein ellipse through its u. */
double panel_separation(const Element *e, Complex s);

/* ElementKind.potential_change, in panel_thin.c. */
bool panel_potential_change(const Element *e, const Target *target, Complex step, double *out);

#endif
