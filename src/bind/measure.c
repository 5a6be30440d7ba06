#include "bind/measure.h"

#include "base/clock.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/kept.h"
#include "bind/shape_type.h"
#include "bind/solve.h"
#include "solve/capacity.h"
#include "solve/green/green.h"

/* The tree of a shape, or NULL for an empty one. */
static const Node *check_tree(lua_State *L, int index, const char *what) {
    Shape *shape = check_shape(L, index, what);
    Error err;
    bind_require(L, shape->count == 0 || shape_tree(shape, &err), &err);
    return shape->tree;
}

static int solve_measure(lua_State *L) {
    Domain *domain = check_domain(L, 1, "D");
    double start = clock_seconds();
    const Node *part = check_tree(L, 2, "the part");
    SolveOptions options;
    Estimate estimate = {.converged = true};
    Error err;
    read_green_options(L, 3, &options);
    bool ok = !part || green_measure(domain, part, &options, &estimate, &err);
    account_solvers(L, 1);
    bind_require(L, ok, &err);
    return push_estimate(L, &estimate, &options, start);
}

static int solve_capacity(lua_State *L) {
    double start = clock_seconds();
    const Node *set = check_tree(L, 1, "E");
    SolveOptions options;
    Estimate estimate = {.converged = true};
    Error err;
    read_green_options(L, 2, &options);
    bind_require(L, !set || capacity_find(set, &options, &estimate, &err), &err);
    return push_estimate(L, &estimate, &options, start);
}

void open_measure(lua_State *L) {
    static const Function functions[] = {
        {"measure", solve_measure, 3}, {"capacity", solve_capacity, 2}, {0}};
    add_green_functions(L, functions);
}
