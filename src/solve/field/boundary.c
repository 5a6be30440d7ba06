#include "solve/field/boundary.h"

#include "base/interrupt.h"

bool boundary_value(const Boundary *b, XComplex z, double *value, Error *err) {
    return interrupt_poll(err) && b->f(b->context, b->base + z, value, err);
}

double boundary_resolution(const Boundary *b, XComplex z, double size) {
    return 16 * DBL_EPSILON * (modulus(b->base + z) + size);
}
