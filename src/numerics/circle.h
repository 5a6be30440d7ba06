/* A vector kernel for the exact potential of a density on a circle, at targets near and far. It
 * takes one logarithm for each target, where point masses take one for each node. */
#ifndef GFUN_NUMERICS_CIRCLE_H
#define GFUN_NUMERICS_CIRCLE_H

#include "base/number.h"
#include "numerics/isa.h"
#include "numerics/potential.h"

/* The circle z = centre + rest + scale w, |w| = 1, with the Fourier modes of a rule in the angle of
 * w, or of conj(w) if it reflects. */
typedef struct CircleSource {
    const Rule *rule;
    Complex centre, rest, scale;
    bool reflects;
    double depth;          /* of the centre */
    double capture_radius; /* INFINITY for the kernel of the plane */
} CircleSource;

/* Writes `columns` columns, `stride` apart, with the kernel of Potentials.far. The density of
 * column j has the moments moments[k columns + j]. */
typedef void CirclePotentials(const CircleSource *source, const Points *targets, int columns,
                              const double *moments, double *out, size_t stride);

ISA_DECLARE(CirclePotentials, circle_potentials);

#endif
