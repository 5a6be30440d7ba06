/* The matrix of an influence is that of point masses, plus a sparse correction that puts each
 * element's exact potential in their place at the targets near it. */
#ifndef GFUN_LAYER_SYSTEM_CORRECTIONS_H
#define GFUN_LAYER_SYSTEM_CORRECTIONS_H

#include "layer/element/element.h"

#include <stdint.h>

/* The exact kernel less the point masses', for an element's node j and a batch of targets i:
 * values[j count + i]. */
typedef struct Correction {
    struct Correction *next; /* of the same element */
    const Element *e;
    int count;
    uint32_t targets[BATCH];
    double values[];
} Correction;

/* The corrections are found in this many tasks, each with an arena of its own. */
enum { CORRECTION_SHARES = 16 };

typedef struct Corrections {
    Correction **of_element; /* the first of each, or NULL */
    Arena arenas[CORRECTION_SHARES];
} Corrections;

#endif
