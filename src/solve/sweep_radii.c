/* Choosing the radii of a sweep, so that straight lines between its rows draw the curves right. The
 * first radii are equal steps, and the places where the curves may have a kink or a jump. Then each
 * interval is halved for as long as its middle lies too far from its chord. */
#include "solve/sweep.h"

#include <stdlib.h>

/* The number of equal steps; and limits on the kinks and the rows, past which a picture of the
 * usual width shows nothing more. */
enum { FIRST_STEPS = 24, MOST_KINKS = 150, MOST_ROWS = 3000 };

/* The search for kinks halves its resolution at most this often, which exhausts a double. */
enum { MOST_HALVINGS = 60 };

/* About the width of a picture in pixels. Kinks that are closer than one pixel pass like one. */
static const double PIXELS = 500;

/* The error allowed to a chord, as a share of the curve's whole rise: less than a pixel. */
static const double CHORD_ERROR = 1e-3;

/* The least step, as a share of the range of radii. Where a curve starts like a square root, its
 * rise over this step is about CHORD_ERROR. */
static const double LEAST_STEP = 1e-6;

/* The middle of an S-shaped curve lies on its chord. So an interval that rises by more than this
 * many times the error allowed is halved wherever its middle lies. */
static const double TRUSTED_RISE = 25;

/* How far before a jump its lower side is taken, as a share of the radius. That is too little to be
 * seen, and far more than rounding. */
static const double BEFORE_JUMP = 1e-9;

/* A rise across that step counts as a jump if it is more than a slope of 100 would give. */
static const double LEAST_JUMP = 100 * BEFORE_JUMP;

/* A radius that was computed from the geometry is right to a few roundings, so any radius within
 * this factor below it counts as the same. */
static const double SAME_RADIUS = 1 + 4 * DBL_EPSILON;

/* Sorts the rows by their radii, and drops repeats. */
static void sort_rows(Sweep *sweep) {
    size_t kept = 0;
    qsort(sweep->rows.at, sweep->rows.n, sizeof(Row), row_order);
    for (size_t k = 0; k < sweep->rows.n; k++)
        if (kept == 0 || sweep->rows.at[k].r > sweep->rows.at[kept - 1].r)
            sweep->rows.at[kept++] = sweep->rows.at[k];
    sweep->rows.n = kept;
}

/* Finds the kinks at ever finer resolution, until there are too many or a picture could show no
 * more. Going from coarse to fine means that no pass costs much more than the one before it. */
static bool find_kinks(const Domain *domain, double from, double to, Radii *kinks, Radii *jumps,
                       Error *err) {
    double finest = greater(lesser(to - from, domain->distance), BEFORE_JUMP * to) / PIXELS;
    Radii closer = {0};
    bool ok = true;
    for (int pass = 0; ok && pass < MOST_HALVINGS && ldexp(to, -pass) >= finest; pass++) {
        closer.n = jumps->n = 0;
        ok = domain_kinks(domain, from, to, ldexp(to, -pass), &closer, jumps, err);
        if (closer.n > MOST_KINKS)
            break;
        Radii spare = *kinks;
        *kinks = closer;
        closer = spare;
    }
    free(closer.at);
    return ok;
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

/* The interval between two rows, which are given by their indices. */
typedef struct Interval {
    size_t low, high;
} Interval;
typedef ARRAY(Interval) Intervals;

static double rise(const Row *a, const Row *b) {
    return greater(b->g - a->g, b->h - a->h);
}

/* Whether the middle lies too far from the chord, by more than the errors of the rows can explain.
 */
static bool chord_misses(const Row *a, const Row *middle, const Row *b, double allowed) {
    double miss = greater(fabs(middle->g - (a->g + b->g) / 2), fabs(middle->h - (a->h + b->h) / 2));
    return greater(miss, rise(a, b) / TRUSTED_RISE) > allowed + 2 * middle->error;
}

/* Solves the middles of the open intervals; the halves of those that bend stay open. */
static bool halve(Sweep *sweep, Intervals *open, double allowed, double least_step, Error *err) {
    size_t first = sweep->rows.n, count = 0;
    for (size_t k = 0; k < open->n; k++) {
        Row low = sweep->rows.at[open->at[k].low], high = sweep->rows.at[open->at[k].high];
        /* Both curves are monotonic, so one that hardly rises cannot bend. */
        if (high.r - low.r <= least_step || rise(&low, &high) <= allowed)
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
    double allowed = CHORD_ERROR * rise(sweep->rows.at, sweep->rows.at + sweep->rows.n - 1);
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

/* How many of the sorted radii are at most r, to rounding. */
static size_t count_within(const Radii *radii, double r) {
    size_t low = 0, high = radii->n;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (radii->at[middle] <= r * SAME_RADIUS)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Boundary on the circle makes no jump if it is hidden from the base. */
static bool jumps_between(const Row *a, const Row *b, const Radii *jumps) {
    return count_within(jumps, a->r) != count_within(jumps, b->r) &&
           fabs(b->g - a->g) > a->error + b->error + LEAST_JUMP;
}

/* Orders pointers to rows by their radii, and equal radii by their place in the sweep. */
static int pointer_order(const void *a, const void *b) {
    const Row *p = *(Row *const *)a, *q = *(Row *const *)b;
    return p->r != q->r ? row_order(p, q) : (p > q) - (p < q);
}

bool sweep_mark_jumps(Sweep *sweep, Error *err) {
    size_t count = sweep->rows.n;
    Row **sorted = NEW(Row *, count, err);
    if (!sorted)
        return false;
    for (size_t k = 0; k < count; k++)
        sorted[k] = &sweep->rows.at[k];
    qsort(sorted, count, sizeof(Row *), pointer_order);
    Radii kinks = {0}, jumps = {0};
    bool ok = count < 2 || find_kinks(sweep->solver->domain, sorted[0]->r,
                                      sorted[count - 1]->r * SAME_RADIUS, &kinks, &jumps, err);
    for (size_t k = 1; ok && k < count; k++)
        sorted[k]->jump = jumps_between(sorted[k - 1], sorted[k], &jumps);
    free(kinks.at);
    free(jumps.at);
    free(sorted);
    return ok;
}
