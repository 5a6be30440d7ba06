/* g, and perhaps h, at many radii. */
#ifndef GFUN_SOLVE_SWEEP_H
#define GFUN_SOLVE_SWEEP_H

#include "solve/solver.h"

enum { MAX_RADII = 1000000 };

typedef struct Row {
    double r, g, h;
    double error; /* of both */
    bool solved, converged;
    bool jump; /* the curves jump between the next smaller radius and this one */
    size_t unknowns;
} Row;
typedef ARRAY(Row) Rows;

/* For qsort and bsearch. */
int row_order(const void *a, const void *b);

/* Start with `solver` and what is wanted; release with free(sweep.rows.at). */
typedef struct Sweep {
    const Solver *solver;
    bool with_h;
    /* These are called on the leading rank, from any thread but never from two at once. `recall`
     * may fill in a row, which is then not solved; `keep` gets each row that is. */
    void (*recall)(void *context, Row *row);
    bool (*keep)(void *context, const Row *row, size_t done, size_t total, Error *err);
    void *context;
    Rows rows;
    size_t recalled;
} Sweep;

/* Solves the rows from `first` on, whose radii are set, on all threads of all ranks. Every rank
 * gets every row, or the same error. */
bool sweep_rows(Sweep *sweep, size_t first, Error *err);

/* Chooses and solves increasing radii from `from` to `to`, such that straight lines between the
 * rows draw the curves right, with their kinks and jumps. */
bool sweep_adaptively(Sweep *sweep, double from, double to, Error *err);

/* Sets `jump` in solved rows. */
bool sweep_mark_jumps(Sweep *sweep, Error *err);

#endif
