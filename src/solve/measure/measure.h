/* The harmonic measure of a domain at its base, as a density on the whole boundary. */
#ifndef GFUN_SOLVE_MEASURE_MEASURE_H
#define GFUN_SOLVE_MEASURE_MEASURE_H

#include "layer/group/responses.h"
#include "layer/sensitivity.h"
#include "solve/solver.h"

typedef struct Measure {
    const Domain *domain;
    double tol;
    Responses responses;
    Solution solution;
    Sensitivity sensitivity;
} Measure;

/* The problem whose density is harmonic measure: the mass 1, with a potential that equals that of
 * the base on the boundary, up to a free constant. */
Problem measure_problem(const Domain *domain, double tol, int threads);

/* Borrows the domain. Release with measure_free, which accepts NULL. */
Measure *measure_new(const Domain *domain, const SolveOptions *options, Error *err);
void measure_free(Measure *measure);
size_t measure_bytes(const Measure *measure);

/* Of the boundary within r of the base, which is h(r); and of that in a set. For any thread. They
 * are in measure_sum.c. */
bool measure_within(const Measure *measure, double r, Estimate *estimate, Error *err);
bool measure_in_set(const Measure *measure, const Node *set, Estimate *estimate, Error *err);

#endif
