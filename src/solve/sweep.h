/* g, and perhaps h, at many radii. */
#ifndef GFUN_SOLVE_SWEEP_H
#define GFUN_SOLVE_SWEEP_H

#include "solve/solver.h"

enum { MAX_RADII = 10000000 };

typedef struct Row {
    double r, g, h;
    double error; /* of both */
    bool converged;
    bool jump; /* the curves jump between the row before and this one */
    size_t unknowns;
} Row;

/* Start with `solver` and what is wanted; release with free(sweep.rows.at). */
typedef struct Sweep {
    const Solver *solver;
    bool with_h;
    /* May be NULL. Called after each row, from any thread but never from two at once. */
    void (*progress)(void *context, size_t done, size_t total);
    void *context;
    ARRAY(Row) rows;
} Sweep;

/* Solves the rows from `first` on, whose radii are set, side by side. */
bool sweep_rows(Sweep *sweep, size_t first, Error *err);

/* Chooses and solves increasing radii from `from` to `to`, such that straight lines between the
 * rows draw the curves right, with their kinks and jumps. */
bool sweep_adaptively(Sweep *sweep, double from, double to, Error *err);

/* Sets `jump` in rows of increasing radii. */
bool sweep_mark_jumps(Sweep *sweep, Error *err);

#endif
