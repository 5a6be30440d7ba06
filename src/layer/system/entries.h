/* The parts of the collocation matrix that the direct solver asks for. An entry is the kernel
 * between two point masses, plus its correction if they are near (corrections.h). */
#ifndef GFUN_LAYER_SYSTEM_ENTRIES_H
#define GFUN_LAYER_SYSTEM_ENTRIES_H

#include "layer/system/blocks.h"
#include "layer/system/corrections.h"

/* Row i of a correction. */
typedef struct CorrectionRow {
    const Correction *correction;
    int i;
} CorrectionRow;

typedef struct Entries {
    const Collocation *c;
    const Corrections *corrections;
    const Blocks *blocks;
    bool *eliminated; /* for each node; the solver sets it */
    /* The corrections at node k are rows[first_row[k]] up to rows[first_row[k + 1]]. */
    size_t *first_row;
    CorrectionRow *rows;
    Arena arena;
} Entries;

typedef struct Buffer {
    double *at;
    size_t room;
} Buffer;

/* What one thread uses again for each block. Start from {0}; release with workspace_clear. */
typedef struct Workspace {
    Buffer own, outside;     /* for a block's own matrix, and for that of entries_outside */
    int *row_of;             /* for each node: 1 + its row in the matrix at hand, or else 0 */
    ARRAY(uint32_t) others;  /* the nodes outside a block that get rows */
    Points targets, sources; /* their counts are their room */
    Arena points;
} Workspace;

/* Start from {0}; release with entries_clear, also after an error. */
bool entries_begin(Entries *entries, const Collocation *c, const Corrections *corrections,
                   const Blocks *blocks, Error *err);
void entries_clear(Entries *entries);
void workspace_clear(Workspace *w);

/* Fills w->outside with a matrix that has a column for each of the block's nodes, as
 * interpolation_find takes it. Its rows span the ways in which the block acts on the nodes that are
 * left outside it, and those in which they act on it. Corrections well below the threshold are
 * passed over. This also makes room for the calls below, on the same block. */
bool entries_outside(const Entries *entries, Workspace *w, const Block *block, double threshold,
                     size_t *rows, Error *err);

/* The matrix of some nodes, with the regularisation of its diagonal. */
void entries_own(const Entries *entries, Workspace *w, NodeList nodes, double *out);

/* The action of `other` at the nodes `one`, and that of `one` at `other`. */
void entries_between(const Entries *entries, Workspace *w, NodeList one, NodeList other,
                     double *at_one, double *at_other, size_t stride);

#endif
