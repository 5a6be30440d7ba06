/* A disk whose boundary parts are so well screened that they are left out: it has no unknowns. What
 * that may change in an integral is added to the error. */
#ifndef GFUN_LAYER_ELEMENT_OMITTED_H
#define GFUN_LAYER_ELEMENT_OMITTED_H

#include "layer/element/element.h"

/* The error is read on a circle of this many times the disk's radius. The data must be harmonic
 * within that circle, so it may hold neither a source nor any of the capture circle. */
#define OMITTED_RING 2.0

extern const ElementKind omitted_kind;

Element omitted_element(const Hull *disk, const Kernel *kernel);

#endif
