/* The harmonic measure of a domain at its base, as a density on the whole boundary. */
#ifndef GFUN_SOLVE_GREEN_MEASURE_H
#define GFUN_SOLVE_GREEN_MEASURE_H

#include "solve/green/cluster.h"
#include "solve/solver.h"

/* The share of tol that is kept for doubts, and for clusters too light to be worth going into. */
#define MEASURE_UNSPLIT 0.1

typedef struct Measure {
    const Domain *domain;
    Clusters clusters;
    Solution solution;
    double *doubts, doubt; /* as doubts_find sets them */
} Measure;

/* Outside the domain the measure's potential is that of the base, up to a constant. */
ProblemData measure_data;

/* Borrows the domain. Release with measure_free, which accepts NULL. */
Measure *measure_new(const Domain *domain, const SolveOptions *options, Error *err);
void measure_free(Measure *measure);

/* Of the boundary within r of the base, which is h(r); and of that in a set. For any thread. */
bool measure_within(const Measure *measure, double r, Estimate *estimate, Error *err);
bool measure_in_set(const Measure *measure, const Node *set, Estimate *estimate, Error *err);

/* The latter from scratch; solved again more tightly if the set is one that magnifies errors. */
bool measure_of_set(const Domain *domain, const Node *set, const SolveOptions *options,
                    Estimate *estimate, Error *err);

/* The logarithmic capacity of a bounded set, with a relative error within options->tol. */
bool measure_capacity(const Node *set, const SolveOptions *options, Estimate *estimate, Error *err);

#endif
