#include "solve/sweep.h"

#include "numerics/parallel.h"

#include <pthread.h>
#include <stdio.h>

typedef struct Batch {
    Sweep *sweep;
    size_t done;
    pthread_mutex_t lock;
} Batch;

static bool solve_row(const Sweep *sweep, Row *row, Error *err) {
    Estimate g, h = {.converged = true};
    Error cause;
    if (!solver_g(sweep->solver, row->r, &g, &cause) ||
        (sweep->with_h && !solver_h(sweep->solver, row->r, &h, &cause)))
        return FAIL(err, "at r = %.15g: %s", row->r, cause.message);
    *row = (Row){row->r,
                 g.value,
                 h.value,
                 greater(g.error, h.error),
                 g.converged && h.converged,
                 false,
                 g.unknowns > h.unknowns ? g.unknowns : h.unknowns};
    return true;
}

/* The last rows come first: they tend to cost most, so the threads finish together. */
static bool run_row(void *context, size_t index, Error *err) {
    Batch *batch = context;
    Sweep *sweep = batch->sweep;
    if (!solve_row(sweep, &sweep->rows.at[sweep->rows.n - 1 - index], err))
        return false;
    pthread_mutex_lock(&batch->lock);
    batch->done++;
    if (sweep->progress)
        sweep->progress(sweep->context, batch->done, sweep->rows.n);
    pthread_mutex_unlock(&batch->lock);
    return true;
}

bool sweep_rows(Sweep *sweep, size_t first, Error *err) {
    Batch batch = {sweep, first, PTHREAD_MUTEX_INITIALIZER};
    return parallel_for((int)sweep->solver->options.threads, sweep->rows.n - first, run_row, &batch,
                        err);
}
