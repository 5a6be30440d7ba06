/* A fast direct solver, by recursive skeletonisation (Martinsson and Rokhlin 2005; Ho and Greengard
 * 2012). From the leaves up, each block of the mesh is reduced to the few nodes through which the
 * rest of the boundary can see it (numerics/reduction.h). Along a curve those grow only with the
 * logarithm of the block's unknowns, so the whole costs time in proportion to the unknowns. */
#ifndef GFUN_LAYER_SYSTEM_DIRECT_H
#define GFUN_LAYER_SYSTEM_DIRECT_H

#include "layer/system/blocks.h"
#include "layer/system/corrections.h"

typedef struct Direct {
    bool factored;
    Blocks blocks;
    size_t unknowns;
    int largest; /* the most nodes that a block has */
    Arena arena;
} Direct;

/* Factors the matrix, with skeletons that match it to `threshold`. Where parts fill an area, the
 * skeletons grow so large that iteration is faster; then it leaves `factored` false. No element
 * may have an equation of its own. Start from {0}; release with direct_clear. */
bool direct_factor(Direct *direct, const Collocation *c, const Corrections *corrections,
                   double threshold, Error *err);
void direct_clear(Direct *direct);

/* Overwrites columns of data with their masses. */
bool direct_solve(const Direct *direct, int columns, double *data, Error *err);

#endif
