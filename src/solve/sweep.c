/* Solving rows side by side. The ranks take them in turn, since neighbours cost much the same, and
 * report each to the leader as it is done. The leader's verdict ends the batch. */
#include "solve/sweep.h"

#include "base/ranks.h"
#include "numerics/parallel.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct Outcome {
    bool failed;
    Error cause;
} Outcome;

/* What a rank sends to the leader: each solved row, and last the outcome of its share. */
typedef struct Report {
    bool last;
    size_t index;
    Row row;
    Outcome outcome;
} Report;
_Static_assert(sizeof(Report) <= MAX_MESSAGE, "a report must fit in a message");

typedef struct Batch {
    Sweep *sweep;
    ARRAY(size_t) share; /* the rows of this rank */
    size_t done;
    int working; /* the ranks whose last report the leader awaits */
    Outcome verdict;
    pthread_mutex_t lock;
} Batch;

int row_order(const void *a, const void *b) {
    const Row *p = a, *q = b;
    return (p->r > q->r) - (p->r < q->r);
}

static bool solve_row(const Sweep *sweep, double r, Row *row, Error *err) {
    Estimate g, h = {.converged = true};
    Error cause;
    if (!solver_g_in_sweep(sweep->solver, r, &g, &cause) ||
        (sweep->with_h && !solver_h(sweep->solver, r, &h, &cause)))
        return FAIL(err, "at r = %.15g: %s", r, cause.message);
    *row = (Row){r, g.value, h.value, greater(g.error, h.error), .solved = true};
    row->converged = g.converged && h.converged;
    row->unknowns = g.unknowns > h.unknowns ? g.unknowns : h.unknowns;
    return true;
}

/* The first failure is the verdict, and goes out at once so that the other ranks stop. */
static void take_report(Batch *batch, Report *report) {
    Sweep *sweep = batch->sweep;
    batch->working -= report->last;
    if (!report->last) {
        sweep->rows.at[report->index] = report->row;
        report->outcome.failed = !sweep->keep(sweep->context, &report->row, ++batch->done,
                                              sweep->rows.n, &report->outcome.cause);
    }
    if (batch->verdict.failed || (!report->outcome.failed && batch->working > 0))
        return;
    batch->verdict = report->outcome;
    if (ranks.count > 1)
        ranks.broadcast(&batch->verdict, sizeof batch->verdict);
}

/* Gives a report to the leader, which also takes those of the other ranks that have arrived.
 * Returns false once the batch has failed. */
static bool hand_in(Batch *batch, Report report) {
    if (!ranks_leader()) {
        ranks.send(&report, sizeof report);
        return !ranks.broadcast_done(false);
    }
    bool wait = report.last;
    do
        take_report(batch, &report);
    while (ranks.count > 1 && batch->working > 0 && ranks.receive(&report, sizeof report, wait));
    return !batch->verdict.failed;
}

static bool run_row(void *context, size_t k, Error *err) {
    Batch *batch = context;
    Report report = {.index = batch->share.at[k]};
    if (!solve_row(batch->sweep, batch->sweep->rows.at[report.index].r, &report.row, err))
        return false;
    pthread_mutex_lock(&batch->lock);
    bool ok = hand_in(batch, report);
    pthread_mutex_unlock(&batch->lock);
    return ok || FAIL(err, "stopped");
}

/* Picks the unsolved rows that fall to this rank. The last rows come first: they tend to cost most,
 * so the threads finish together. */
static bool deal(Batch *batch, size_t first, Error *err) {
    Sweep *sweep = batch->sweep;
    size_t unsolved = 0;
    for (size_t k = sweep->rows.n; k-- > first;)
        if (!sweep->rows.at[k].solved && (int)(unsolved++ % ranks.count) == ranks.rank &&
            !PUSH(&batch->share, err, k))
            return false;
    batch->done = sweep->rows.n - unsolved;
    sweep->recalled += batch->done - first;
    return true;
}

static bool run_batch(Batch *batch, size_t first, Error *err) {
    Report last = {.last = true};
    if (!ranks_leader())
        ranks.broadcast(&batch->verdict, sizeof batch->verdict);
    last.outcome.failed = !deal(batch, first, &last.outcome.cause) ||
                          !parallel_for((int)batch->sweep->solver->options.threads, batch->share.n,
                                        run_row, batch, &last.outcome.cause);
    hand_in(batch, last);
    if (ranks.count > 1)
        ranks.broadcast_done(true);
    free(batch->share.at);
    *err = batch->verdict.cause;
    return !batch->verdict.failed;
}

bool sweep_rows(Sweep *sweep, size_t first, Error *err) {
    Batch batch = {sweep, .working = ranks.count, .lock = PTHREAD_MUTEX_INITIALIZER};
    size_t count = sweep->rows.n - first;
    if (!ranks_agree("the radii of a sweep", count, true, err))
        return false;
    if (count == 0)
        return true;
    Row *rows = sweep->rows.at + first;
    for (size_t k = 0; ranks_leader() && k < count; k++)
        sweep->recall(sweep->context, &rows[k]);
    ranks_share(rows, count * sizeof *rows);
    if (!run_batch(&batch, first, err))
        return false;
    ranks_share(rows, count * sizeof *rows);
    return true;
}
