/* Green's function with its pole at the base: the base's potential, less that of harmonic measure
 * and less the free constant. */
#include "solve/field/field.h"

#include "solve/measure/measure.h"

static bool pose(Field *field, const SolveOptions *options, Error *err) {
    Problem *problem = &field->solution.problem;
    (void)err;
    *problem = measure_problem(field->question.domain, options->tol, (int)options->threads);
    responses_allow(&field->responses, &problem->request);
    return true;
}

static double value(const Field *field, const Points *points, size_t k, double potential) {
    const Solution *s = &field->solution;
    if (points_anchor(points, k) == 0)
        return INFINITY;
    double from_base = kernel_from_base(&s->system.collocation.kernel, points, k);
    return greater(from_base - s->columns.constants[0] - potential, 0);
}

const FieldKind green_field = {"Green's function", pose, value};
