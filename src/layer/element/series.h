/* A series covers a whole circle with Fourier modes, or a whole slit with Chebyshev polynomials
 * times the slit's equilibrium density. Its error falls like separation^-order. */
#ifndef GFUN_LAYER_ELEMENT_SERIES_H
#define GFUN_LAYER_ELEMENT_SERIES_H

#include "layer/element/element.h"

extern const ElementKind series_kind;

/* Its operations, for a kind that is a series on a group's hull. series_set_grid is set_order, with
 * the near targets given by their separation. */
bool series_set_grid(Element *e, int order, double near_separation, Error *err);
double series_distance(const Element *e, Complex offset);
Complex series_offset(const Element *e, int k);
Target series_locate(const Element *e, Complex offset);
void series_potential(const Element *e, int count, const Target *targets, double *out);
bool series_exact_columns(const Element *e, const Kernel *kernel, const Points *targets,
                          int columns, const double *moments, double *out, size_t stride);

/* No target with a greater separation than this is near, whatever the order. */
double series_widest_near(const Element *e);

#endif
