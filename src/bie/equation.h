/* The integral equation with the generalized Neumann kernel, by Nystrom's method with the
 * trapezoidal rule: section 2 of Green and Nasser, and docs/neumann.md. */
#ifndef GFUN_BIE_EQUATION_H
#define GFUN_BIE_EQUATION_H

#include "bie/contour.h"

/* The caller sets the first five; the rest start as zero. Release with equation_clear, also after
 * an error. */
typedef struct Equation {
    const Contour *contour;
    const Complex *A; /* at each node */
    double tol;       /* for GMRES and the multipole sums */
    int threads;
    size_t columns;  /* how many right-hand sides will come: with the size, it chooses the solver */
    double residual; /* the worst that GMRES has left */
    double nu_variance; /* the greatest variance of a nu along its curve */
    Fmm *fmm;
    Complex *charge, *row_sum;
    double *lu;
    int *pivots;
} Equation;

/* Equations that leave more than this unsatisfied, and more than ten times tol, have nodes that
 * miss some feature. Those that resolve it leave orders of magnitude less. */
#define UNRESOLVED_RESIDUAL 1e-5

bool equation_prepare(Equation *equation, Error *err);
void equation_clear(Equation *equation);

/* For each column of gamma, the mu at the nodes and the constant nu on each curve for which
 * (gamma + nu + i mu) / A are the boundary values of an analytic function. */
bool equation_solve(Equation *equation, int columns, const double *gamma, double *mu, double *nu,
                    Error *err);

#endif
