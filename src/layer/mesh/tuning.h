/* The tuned constants of the first mesh. They bear on speed alone, since the error is measured
 * afterwards. They were fitted for the least time on the scenes of `make stress`, and `make tune`
 * fits them again. Digits are natural logarithms throughout: d digits is a factor of exp(-d). */
#ifndef GFUN_LAYER_MESH_TUNING_H
#define GFUN_LAYER_MESH_TUNING_H

#include "layer/goal.h"

#include <stdbool.h>

typedef struct MeshTuning {
    double series_share;    /* the share of tol that the first mesh allows a series */
    double panel_factor;    /* it allows a panel this many times as much */
    double vertex_strength; /* the size of a vertex's singular term, relative to the density */
    double vertex_digits;   /* spared where a panel passes a vertex, which is weaker than a pole */
    double chart_digits;    /* spared for the singularity of a panel's own chart */
    double crossing_digits; /* added at the capture circle, where the dual density is singular */
    double spare_order;     /* added to the order of a series */
    double vertex_cut;      /* a panel that is too long is cut at this share from its vertex */
} MeshTuning;

/* For each Goal. Only scripts/tune writes to it, between solves. */
extern MeshTuning mesh_tuning[2];

/* False if the environment has GFUN_UNGRADED=1. Every guess at an order or a power then gives the
 * least, and refinement has to find the whole mesh. That is the test of the error estimate. */
bool mesh_is_graded(void);

#endif
