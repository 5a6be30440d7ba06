/* Dust is a tiny group at the capture circle, which is left out: it has no unknowns. That changes g
 * by at most the chance of reaching the group, which is added to the error. */
#ifndef GFUN_LAYER_ELEMENT_DUST_H
#define GFUN_LAYER_ELEMENT_DUST_H

#include "layer/element/element.h"

extern const ElementKind dust_kind;

#endif
