/* Applying a plan: moments go up the source tree, and local series down the target tree. */
#include "numerics/fmm/kernels.h"

#include "numerics/parallel.h"

#include <string.h>

enum { FETCH_AHEAD = 32 };

typedef struct Pass {
    FmmBatch batch;
    const FmmSeriesKernels *series;
    FmmDirect *direct;
    const double *in; /* the caller's arrays, from the first column of the batch */
    double *out;
    size_t size;           /* of the series of one box, over all columns */
    double *moments;       /* of each source box */
    double *branch_locals; /* what each target branch inherits from the trunk */
} Pass;

static double *moments_of(const Pass *pass, const FmmBox *box) {
    return pass->moments + box->id * pass->size;
}

/* Where the caller keeps plane p of a point. */
static size_t caller_place(const FmmBatch *batch, const FmmTree *tree, size_t point, int p) {
    size_t k = tree->index[point];
    return batch->logarithm ? p * tree->count + k : 2 * (p / 2 * tree->count + k) + p % 2;
}

/* The caller's order may be unrelated to the tree's, and then each point would miss the cache. */
static inline __attribute__((always_inline)) void
prefetch(const FmmBatch *batch, const FmmTree *tree, size_t point, const double *values) {
    for (int p = 0; p < batch->planes; p += batch->logarithm ? 1 : 2)
        __builtin_prefetch(values + caller_place(batch, tree, point, p));
}

static bool gather_charges(const Pass *pass, const FmmBox *box, Error *err) {
    const FmmBatch batch = pass->batch;
    bool finite = true;
    for (size_t j = box->first, end = j + box->count; j < end; j++) {
        if (j + FETCH_AHEAD < end)
            prefetch(&batch, batch.fmm->sources, j + FETCH_AHEAD, pass->in);
        for (int p = 0; p < batch.planes; p++) {
            double q = pass->in[caller_place(&batch, batch.fmm->sources, j, p)];
            batch.charges[j * batch.planes + p] = q;
            finite &= isfinite(q) != 0;
        }
    }
    return finite || FAIL(err, "a charge of a multipole sum is not finite");
}

/* A child's scaled offset t is its parent's delta + rho t. So, by the binomial theorem,
 *   parent's a_l += delta^l sum_k binomial(l, k) (rho / delta)^k a_k,
 *   child's b_l = (rho / delta)^l sum_k binomial(k, l) delta^k b_k.
 * The child lies in one half of its parent, which keeps |delta| above 1/3. */
static FmmShift family_shift(const Fmm *fmm, const FmmBox *parent, const FmmBox *child, bool up) {
    Complex offset = fmm_box_offset(child, parent), delta = offset / parent->radius;
    Complex quotient = child->radius / norm2(offset) * conj(offset);
    return up ? (FmmShift){fmm->upward, quotient, delta, 1, fmm->terms, fmm->terms}
              : (FmmShift){fmm->downward, delta, quotient, 1, fmm->terms, fmm->terms};
}

static void ascend(const Pass *pass, const FmmBox *box, bool in_trunk) {
    if (in_trunk && box->branch >= 0)
        return;
    double *moments = memset(moments_of(pass, box), 0, sizeof(double) * pass->size);
    if (!box->children) {
        pass->series->points_to_moments(&pass->batch, box, moments);
        return;
    }
    for (const FmmBox *child = box->children; child < box->children + 2; child++) {
        ascend(pass, child, in_trunk);
        FmmShift shift = family_shift(pass->batch.fmm, box, child, true);
        pass->series->shift(&pass->batch, &shift, moments_of(pass, child), moments);
    }
}

static bool ascend_branch(void *context, size_t index, Error *err) {
    const Pass *pass = context;
    const FmmBox *root = pass->batch.fmm->sources->branches.at[index].root;
    if (!gather_charges(pass, root, err))
        return false;
    if (pass->size)
        ascend(pass, root, false);
    return true;
}

/* With d from the source's centre to the target's, and offsets s and t from those centres,
 *   1 / (d + t - s) = (1 / d) sum binomial(k + l, k) (s / d)^k (-t / d)^l,
 *   log(d + t - s) = log d - sum binomial(k + l, k) (s / d)^k (-t / d)^l / (k + l). */
static void moments_to_local(const Pass *pass, FmmLink link, const FmmBox *target, double *local) {
    const Fmm *fmm = pass->batch.fmm;
    const FmmBox *source = fmm->sources->boxes[link.source];
    const double *moments = moments_of(pass, source);
    bool logarithm = pass->batch.logarithm;
    Complex d = fmm_box_offset(target, source), inverse = conj(d) / norm2(d);
    FmmShift shift = {.matrix = logarithm ? fmm->logarithm : fmm->cauchy,
                      .alpha = source->radius * inverse,
                      .beta = -target->radius * inverse,
                      .factor = logarithm ? 1 : inverse,
                      .in_terms = link.moment_terms,
                      .out_terms = link.local_terms};
    if (logarithm) {
        double log_distance = log(norm2(d)) / 2;
        for (size_t k = 0; k < pass->size; k += 2 * fmm->terms)
            local[k] += moments[k] * log_distance;
    }
    pass->series->shift(&pass->batch, &shift, moments, local);
}

static void sum_run(const Pass *pass, const FmmBox *leaf, const double *local, FmmRun *run) {
    const FmmBatch batch = pass->batch;
    for (size_t i = 0; i < run->count; i++)
        prefetch(&batch, batch.fmm->targets, run->first + i, pass->out);
    memset(run->sums, 0, sizeof run->sums[0] * batch.planes);
    if (pass->size)
        pass->series->local_to_points(&batch, leaf, local, run);
    for (size_t k = 0; k < leaf->link_count; k++) {
        FmmLink link = leaf->links[k];
        const FmmBox *source = batch.fmm->sources->boxes[link.source];
        if (link.route == FMM_POINTS_TO_POINTS)
            pass->direct(&batch, source, run);
        else if (link.route == FMM_MOMENTS_TO_POINTS)
            pass->series->moments_to_points(&batch, source, moments_of(pass, source),
                                            link.moment_terms, run);
    }
    for (size_t i = 0; i < run->count; i++)
        for (int p = 0; p < batch.planes; p++)
            pass->out[caller_place(&batch, batch.fmm->targets, run->first + i, p)] =
                run->sums[p][i];
}

/* `local` holds what the box inherits, and is followed by room for a series at each level below.
 * `run` is workspace, or NULL in the trunk. */
static void descend(const Pass *pass, const FmmBox *box, double *local, FmmRun *run) {
    const Fmm *fmm = pass->batch.fmm;
    if (!run && box->branch >= 0) {
        memcpy(pass->branch_locals + box->branch * pass->size, local, sizeof *local * pass->size);
        return;
    }
    for (size_t k = 0; k < box->link_count; k++) {
        FmmLink link = box->links[k];
        if (link.route == FMM_MOMENTS_TO_LOCAL)
            moments_to_local(pass, link, box, local);
        else if (link.route == FMM_POINTS_TO_LOCAL)
            pass->series->points_to_local(&pass->batch, fmm->sources->boxes[link.source], box,
                                          link.local_terms, local);
    }
    for (int k = 0; box->children && k < 2; k++) {
        double *below = memset(local + pass->size, 0, sizeof *local * pass->size);
        FmmShift shift = family_shift(fmm, box, box->children + k, false);
        pass->series->shift(&pass->batch, &shift, local, below);
        descend(pass, box->children + k, below, run);
    }
    for (size_t done = 0; run && !box->children && done < box->count; done += FMM_RUN) {
        run->first = box->first + done;
        run->count = box->count - done < FMM_RUN ? box->count - done : FMM_RUN;
        sum_run(pass, box, local, run);
    }
}

static double *take_series(const Pass *pass, size_t count, Arena *arena, Error *err) {
    return TAKE(arena, double, (count * pass->size) + 1, err);
}

static bool descend_branch(void *context, size_t index, Error *err) {
    const Pass *pass = context;
    const FmmTree *tree = pass->batch.fmm->targets;
    _Alignas(64) FmmRun run;
    Arena arena = {0};
    double *locals = take_series(pass, tree->height, &arena, err);
    if (!locals)
        return false;
    memcpy(locals, pass->branch_locals + index * pass->size, sizeof *locals * pass->size);
    descend(pass, tree->branches.at[index].root, locals, &run);
    arena_clear(&arena);
    return true;
}

static bool run_pass(Pass *pass, Arena *arena, int threads, Error *err) {
    const FmmTree *sources = pass->batch.fmm->sources, *targets = pass->batch.fmm->targets;
    size_t charges = sources->count * pass->batch.planes;
    double *locals, doubles = (double)charges + (double)sources->box_count * (double)pass->size;
    if (!memory_admit(sizeof(double) * doubles, "the multipole sum", err) ||
        !(pass->batch.charges = TAKE(arena, double, charges, err)) ||
        !(pass->moments = take_series(pass, sources->box_count, arena, err)) ||
        !(pass->branch_locals = take_series(pass, targets->branches.n, arena, err)) ||
        !(locals = take_series(pass, targets->height, arena, err)) ||
        !parallel_for(threads, sources->branches.n, ascend_branch, pass, err))
        return false;
    ascend(pass, sources->root, true);
    descend(pass, targets->root, memset(locals, 0, sizeof *locals * pass->size), NULL);
    return parallel_for(threads, targets->branches.n, descend_branch, pass, err);
}

static bool apply(const Fmm *fmm, bool logarithm, int columns, const double *in, double *out,
                  int threads, Error *err) {
    size_t parts = logarithm ? 1 : 2, sources = fmm->sources->count, targets = fmm->targets->count;
    if (!sources || !targets) {
        for (size_t k = 0; k < parts * targets * columns; k++)
            out[k] = 0;
        return true;
    }
    bool ok = true;
    for (int first = 0; ok && first < columns; first += FMM_MAX_COLUMNS) {
        int count = columns - first < FMM_MAX_COLUMNS ? columns - first : FMM_MAX_COLUMNS;
        Pass pass = {.batch = {fmm, logarithm, count, (int)parts * count, NULL},
                     .series = ISA_PICK(fmm_series),
                     .direct = ISA_PICK(fmm_direct),
                     .in = in + parts * sources * first,
                     .out = out + parts * targets * first,
                     .size = 2 * fmm->terms * count};
        Arena arena = {0};
        ok = run_pass(&pass, &arena, threads, err);
        arena_clear(&arena);
    }
    return ok;
}

bool fmm_cauchy(const Fmm *fmm, int columns, const Complex *charges, Complex *out, int threads,
                Error *err) {
    return apply(fmm, false, columns, (const double *)charges, (double *)out, threads, err);
}

bool fmm_log(const Fmm *fmm, int columns, const double *charges, double *out, int threads,
             Error *err) {
    return apply(fmm, true, columns, charges, out, threads, err);
}
