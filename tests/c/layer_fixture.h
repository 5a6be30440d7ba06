/* What the tests of the engine share: domains, and reading a solution. */
#ifndef GFUN_TESTS_C_LAYER_FIXTURE_H
#define GFUN_TESTS_C_LAYER_FIXTURE_H

#include "geometry/scene/new_domain.h"
#include "layer/solution.h"
#include "test.h"

#include <stdlib.h>

static Error err;

#define assert_ok(ok)                                                                              \
    do {                                                                                           \
        if (!(ok))                                                                                 \
            fail_msg("%s", err.message);                                                           \
    } while (0)

/* The domain outside some parts, which it takes over, with the base 0. */
static inline Domain *domain_outside(Part *const *parts, size_t count) {
    Shape **shapes = NEW(Shape *, count, &err);
    assert_ok(shapes);
    for (size_t k = 0; k < count; k++)
        assert_ok(shapes[k] = shape_of_part(parts[k], &err));
    Shape *all = shape_union(shapes, count, &err);
    Domain *domain = domain_new(all, NULL, 0, &err);
    assert_ok(domain);
    for (size_t k = 0; k < count; k++)
        shape_release(shapes[k]);
    shape_release(all);
    free(shapes);
    return domain;
}

/* The potential of one column's masses at z. */
static inline double potential_at(const Solution *s, int column, Complex z) {
    Arena arena = {0};
    Points target;
    double value = NAN;
    assert_ok(points_take(&target, 1, &arena, &err));
    kernel_set_target(&s->system.collocation.kernel, &target, 0, cprecise(z));
    assert_ok(system_evaluate(&s->system, &target, 1, s->columns.masses + column * s->mesh.unknowns,
                              &value, &err));
    arena_clear(&arena);
    return value;
}

#endif
