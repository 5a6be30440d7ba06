#include "solve/green/solution.h"

#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PASSES = 60, MOST_IDLE_PASSES = 12 };

static double sum_of(const double *values, size_t count) {
    XReal sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += values[k];
    return sum;
}

/* Trades the constant in the first potential for the condition on its mass. */
static void float_masses(Solution *s) {
    size_t n = s->mesh.unknowns;
    double *first = s->masses, *second = first + n;
    s->robin = 1 / sum_of(second, n);
    double excess = sum_of(first, n) - s->problem.mass;
    s->constant = excess * s->robin;
    for (size_t j = 0; j < n; j++) {
        second[j] *= s->robin;
        first[j] -= excess * second[j];
    }
}

static bool solve_masses(Solution *s, Error *err) {
    size_t size = 2 * s->mesh.unknowns;
    s->data = TAKE(&s->system.arena, double, size, err);
    s->masses = TAKE(&s->system.arena, double, size, err);
    if (!s->data || !s->masses || !s->problem.data(s, &s->system.nodes, s->data, err) ||
        !system_solve(&s->system, 2, memcpy(s->masses, s->data, size * sizeof(double)), err))
        return false;
    if (s->problem.floating)
        float_masses(s);
    return true;
}

static bool solve_once(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    size_t checks = s->mesh.checks;
    s->oversized = p->most_unknowns && s->mesh.unknowns > p->most_unknowns;
    if (s->oversized)
        return FAIL(err, "the system is too large");
    system_clear(&s->system);
    if (!p->most_unknowns) /* a cluster's inside is small, and is solved under a lock */
        parallel_claim(system_bytes(s->mesh.unknowns));
    if (!system_begin(&s->system, &s->mesh, (Kernel){p->request.radius, p->ceiling}, p->threads,
                      err) ||
        !solve_masses(s, err))
        return false;
    double *data = TAKE(&s->system.arena, double, 2 * checks, err);
    s->residuals = TAKE(&s->system.arena, double, 2 * checks, err);
    if (!data || !s->residuals || !p->data(s, &s->system.checks, data, err) ||
        !system_evaluate(&s->system, &s->system.checks, 2, s->masses, s->residuals, err))
        return false;
    for (size_t i = 0; i < checks; i++) {
        s->residuals[i] = data[i] - s->constant - s->residuals[i];
        s->residuals[checks + i] =
            data[checks + i] * (p->floating ? s->robin : 1) - s->residuals[checks + i];
    }
    solution_estimate(s, data);
    return isfinite(s->error) || FAIL(err, "the solve broke down: its error is not a number");
}

/* The error to which the worst elements must come down, for the total to be well within tol. */
static double allowance(const Solution *s) {
    double tol = s->problem.tol, goal = greater(tol - s->fixed_error, tol / 10) / 2, allowed = goal;
    for (int step = 0; !s->problem.pointwise && step < 40; step++, allowed /= 1.5) {
        double total = 0;
        for (size_t k = 0; k < s->mesh.elements.n; k++)
            total += lesser(s->mesh.elements.at[k].error, allowed);
        if (total <= goal)
            break;
    }
    return allowed;
}

static bool lay(Solution *s, Error *err) {
    mesh_clear(&s->mesh);
    scene_clear(&s->scene);
    s->mesh =
        (Mesh){&s->scene, &s->problem.request, s->problem.tol, .pointwise = s->problem.pointwise};
    bool ok = scene_build(&s->scene, &s->problem.request, err) &&
              (!s->problem.survey || s->problem.survey(s, err)) && mesh_lay(&s->mesh, err);
    s->oversized = s->scene.frontier.overflowed;
    return ok;
}

/* The last pass that made clear progress. */
typedef struct Mark {
    double error;
    size_t unknowns;
    int pass;
} Mark;

/* Refinement that meets rounding, or geometry finer than the doubles, only grows the system. */
static bool is_stuck(const Solution *s, int pass, Mark *mark) {
    if (s->error < mark->error / 4)
        *mark = (Mark){s->error, s->mesh.unknowns, pass};
    return (s->fixed_error > s->problem.tol && s->error < 2 * s->fixed_error) ||
           pass >= MOST_PASSES || pass >= mark->pass + MOST_IDLE_PASSES ||
           (pass > mark->pass + 1 &&
            s->mesh.unknowns > 2 * mark->unknowns + (s->error > 1e-3 ? 3000 : 500));
}

bool solution_solve(Solution *s, Error *err) {
    double tol = s->problem.tol;
    Mark mark = {INFINITY, 0, 0};
    bool changed = true, ok = lay(s, err);
    for (int pass = 1; ok && changed; pass++) {
        if (!solve_once(s, err))
            return false;
        if (s->error <= tol)
            return true;
        if (s->dust_error > tol / 3 && (s->dust_error > s->error / 1000 || pass > 3) &&
            pass < MOST_PASSES) {
            /* What dust is worth falls at least as fast as its size. */
            s->problem.request.dust *= clamp(pow(tol / 10 / s->dust_error, 0.8), 1e-6, 0.3);
            ok = lay(s, err);
        } else if (is_stuck(s, pass, &mark)) {
            return true;
        } else {
            ok = mesh_refine(&s->mesh, allowance(s), &changed, err);
        }
    }
    return ok;
}

void solution_clear(Solution *solution) {
    system_clear(&solution->system);
    mesh_clear(&solution->mesh);
    scene_clear(&solution->scene);
    *solution = (Solution){0};
}
