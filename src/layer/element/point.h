/* A small piece or group as one point mass, for a pilot solve (mesh/exposure.h). The mass is spread
 * over a circle with about the item's capacity. It has no check points, and so no error estimate.
 */
#ifndef GFUN_LAYER_ELEMENT_POINT_H
#define GFUN_LAYER_ELEMENT_POINT_H

#include "layer/element/element.h"

extern const ElementKind point_kind;

#endif
