#include "bind/sweep.h"

#include "base/clock.h"
#include "base/fingerprint.h"
#include "base/ranks.h"
#include "base/version.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/kept.h"
#include "bind/options.h"
#include "bind/progress.h"
#include "bind/solve.h"
#include "bind/spelling.h"
#include "bind/sweep_type.h"
#include "bind/value.h"
#include "io/checkpoint.h"
#include "solve/sweep.h"

#include <stdlib.h>
#include <string.h>

typedef struct SweepOptions {
    SolveOptions solve;
    bool h;
    const char *checkpoint;
} SweepOptions;

static const Option sweep_list[] = {
    {"h", OPTION_BOOLEAN, offsetof(SweepOptions, h),
     .help = "whether to compute h beside g (default false)"},
    {"checkpoint", OPTION_TEXT, offsetof(SweepOptions, checkpoint),
     .help = "a file that keeps each finished radius, and from which the same sweep resumes"},
    {0},
};
static const Options sweep_options = {sweep_list, &method_options};

typedef struct Steps {
    double from, to;
    int64_t n;
} Steps;

static const Option steps_list[] = {
    {"from", OPTION_REAL, offsetof(Steps, from), "the first radius (default 0)",
     .high = MAX_COORDINATE},
    {"to", OPTION_REAL, offsetof(Steps, to), "the last radius", .high = MAX_COORDINATE},
    {"n", OPTION_INTEGER, offsetof(Steps, n),
     "the number of radii, in equal steps (default: radii that draw the curve right)", .low = 1,
     .high = MAX_RADII},
    {0},
};
static const Options steps_options = {steps_list, NULL};

static void add_radius(lua_State *L, Sweep *sweep, double r) {
    Error err;
    bind_require(L, PUSH(&sweep->rows, &err, (Row){.r = r}), &err);
}

static void read_list(lua_State *L, Sweep *sweep) {
    size_t count = check_radii_count(L, 2, "the list of radii");
    char what[48];
    for (size_t k = 1; k <= count; k++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)k);
        snprintf(what, sizeof what, "radius %zu of the radii", k);
        add_radius(L, sweep, check_radius(L, -1, what));
    }
}

static bool has_named_key(lua_State *L, int index) {
    lua_pushnil(L);
    if (!lua_next(L, index))
        return false;
    bool named = lua_type(L, -2) == LUA_TSTRING;
    lua_pop(L, 2);
    return named;
}

/* Sets the radii of the rows; or returns false, with the range in which to choose them. */
static bool read_radii(lua_State *L, Sweep *sweep, Steps *steps) {
    if (!lua_istable(L, 2))
        bind_error(L, "the radii must be a list or { from =, to =, n = }, not %s",
                   spelling_of_value(L, 2));
    if (!has_named_key(L, 2)) {
        read_list(L, sweep);
        return true;
    }
    for (const Options *options = &sweep_options; options; options = options->inherited)
        for (const Option *option = options->list; option->name; option++)
            if (strcmp(option->name, "n") != 0 && options_given(L, 2, option->name))
                bind_error(L, "option '%s' belongs in the third argument, not among the radii",
                           option->name);
    options_read(L, 2, &steps_options, steps);
    if (!options_given(L, 2, "to"))
        bind_error(L, "the radii need 'to'");
    if (steps->n == 0 && steps->from > steps->to)
        bind_error(L, "'from' (%g) must not be greater than 'to' (%g)", steps->from, steps->to);
    if (steps->n == 1 && steps->from != steps->to)
        bind_error(L, "'n' must be at least 2, to include both 'from' and 'to'");
    for (int64_t k = 0; k < steps->n; k++)
        add_radius(L, sweep,
                   k + 1 == steps->n
                       ? steps->to
                       : steps->from + ((XReal)steps->to - steps->from) * k / (steps->n - 1));
    return steps->n > 0;
}

/* A sweep under way, with the checkpoint and the progress bar that are told of each row. */
typedef struct Run {
    Sweep sweep;
    Text heading;
    Checkpoint checkpoint;
    Progress progress;
} Run;

static void release_run(void *object) {
    Run *run = object;
    free(run->sweep.rows.at);
    free(run->heading.at);
    checkpoint_close(&run->checkpoint);
}

static void recall_row(void *run, Row *row) {
    checkpoint_recall(&((Run *)run)->checkpoint, row);
}

static bool keep_row(void *context, const Row *row, size_t done, size_t total, Error *err) {
    Run *run = context;
    progress_show(&run->progress, done, total);
    return !run->checkpoint.path || checkpoint_keep(&run->checkpoint, row, err);
}

/* Opens the checkpoint, and makes sure that every rank has come with the same problem. */
static bool begin_run(Run *run, const Domain *domain, const SweepOptions *options,
                      const Steps *steps, Error *err) {
    if (!options->checkpoint && ranks.count == 1)
        return true;
    Settings settings = settings_of(&options->solve, options->h);
    bool ok = checkpoint_heading(domain, &settings, &run->heading, err) &&
              (!options->checkpoint || !ranks_leader() ||
               checkpoint_open(&run->checkpoint, options->checkpoint, &run->heading, err));
    uint64_t print = fingerprint_bytes(0, run->heading.at, run->heading.n);
    print = fingerprint_real(fingerprint_real(print, steps->from), steps->to);
    for (size_t k = 0; k < run->sweep.rows.n; k++)
        print = fingerprint_real(print, run->sweep.rows.at[k].r);
    return ranks_agree("solve.sweep", print, ok, err);
}

static bool run_sweep(Run *run, bool listed, const Steps *steps, Error *err) {
    Sweep *sweep = &run->sweep;
    run->progress = progress_begin();
    bool ok =
        listed ? sweep_rows(sweep, 0, err) : sweep_adaptively(sweep, steps->from, steps->to, err);
    progress_end(&run->progress);
    return ok && ranks_agree("the end of a sweep", 0,
                             sweep_mark_jumps(sweep, err) &&
                                 (!run->checkpoint.path || checkpoint_sync(&run->checkpoint, err)),
                             err);
}

/* Pushes the `info` of the worst row. A sweep has a warning of its own, so push_info is told that
 * it has converged, and the field is corrected afterwards. */
static void push_sweep_info(lua_State *L, const Sweep *sweep, const SolveOptions *options,
                            double start) {
    Estimate worst = {.converged = true};
    size_t missed = 0;
    double worst_r = 0;
    for (size_t k = 0; k < sweep->rows.n; k++) {
        const Row *row = &sweep->rows.at[k];
        missed += !row->converged;
        worst_r = row->error > worst.error ? row->r : worst_r;
        worst.error = greater(worst.error, row->error);
        worst.unknowns = row->unknowns > worst.unknowns ? row->unknowns : worst.unknowns;
    }
    push_info(L, &worst, options, start);
    lua_pushboolean(L, missed == 0);
    lua_setfield(L, -2, "converged");
    lua_pushinteger(L, (lua_Integer)sweep->recalled);
    lua_setfield(L, -2, "resumed");
    if (missed > 0)
        bind_warn(L,
                  "tol = %g was not met at %zu of %zu radii: the error may be as large as %.2g, "
                  "at r = %.15g",
                  options->tol, missed, sweep->rows.n, worst.error, worst_r);
}

/* The checkpoint is opened before the solver, whose preparation may take long. */
static int solve_sweep(lua_State *L) {
    Domain *domain = check_domain(L, 1, "D");
    double start = clock_seconds();
    SweepOptions options = {0};
    Steps steps = {0};
    Error err;
    Run *run = bind_scratch(L, 1, sizeof *run, release_run);
    read_solve_options(L, 3, &sweep_options, &options.solve);
    run->sweep = (Sweep){NULL, options.h, recall_row, keep_row, .context = run};
    bool listed = read_radii(L, &run->sweep, &steps);
    bind_require(L, begin_run(run, domain, &options, &steps, &err), &err);
    run->sweep.solver =
        (options.h ? solver_kept_with_h : solver_kept)(domain, &options.solve, &err);
    bool ok = run->sweep.solver && run_sweep(run, listed, &steps, &err);
    account_solvers(L, 1);
    bind_require(L, ok, &err);
    push_sweep(L, &(SweepFile){run->sweep.rows, options.h, settings_of(&options.solve, options.h),
                               .version = GFUN_VERSION});
    push_sweep_info(L, &run->sweep, &options.solve, start);
    return 2;
}

void open_sweep(lua_State *L) {
    static const Function functions[] = {{"sweep", solve_sweep, 3}, {0}};
    open_sweep_type(L);
    options_publish(L, "solve.sweep", &sweep_options);
    options_publish(L, "radii", &steps_options);
    bind_add_functions(L, "solve.", functions);
}
