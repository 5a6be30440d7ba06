#include "solve/green/boundary_data.h"

#include "base/interrupt.h"

bool boundary_value(const BoundaryData *d, XComplex z, double *value, Error *err) {
    return interrupt_poll(err) && d->f(d->context, d->base + z, value, err);
}

double boundary_resolution(const BoundaryData *d, XComplex z, double size) {
    return 16 * DBL_EPSILON * (modulus(d->base + z) + size);
}

/* The value at an offset from an element's anchor, kept clear of a rough vertex. */
static bool value_on(const Solution *solution, const Element *e, Complex offset, double *value,
                     Error *err) {
    const BoundaryData *d = solution->problem.context;
    if (e->vertex && e->vertex->data_singular && e->size < INFINITY) {
        double least = boundary_resolution(
            d, element_anchor(e), lesser(e->piece->strand->hull.radius, modulus(e->anchor)));
        offset *= greater(1, lesser(least, e->size / 100) / modulus(offset));
    }
    return boundary_value(d, element_anchor(e) + offset, value, err);
}

static bool limit_along(const Solution *solution, const Element *e, double *value, Error *err) {
    return value_on(solution, e, chart_offset(&e->chart, 0x1p-80), value, err);
}

bool boundary_data(Solution *solution, const Points *points, double *out, Error *err) {
    const BoundaryData *d = solution->problem.context;
    bool at_nodes = points == &solution->system.nodes;
    if (at_nodes && !jumps_find(d->jumps, solution, limit_along, err))
        return false;
    solution->problem.mass = -jumps_mass(d->jumps, solution);
    for (size_t k = 0, at = 0; k < solution->mesh.elements.n; k++) {
        const Element *e = &solution->mesh.elements.at[k];
        for (int j = 0; j < (at_nodes ? e->n : e->checks); j++, at++) {
            if (!value_on(solution, e, points->details[at].fine, &out[at], err))
                return false;
            out[points->count + at] = 1;
        }
    }
    return jumps_add(d->jumps, solution, points, -1, out, err);
}
