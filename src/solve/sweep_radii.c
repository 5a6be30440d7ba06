/* Choosing the radii of a sweep. */
#include "solve/sweep.h"

#include <stdlib.h>

enum { FIRST_STEPS = 24, MOST_KINKS = 300, MOST_ROWS = 3000 };

/* As shares of the picture's height and width: the error allowed to a chord, and the least step. */
static const double CHORD_ERROR = 5e-4, LEAST_STEP = 1e-6;

/* How far before a jump its lower side is taken, as a share of the radius. */
static const double BEFORE_JUMP = 1e-9;

static int by_radius(const void *a, const void *b) {
    const Row *p = a, *q = b;
    return (p->r > q->r) - (p->r < q->r);
}

static void sort_rows(Sweep *sweep) {
    size_t kept = 0;
    qsort(sweep->rows.at, sweep->rows.n, sizeof(Row), by_radius);
    for (size_t k = 0; k < sweep->rows.n; k++)
        if (kept == 0 || sweep->rows.at[k].r > sweep->rows.at[kept - 1].r)
            sweep->rows.at[kept++] = sweep->rows.at[k];
    sweep->rows.n = kept;
}

/* Looks at the boundary ever more coarsely until it has few enough kinks. */
static bool find_kinks(const Domain *domain, double from, double to, Radii *kinks, Radii *jumps,
                       Error *err) {
    for (int coarseness = 0;; coarseness++) {
        kinks->n = jumps->n = 0;
        if (!domain_kinks(domain, from, to, ldexp((to - from) / 500, coarseness), kinks, jumps,
                          err))
            return false;
        if (kinks->n <= MOST_KINKS || coarseness > 60)
            return true;
    }
}

static bool add_radius(Sweep *sweep, double r, Error *err) {
    return PUSH(&sweep->rows, err, (Row){.r = r});
}

static bool add_first_radii(Sweep *sweep, double from, double to, Error *err) {
    Radii kinks = {0}, jumps = {0};
    bool ok = find_kinks(sweep->solver->domain, from, to, &kinks, &jumps, err) &&
              add_radius(sweep, to, err);
    for (int k = 0; ok && k < FIRST_STEPS; k++)
        ok = add_radius(sweep, from + (to - from) * k / FIRST_STEPS, err);
    for (size_t k = 0; ok && k < kinks.n; k++)
        ok = add_radius(sweep, kinks.at[k], err);
    for (size_t k = 0; ok && k < jumps.n; k++)
        ok = add_radius(sweep, jumps.at[k], err) &&
             add_radius(sweep, greater(from, jumps.at[k] * (1 - BEFORE_JUMP)), err);
    free(kinks.at);
    free(jumps.at);
    return ok;
}

/* The interval between two rows, and its middle once that is solved. */
typedef struct Interval {
    size_t low, high;
} Interval;
typedef ARRAY(Interval) Intervals;

static bool chord_misses(const Row *a, const Row *middle, const Row *b, double allowed) {
    double miss = greater(fabs(middle->g - (a->g + b->g) / 2), fabs(middle->h - (a->h + b->h) / 2));
    return miss > allowed + 2 * middle->error;
}

/* Solves the middles of the open intervals; the halves of those that bend stay open. */
static bool halve(Sweep *sweep, Intervals *open, double allowed, double least_step, Error *err) {
    size_t first = sweep->rows.n, count = 0;
    for (size_t k = 0; k < open->n; k++) {
        Row low = sweep->rows.at[open->at[k].low], high = sweep->rows.at[open->at[k].high];
        /* Both curves are monotonic, so one that hardly rises cannot bend. */
        if (high.r - low.r <= least_step || greater(high.g - low.g, high.h - low.h) <= allowed)
            continue;
        open->at[count++] = open->at[k];
        if (!add_radius(sweep, (low.r + high.r) / 2, err))
            return false;
    }
    Intervals next = {0};
    bool ok = sweep_rows(sweep, first, err);
    for (size_t k = 0; ok && k < count; k++) {
        Interval i = open->at[k];
        if (chord_misses(&sweep->rows.at[i.low], &sweep->rows.at[first + k],
                         &sweep->rows.at[i.high], allowed))
            ok = PUSH(&next, err, (Interval){i.low, first + k}) &&
                 PUSH(&next, err, (Interval){first + k, i.high});
    }
    free(open->at);
    *open = next;
    return ok;
}

bool sweep_adaptively(Sweep *sweep, double from, double to, Error *err) {
    if (!add_first_radii(sweep, from, to, err))
        return false;
    sort_rows(sweep);
    if (!sweep_rows(sweep, 0, err))
        return false;
    const Row *low = sweep->rows.at, *high = low + sweep->rows.n - 1;
    double allowed = CHORD_ERROR * greater(high->g - low->g, high->h - low->h);
    double least_step = greater(LEAST_STEP * (to - from), 2 * BEFORE_JUMP * to);
    Intervals open = {0};
    bool ok = true;
    for (size_t k = 1; ok && k < sweep->rows.n; k++)
        ok = PUSH(&open, err, (Interval){k - 1, k});
    while (ok && open.n > 0 && sweep->rows.n + open.n <= MOST_ROWS)
        ok = halve(sweep, &open, allowed, least_step, err);
    free(open.at);
    sort_rows(sweep);
    return ok;
}

bool sweep_mark_jumps(Sweep *sweep, Error *err) {
    Row *rows = sweep->rows.at;
    size_t count = sweep->rows.n;
    if (count < 2 || rows[0].r >= rows[count - 1].r)
        return true;
    Radii kinks = {0}, jumps = {0};
    bool ok = find_kinks(sweep->solver->domain, rows[0].r, rows[count - 1].r, &kinks, &jumps, err);
    for (size_t k = 1, next = 0; ok && k < count; k++)
        for (; next < jumps.n && jumps.at[next] <= rows[k].r * (1 + 4 * DBL_EPSILON); next++)
            rows[k].jump = rows[k - 1].r < jumps.at[next] && rows[k - 1].g < rows[k].g;
    free(kinks.at);
    free(jumps.at);
    return ok;
}
