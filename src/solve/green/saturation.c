#include "solve/green/saturation.h"

#include "solve/green/scouts.h"

#include <stdlib.h>

/* Among fewer edges than this, a solve takes less time than the search; unless the radius and the
 * boundary both reach this many times as far as first contact, as in a long channel. */
enum { MANY_EDGES = 64, LONG_WAY = 100 };

/* A step is taken for radii at least this many times its own, and only within this share of the
 * boundary's extent. Beyond either, a trial solve would cost as much as the one that it spares. */
static const double LEAST_GAIN = 1.05, EXTENT_SHARE = 0.75;

/* In shares of tol: the chance of escape that the search aims at, and the tol of a trial solve. */
static const double ESCAPE_AIM = 0.1, TRIAL_SHARE = 0.4;

/* The search ends after this many trial solves, or after one that has not cut the chance of escape
 * by this factor. */
enum { MOST_TRIALS = 4, LEAST_PROGRESS = 10 };

/* From one trial to the next, the distance beyond the onset grows by a factor between these. */
static const double LEAST_GROWTH = 1.08, MOST_GROWTH = 2;

/* What the search does next. */
typedef enum Phase { SCOUTING, TRYING, FOUND, ABANDONED } Phase;

/* The state of the search after some steps. */
typedef struct Search {
    Phase phase;
    double radius; /* of the next step, or the one that was found */
    Scouts scouts;
    int trials;
    Estimate one; /* the value 1, with the bound on its error that the last trial gave */
} Search;

void saturation_init(Saturation *saturation, const Domain *domain, double tol, TrialSolve *solve,
                     void *context) {
    *saturation = (Saturation){domain, tol, solve, .context = context};
    memo_init(&saturation->steps);
}

void saturation_clear(Saturation *saturation) {
    memo_clear(&saturation->steps, free);
}

/* How far from the base there is boundary that could screen; 0 if a half-plane is left free. */
static double screening_extent(const Domain *domain) {
    if (domain->inside)
        return domain->reach;
    Hull hull = placed_hull(&domain->roots[0]);
    if (!hull_is_bounded(&hull))
        return INFINITY;
    return hull_near(&hull, 0) > 0 ? 0 : hull_far(&hull, 0);
}

static bool is_worth_searching(const Domain *domain, double r) {
    double edges = 0;
    for (int k = 0; k < domain->root_count; k++)
        edges += domain->roots[k].node->edges;
    return edges >= MANY_EDGES || lesser(r, screening_extent(domain)) > LONG_WAY * domain->distance;
}

static bool scout(const Saturation *saturation, Search *search, Error *err) {
    if (!scouts_advance(&search->scouts, saturation->domain, err))
        return false;
    search->radius = search->scouts.radius;
    if (search->scouts.chance <= ESCAPE_AIM * saturation->tol)
        search->phase = TRYING;
    return true;
}

/* In a cloud or a channel, the logarithm of the chance of escape is about in proportion to the
 * distance beyond the onset. That gives the radius of the next trial. */
static double next_trial(const Saturation *saturation, const Search *search) {
    double onset = search->scouts.onset;
    double growth = log(ESCAPE_AIM * saturation->tol) / log(search->one.error);
    return onset + (search->radius - onset) * clamp(growth, LEAST_GROWTH, MOST_GROWTH);
}

static bool try_radius(const Saturation *saturation, Search *search, Error *err) {
    Estimate g;
    if (!saturation->solve(saturation->context, search->radius, TRIAL_SHARE * saturation->tol, &g,
                           err))
        return false;
    double bound = greater(1 - g.value, 0) + g.error, before = search->one.error;
    search->one = (Estimate){1, bound, true, g.unknowns};
    if (bound <= saturation->tol)
        search->phase = FOUND;
    else if (++search->trials < MOST_TRIALS && bound < before / LEAST_PROGRESS)
        search->radius = next_trial(saturation, search);
    else
        search->phase = ABANDONED;
    return true;
}

typedef struct Step {
    const Saturation *saturation;
    const Search *before;
} Step;

static void *take_step(void *context, Error *err) {
    const Step *step = context;
    Search *search = NEW(Search, 1, err);
    if (!search)
        return NULL;
    *search = *step->before;
    if (search->phase == SCOUTING ? scout(step->saturation, search, err)
                                  : try_radius(step->saturation, search, err))
        return search;
    free(search);
    return NULL;
}

bool saturation_find(Saturation *saturation, double r, bool *saturated, Estimate *estimate,
                     Error *err) {
    const Domain *domain = saturation->domain;
    *saturated = false;
    if (!is_worth_searching(domain, r))
        return true;
    double farthest = lesser(r / LEAST_GAIN, EXTENT_SHARE * screening_extent(domain));
    const Search start = {SCOUTING, domain->distance, scouts_start(domain), .one.error = 1};
    const Search *search = &start;
    for (int k = 0; search->phase < FOUND && search->radius <= farthest; k++) {
        search = memo_get(&saturation->steps, saturation, k, take_step, &(Step){saturation, search},
                          err);
        if (!search)
            return false;
    }
    *saturated = search->phase == FOUND;
    if (*saturated)
        *estimate = search->one;
    return true;
}
