/* solve.sweep. Its result is a table, with the metatable of lua/gfun/sweep.lua. */
#include "solve/sweep.h"

#include "base/clock.h"
#include "bind/progress.h"
#include "bind/solve.h"
#include "bind/spelling.h"
#include "bind/value.h"

#include <stdlib.h>

typedef struct SweepOptions {
    SolveOptions solve;
    bool h;
} SweepOptions;

static const Option sweep_list[] = {
    {"h", OPTION_BOOLEAN, offsetof(SweepOptions, h),
     .help = "whether to compute h beside g (default false)"},
    {0},
};
static const Options sweep_options = {sweep_list, &method_options};

typedef struct Steps {
    double from, to;
    int64_t n;
} Steps;

static const Option steps_list[] = {
    {"from", OPTION_REAL, offsetof(Steps, from), "the first radius (default 0)", 0, MAX_COORDINATE,
     NULL},
    {"to", OPTION_REAL, offsetof(Steps, to), "the last radius", 0, MAX_COORDINATE, NULL},
    {"n", OPTION_INTEGER, offsetof(Steps, n),
     "the number of radii, in equal steps (default: radii that draw the curve right)", 1, MAX_RADII,
     NULL},
    {0},
};
static const Options steps_options = {steps_list, NULL};

static void add_radius(lua_State *L, Sweep *sweep, double r) {
    Error err;
    bind_require(L, PUSH(&sweep->rows, &err, (Row){.r = r}), &err);
}

static void read_list(lua_State *L, Sweep *sweep) {
    size_t count = check_list(L, 2, "the list of radii");
    char what[48];
    if (count > MAX_RADII)
        bind_error(L, "too many radii: %zu, and the limit is %d", count, MAX_RADII);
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

static void set_column(lua_State *L, const Sweep *sweep, const char *name, size_t offset) {
    lua_createtable(L, (int)sweep->rows.n, 0);
    for (size_t k = 0; k < sweep->rows.n; k++) {
        lua_pushnumber(L, *(const double *)((const char *)&sweep->rows.at[k] + offset));
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    lua_setfield(L, -2, name);
}

static void set_jumps(lua_State *L, const Sweep *sweep) {
    lua_Integer count = 0;
    lua_newtable(L);
    for (size_t k = 0; k < sweep->rows.n; k++)
        if (sweep->rows.at[k].jump) {
            lua_pushinteger(L, (lua_Integer)k + 1);
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, "jumps");
}

static void push_sweep(lua_State *L, const Sweep *sweep) {
    lua_newtable(L);
    set_column(L, sweep, "r", offsetof(Row, r));
    set_column(L, sweep, "g", offsetof(Row, g));
    if (sweep->with_h)
        set_column(L, sweep, "h", offsetof(Row, h));
    set_column(L, sweep, "error", offsetof(Row, error));
    set_jumps(L, sweep);
    luaL_setmetatable(L, "gfun.sweep");
}

static Estimate worst_row(const Sweep *sweep) {
    Estimate worst = {.converged = true};
    for (size_t k = 0; k < sweep->rows.n; k++) {
        const Row *row = &sweep->rows.at[k];
        worst.error = greater(worst.error, row->error);
        worst.converged = worst.converged && row->converged;
        worst.unknowns = row->unknowns > worst.unknowns ? row->unknowns : worst.unknowns;
    }
    return worst;
}

static void release_sweep(void *sweep) {
    free(((Sweep *)sweep)->rows.at);
}

static int solve_sweep(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "D");
    double start = clock_seconds();
    SweepOptions options = {0};
    Steps steps = {0};
    Error err;
    Sweep *sweep = bind_scratch(L, 1, sizeof *sweep, release_sweep);
    bool listed = read_radii(L, sweep, &steps);
    read_solve_options(L, 3, &sweep_options, &options.solve);
    sweep->solver = push_solver(L, domain, &options.solve, options.h);
    sweep->with_h = options.h;

    Progress progress = progress_begin();
    sweep->progress = progress_show;
    sweep->context = &progress;
    bool ok =
        listed ? sweep_rows(sweep, 0, &err) : sweep_adaptively(sweep, steps.from, steps.to, &err);
    progress_end(&progress);
    bind_require(L, ok && sweep_mark_jumps(sweep, &err), &err);

    Estimate worst = worst_row(sweep);
    push_sweep(L, sweep);
    push_info(L, &worst, &options.solve, start);
    return 2;
}

static int sweep_length(lua_State *L) {
    lua_getfield(L, 1, "r");
    lua_len(L, -1);
    return 1;
}

void open_sweep(lua_State *L) {
    static const Function sweep = {"sweep", solve_sweep, 3};
    luaL_newmetatable(L, "gfun.sweep");
    lua_pushcfunction(L, sweep_length);
    lua_setfield(L, -2, "__len");
    lua_pop(L, 1);
    options_publish(L, "solve.sweep", &sweep_options);
    options_publish(L, "radii", &steps_options);
    bind_closure(L, "solve.", &sweep, 0);
    lua_setfield(L, -2, sweep.name);
}
