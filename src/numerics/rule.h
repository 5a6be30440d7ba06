/* Quadrature rules with their tables. A density is held as its masses at a rule's nodes; its
 * moments are c_k = sum_j phi_k(node j) mass_j. */
#ifndef GFUN_NUMERICS_RULE_H
#define GFUN_NUMERICS_RULE_H

#include "base/error.h"

typedef enum Basis {
    FOURIER,   /* on angles: phi = 1, cos, sin, cos 2, sin 2, ...; checks halfway between nodes */
    CHEBYSHEV, /* on [-1, 1], with the weight of a slit's equilibrium; checks at the extrema */
    LEGENDRE,  /* on [-1, 1], Gauss's nodes; Kronrod's added nodes as checks */
} Basis;

enum { MAX_ORDER = 128, MAX_NODES = 2 * MAX_ORDER - 1 };

typedef struct Rule {
    Basis basis;
    int order;             /* the degrees below this are resolved */
    int n, checks;         /* the numbers of nodes and of checks */
    double *x;             /* the nodes, then the checks */
    double *weight;        /* the nodes', which sum to 1; then the checks' in a rule on both */
    double *cosine, *sine; /* of each x, for FOURIER */
    double *norm;          /* 1 / (the mean of phi_k^2) */
    double *modes;         /* modes[k n + j] = phi_k(node j) */
    double *interpolate;   /* [i n + j]: the share of node j in the interpolant at check i */
} Rule;

/* The rule of an order from 1 to MAX_ORDER; it is made once and kept. Safe from any thread. */
const Rule *rule_get(Basis basis, int order, Error *err);

static inline int rule_degree(const Rule *rule, int k) {
    return rule->basis == FOURIER ? (k + 1) / 2 : k;
}

void rule_moments(const Rule *rule, const double *masses, double *moments);

/* The mass from the start (-1, or the angle 0) up to x. For CHEBYSHEV, x is given as the angle
 * whose cosine is -x, which keeps its digits at the ends. */
double rule_mass_up_to(const Rule *rule, const double *moments, double x);

#endif
