#include "numerics/gmres.h"

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/number.h"

#include <cblas.h>
#include <limits.h>
#include <stdlib.h>

enum { DEFAULT_RESTART = 100, DEFAULT_MAX_STEPS = 500 };

/* One right-hand side. After k steps of a cycle, A M V_k = V_{k+1} H, and Givens rotations have
 * turned H into the triangle R and |r| e_1 into g, so that the least residual is |g_k|. */
typedef struct Column {
    const double *b;
    double *x;
    GmresResult *result;
    double b_norm;
    bool finished, stepping;
    int k, room;
    double *basis; /* V, with room for `room` vectors */
    double *triangle, *g;
    Complex *rotations;
} Column;

typedef struct Solver {
    Gmres gmres;
    int n, count;
    Column *columns;
    double *in, *between, *out, *projection;
} Solver;

static double *nth(const Solver *s, double *matrix, int k) {
    return matrix + (size_t)k * s->n;
}

static double *triangle_column(const Column *c, int k) {
    return c->triangle + (size_t)k * (k + 1) / 2;
}

static bool finite_norm(int n, const double *v, double *norm, Error *err) {
    *norm = cblas_dnrm2(n, v, 1);
    return isfinite(*norm) || FAIL(err, "GMRES met a value that is not finite");
}

/* Makes v / norm basis vector number k. The basis grows on demand, as most solves end early. */
static bool basis_append(const Solver *s, Column *c, const double *v, double norm, Error *err) {
    if (c->k == c->room) {
        int room = (int)lesser(1.5 * c->room + 8, s->gmres.restart);
        size_t bytes = sizeof(double) * s->n * room;
        if (!memory_admit((double)bytes * s->count, "the Krylov basis of GMRES", err))
            return false;
        double *moved = realloc(c->basis, bytes);
        if (!moved)
            return FAIL(err, "not enough memory for the Krylov basis of GMRES");
        c->basis = moved;
        c->room = room;
    }
    double *to = nth(s, c->basis, c->k);
    for (int i = 0; i < s->n; i++)
        to[i] = v[i] / norm;
    return true;
}

/* Classical Gram-Schmidt, twice: h = V^T w, w -= V h. */
static void orthogonalise(const Solver *s, const Column *c, double *w, double *h) {
    int n = s->n, size = c->k + 1;
    for (int pass = 0; pass < 2; pass++) {
        double *part = pass ? s->projection : h;
        cblas_dgemv(CblasColMajor, CblasTrans, n, size, 1, c->basis, n, w, 1, 0, part, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, size, -1, c->basis, n, part, 1, 1, w, 1);
    }
    cblas_daxpy(size, 1, s->projection, 1, h, 1);
}

static void rotate(Complex rotation, double pair[2]) {
    Complex turned = conj(rotation) * CMPLX(pair[0], pair[1]);
    pair[0] = creal(turned);
    pair[1] = cimag(turned);
}

/* One step of Arnoldi's process, given w = A M v_k. */
static bool column_step(const Solver *s, Column *c, double *w, Error *err) {
    int k = c->k;
    double *h = triangle_column(c, k), below;
    orthogonalise(s, c, w, h);
    if (!finite_norm(s->n, w, &below, err))
        return false;
    c->result->steps++;
    for (int j = 0; j < k; j++)
        rotate(c->rotations[j], h + j);
    double diagonal = hypot(h[k], below), noise = DBL_EPSILON * cblas_dnrm2(k + 1, h, 1);
    if (diagonal <= 16 * noise) { /* A is singular on this space */
        c->stepping = false;
        return true;
    }
    c->rotations[k] = CMPLX(h[k] / diagonal, below / diagonal);
    h[k] = diagonal;
    c->g[k + 1] = 0;
    rotate(c->rotations[k], c->g + k);
    c->k++;
    /* Below this floor the estimate would fall on, but not the true residual. */
    double goal = greater(s->gmres.tol, DBL_EPSILON * c->result->residual) * c->b_norm;
    c->stepping = fabs(c->g[c->k]) > goal && below > noise && c->k < s->gmres.restart &&
                  c->result->steps < s->gmres.max_steps;
    return !c->stepping || basis_append(s, c, w, below, err);
}

/* M times the first `count` columns of s->in, or NULL. */
static double *preconditioned(const Solver *s, int count, Error *err) {
    if (!s->gmres.precondition)
        return s->in;
    return s->gmres.precondition(s->gmres.context, count, s->in, s->between, err) ? s->between
                                                                                  : NULL;
}

static bool run_cycle(const Solver *s, Error *err) {
    for (;;) {
        int active = 0;
        for (Column *c = s->columns; c < s->columns + s->count; c++)
            if (c->stepping)
                cblas_dcopy(s->n, nth(s, c->basis, c->k), 1, nth(s, s->in, active++), 1);
        if (!active)
            return true;
        const double *in = preconditioned(s, active, err);
        if (!in || !s->gmres.apply(s->gmres.context, active, in, s->out, err))
            return false;
        active = 0;
        for (Column *c = s->columns; c < s->columns + s->count; c++)
            if (c->stepping &&
                !(interrupt_poll(err) && column_step(s, c, nth(s, s->out, active++), err)))
                return false;
    }
}

/* x += M V y, where R y = g. Leaves g_k alone. */
static bool update_solutions(const Solver *s, Error *err) {
    int active = 0;
    for (Column *c = s->columns; c < s->columns + s->count; c++)
        if (!c->finished && c->k) {
            cblas_dtpsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, c->k, c->triangle,
                        c->g, 1);
            cblas_dgemv(CblasColMajor, CblasNoTrans, s->n, c->k, 1, c->basis, s->n, c->g, 1, 0,
                        nth(s, s->in, active++), 1);
        }
    double *change = active ? preconditioned(s, active, err) : s->in;
    if (!change)
        return false;
    active = 0;
    for (Column *c = s->columns; c < s->columns + s->count; c++)
        if (!c->finished && c->k)
            cblas_daxpy(s->n, 1, nth(s, change, active++), 1, c->x, 1);
    return true;
}

/* A cycle has stagnated if it gained next to nothing, or if it gained little and far less than it
 * predicted: then the rounding of the products has been reached. */
static bool stagnated(const Column *c, double residual) {
    double before = c->result->residual, predicted = fabs(c->g[c->k]) / c->b_norm;
    return residual > 0.999 * before || (residual > 0.25 * before && residual > 2 * predicted);
}

/* Given the residual r, finishes a column or starts its next cycle. */
static bool column_restart(const Solver *s, Column *c, const double *r, Error *err) {
    double norm;
    if (!finite_norm(s->n, r, &norm, err))
        return false;
    GmresResult *result = c->result;
    double residual = norm / c->b_norm;
    result->converged = residual <= s->gmres.tol;
    c->finished = result->converged || result->steps >= s->gmres.max_steps ||
                  (result->steps && stagnated(c, residual));
    result->residual = residual;
    c->stepping = !c->finished;
    c->k = 0;
    c->g[0] = norm;
    return c->finished || basis_append(s, c, r, norm, err);
}

static bool needs_product(const Solver *s, const Column *c) {
    return !c->finished && cblas_dasum(s->n, c->x, 1) != 0;
}

static bool restart_columns(const Solver *s, Error *err) {
    int active = 0;
    for (Column *c = s->columns; c < s->columns + s->count; c++)
        if (needs_product(s, c))
            cblas_dcopy(s->n, c->x, 1, nth(s, s->in, active++), 1);
    if (active && !s->gmres.apply(s->gmres.context, active, s->in, s->out, err))
        return false;
    active = 0;
    for (Column *c = s->columns; c < s->columns + s->count; c++) {
        if (c->finished)
            continue;
        cblas_dcopy(s->n, c->b, 1, s->in, 1);
        if (needs_product(s, c))
            cblas_daxpy(s->n, -1, nth(s, s->out, active++), 1, s->in, 1);
        if (!column_restart(s, c, s->in, err))
            return false;
    }
    return true;
}

static bool iterate(const Solver *s, Error *err) {
    while (interrupt_poll(err) && restart_columns(s, err)) {
        bool finished = true;
        for (int j = 0; j < s->count; j++)
            finished &= s->columns[j].finished;
        if (finished)
            return true;
        if (!run_cycle(s, err) || !update_solutions(s, err))
            break;
    }
    return false;
}

static bool column_prepare(const Solver *s, Column *c, Arena *arena, Error *err) {
    size_t size = s->gmres.restart + 1;
    if (!finite_norm(s->n, c->b, &c->b_norm, err))
        return false;
    c->finished = c->b_norm == 0;
    *c->result = (GmresResult){.converged = c->finished};
    for (int i = 0; c->finished && i < s->n; i++)
        c->x[i] = 0;
    return (c->triangle = TAKE(arena, double, (size + 1) * size / 2, err)) &&
           (c->g = TAKE(arena, double, size, err)) &&
           (c->rotations = TAKE(arena, Complex, size, err));
}

static bool take_workspace(Solver *s, Arena *arena, Error *err) {
    size_t size = (size_t)s->n * s->count;
    return memory_admit(3.0 * sizeof(double) * size, "the system given to GMRES", err) &&
           (s->in = TAKE(arena, double, size + 1, err)) &&
           (s->between = TAKE(arena, double, size + 1, err)) &&
           (s->out = TAKE(arena, double, size + 1, err)) &&
           (s->projection = TAKE(arena, double, s->gmres.restart + 1, err));
}

bool gmres_solve(const Gmres *gmres, int columns, const double *b, double *x, GmresResult *results,
                 Error *err) {
    if (gmres->n > INT_MAX)
        return FAIL(err, "GMRES cannot take %zu unknowns", gmres->n);
    if (!(gmres->tol >= 0))
        return FAIL(err, "the tolerance of GMRES must not be %g", gmres->tol);
    Solver s = {.gmres = *gmres, .n = (int)gmres->n, .count = columns};
    s.gmres.max_steps = gmres->max_steps > 0 ? gmres->max_steps : DEFAULT_MAX_STEPS;
    s.gmres.restart = (int)lesser(gmres->restart > 0 ? gmres->restart : DEFAULT_RESTART,
                                  lesser(s.gmres.max_steps, s.n));
    Arena arena = {0};
    bool ok = (s.columns = NEW(Column, columns, err)) && take_workspace(&s, &arena, err);
    for (int j = 0; ok && j < columns; j++) {
        s.columns[j] = (Column){.b = b + j * gmres->n, .x = nth(&s, x, j), .result = results + j};
        ok = column_prepare(&s, s.columns + j, &arena, err);
    }
    ok = ok && iterate(&s, err);
    for (int j = 0; s.columns && j < columns; j++)
        free(s.columns[j].basis);
    free(s.columns);
    arena_clear(&arena);
    return ok;
}
