/* gfun.solve: g and h at one radius, and what all solves share. */
#include "bind/solve.h"

#include "base/clock.h"
#include "bind/open.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "numerics/parallel.h"
#include "solve/walk/walk.h"

#include <string.h>

#define KEPT_KEY "gfun.kept"

static int default_threads;

void bind_set_threads(int threads) {
    default_threads = threads;
}

static const char *method_name(int k) {
    return solver_methods[k] ? solver_methods[k]->name : NULL;
}

static const Option accuracy_list[] = {
    {"tol", OPTION_REAL, offsetof(SolveOptions, tol),
     "the error allowed, from 1e-13 to 1e-2 (default 1e-10)", 1e-13, 1e-2, NULL},
    {"threads", OPTION_INTEGER, offsetof(SolveOptions, threads),
     "the threads to use (default: all cores, or --threads); they do not change the digits", 1,
     MAX_THREADS, NULL},
    {0},
};

static const Option method_list[] = {
    {"method", OPTION_CHOICE, offsetof(SolveOptions, method), "the method (default \"green\")",
     .choice = method_name},
    {"n", OPTION_INTEGER, offsetof(SolveOptions, n),
     "for \"neumann\": the nodes on each curve (default: chosen from tol)", 4, 1 << 24, NULL},
    {"walks", OPTION_INTEGER, offsetof(SolveOptions, walks),
     "for \"walk\": the number of walks (default 100000, or enough for tol if that is given)", 1,
     1e12, NULL},
    {"seed", OPTION_INTEGER, offsetof(SolveOptions, seed), "for \"walk\": the seed (default 1)",
     -0x1p53, 0x1p53, NULL},
    {0},
};

const Options accuracy_options = {accuracy_list, NULL},
              method_options = {method_list, &accuracy_options};

void read_solve_options(lua_State *L, int index, const Options *options, SolveOptions *values) {
    static const char *const owners[][2] = {{"n", "neumann"}, {"walks", "walk"}, {"seed", "walk"}};
    *values = (SolveOptions){1e-10, .threads = default_threads ? default_threads : parallel_cores(),
                             .walks = 100000, .seed = 1};
    options_read(L, index, options, values);
    values->tol_given = options_given(L, index, "tol");
    if (values->tol_given && !options_given(L, index, "walks"))
        values->walks = walks_for_tol(values->tol);
    for (size_t k = 0; k < sizeof owners / sizeof *owners; k++)
        if (options_given(L, index, owners[k][0]) &&
            strcmp(owners[k][1], method_name((int)values->method)) != 0)
            bind_error(L, "option '%s' needs method = \"%s\"", owners[k][0], owners[k][1]);
}

void push_info(lua_State *L, const Estimate *estimate, const SolveOptions *options, double start) {
    lua_createtable(L, 0, 5);
    lua_pushnumber(L, estimate->error);
    lua_setfield(L, -2, "error");
    lua_pushboolean(L, estimate->converged);
    lua_setfield(L, -2, "converged");
    lua_pushstring(L, method_name((int)options->method));
    lua_setfield(L, -2, "method");
    lua_pushinteger(L, (lua_Integer)estimate->unknowns);
    lua_setfield(L, -2, "unknowns");
    lua_pushnumber(L, clock_seconds() - start);
    lua_setfield(L, -2, "seconds");
    luaL_setmetatable(L, "gfun.info");
    if (!estimate->converged)
        bind_warn(L, "tol = %g was not met: the error may be as large as %.2g", options->tol,
                  estimate->error);
}

int push_estimate(lua_State *L, const Estimate *estimate, const SolveOptions *options,
                  double start) {
    lua_pushnumber(L, estimate->value);
    push_info(L, estimate, options, start);
    return 2;
}

static const char *green_alone(int k) {
    return k == 0 ? method_name(0) : NULL;
}

static const Option green_list[] = {
    {"method", OPTION_CHOICE, offsetof(SolveOptions, method),
     "no other method answers this question", .choice = green_alone},
    {0},
};
static const Options green_options = {green_list, &accuracy_options};

void read_green_options(lua_State *L, int index, SolveOptions *values) {
    read_solve_options(L, index, &green_options, values);
}

void add_green_functions(lua_State *L, const Function *functions) {
    bind_add_functions(L, "solve.", functions);
    for (char name[32]; functions->name; functions++) {
        snprintf(name, sizeof name, "solve.%s", functions->name);
        options_publish(L, name, &green_options);
    }
}

static int info_tostring(lua_State *L) {
    static const char *const names[] = {"method", "converged", "error", "unknowns", "seconds"};
    char text[200];
    if (!lua_istable(L, 1))
        bind_error(L, "self must be a table, not %s", spelling_of_value(L, 1));
    for (int k = 0; k < 5; k++)
        lua_getfield(L, 1, names[k]);
    snprintf(text, sizeof text, "%.20s: %s, error %.2g, %.0f unknowns, %.3g s",
             lua_isstring(L, 2) ? lua_tostring(L, 2) : "?",
             lua_toboolean(L, 3) ? "converged" : "NOT converged", lua_tonumber(L, 4),
             lua_tonumber(L, 5), lua_tonumber(L, 6));
    lua_pushstring(L, text);
    return 1;
}

static void release_solver(void *solver) {
    solver_close(solver);
}

Solver *push_solver(lua_State *L, const Domain *domain, const SolveOptions *options, bool with_h) {
    Solver *solver = bind_scratch(L, 1, sizeof *solver, release_solver);
    Error err;
    bind_require(L, solver_open(solver, domain, options, with_h, &err), &err);
    return solver;
}

static const Type kept_type = {"gfun.solver", "solver", "solver:", .release = release_solver};

static bool serves(const Solver *solver, const SolveOptions *options) {
    return solver && solver->state && solver->options.tol == options->tol &&
           solver->options.threads == options->threads;
}

/* The green solver of the last call is kept while its domain, at index 1, lives: a loop over radii
 * then finds the one solve behind h, and the clusters' responses, done. No digit depends on that.
 */
static Solver *push_kept_solver(lua_State *L, const Domain *domain, const SolveOptions *options) {
    Error err;
    lua_getfield(L, LUA_REGISTRYINDEX, KEPT_KEY);
    lua_pushvalue(L, 1);
    lua_rawget(L, -2);
    Solver *solver = bind_test(L, -1, &kept_type);
    if (serves(solver, options))
        return solver;
    for (lua_pushnil(L); lua_next(L, -3);) {
        bind_release(L, -1);
        lua_pop(L, 1);
        lua_pushvalue(L, -1);
        lua_pushnil(L);
        lua_rawset(L, -5);
    }
    lua_pushvalue(L, 1);
    solver = bind_new(L, &kept_type, sizeof *solver);
    bind_require(L, solver_open(solver, domain, options, false, &err), &err);
    lua_rawset(L, -4);
    return solver;
}

static int solve_at_radius(lua_State *L, bool h) {
    const Domain *domain = check_domain(L, 1, "D");
    double r = check_radius(L, 2, "the radius r"), start = clock_seconds();
    SolveOptions options;
    Estimate estimate;
    Error err;
    read_solve_options(L, 3, &method_options, &options);
    Solver *solver = options.method == 0 ? push_kept_solver(L, domain, &options)
                                         : push_solver(L, domain, &options, h);
    bind_require(L, !h || solver_prepare_h(solver, &err), &err);
    bind_require(L, (h ? solver_h : solver_g)(solver, r, &estimate, &err), &err);
    return push_estimate(L, &estimate, &options, start);
}

static int solve_g(lua_State *L) {
    return solve_at_radius(L, false);
}

static int solve_h(lua_State *L) {
    return solve_at_radius(L, true);
}

void open_solve(lua_State *L) {
    static const Function functions[] = {{"g", solve_g, 3}, {"h", solve_h, 3}, {0}};
    static const Function metamethods[] = {{"__tostring", info_tostring, 1}, {0}};
    luaL_newmetatable(L, "gfun.info");
    bind_add_functions(L, "info:", metamethods);
    lua_pop(L, 1);
    bind_type(L, &kept_type);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, KEPT_KEY);
    lua_createtable(L, 0, 1);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
    lua_pop(L, 1);
    options_publish(L, "solve.g", &method_options);
    options_publish(L, "solve.h", &method_options);
    bind_functions(L, "solve.", functions);
    open_sweep(L);
    open_paths(L);
    open_field(L);
    open_measure(L);
}
