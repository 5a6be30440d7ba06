#include "bind/measure.h"

#include "base/clock.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/kept.h"
#include "bind/shape_type.h"
#include "bind/solve.h"
#include "geometry/scene/solids.h"
#include "solve/capacity.h"
#include "solve/green/green.h"

static void release_solids(void *solids) {
    solids_clear(solids);
}

/* The tree of a shape with its solids replaced: as a subset of the domain's boundary, or as seen
 * from infinity if there is no domain. It is NULL for an empty shape. */
static const Node *solid_tree(lua_State *L, Shape *shape, const Domain *domain) {
    if (shape->count == 0)
        return NULL;
    Solids *solids = bind_scratch(L, 1, sizeof *solids, release_solids);
    Error err;
    const Node *tree = domain ? solids_replace_in_subset(solids, shape, domain, &err)
                              : solids_replace(solids, shape, NULL, &err);
    bind_require(L, tree, &err);
    return tree;
}

static int solve_measure(lua_State *L) {
    Domain *domain = check_domain(L, 1, "D");
    double start = clock_seconds();
    Shape *subset = check_shape(L, 2, "the part");
    SolveOptions options;
    Estimate estimate = {.converged = true};
    Error err;
    read_green_options(L, 3, &options);
    const Node *part = solid_tree(L, subset, domain);
    bool ok = !part || green_measure(domain, part, &options, &estimate, &err);
    account_solvers(L, 1);
    bind_require(L, ok, &err);
    return push_estimate(L, &estimate, &options, start);
}

static int solve_capacity(lua_State *L) {
    double start = clock_seconds();
    Shape *shape = check_shape(L, 1, "E");
    SolveOptions options;
    Estimate estimate = {.converged = true};
    Error err;
    read_green_options(L, 2, &options);
    const Node *set = solid_tree(L, shape, NULL);
    bind_require(L, !set || capacity_find(set, &options, &estimate, &err), &err);
    return push_estimate(L, &estimate, &options, start);
}

void open_measure(lua_State *L) {
    static const Function functions[] = {
        {"measure", solve_measure, 3}, {"capacity", solve_capacity, 2}, {0}};
    add_green_functions(L, functions);
}
