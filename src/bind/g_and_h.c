#include "bind/g_and_h.h"

#include "base/clock.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/kept.h"
#include "bind/options.h"
#include "bind/solve.h"
#include "bind/value.h"

static int solve_at_radius(lua_State *L, bool h) {
    Domain *domain = check_domain(L, 1, "D");
    double r = check_radius(L, 2, "the radius r"), start = clock_seconds();
    SolveOptions options;
    Estimate estimate;
    Error err;
    read_solve_options(L, 3, &method_options, &options);
    Solver *solver = (h ? solver_kept_with_h : solver_kept)(domain, &options, &err);
    bool ok = solver && (h ? solver_h : solver_g)(solver, r, &estimate, &err);
    account_solvers(L, 1);
    bind_require(L, ok, &err);
    return push_estimate(L, &estimate, &options, start);
}

static int solve_g(lua_State *L) {
    return solve_at_radius(L, false);
}

static int solve_h(lua_State *L) {
    return solve_at_radius(L, true);
}

void open_g_and_h(lua_State *L) {
    static const Function functions[] = {{"g", solve_g, 3}, {"h", solve_h, 3}, {0}};
    options_publish(L, "solve.g", &method_options);
    options_publish(L, "solve.h", &method_options);
    bind_add_functions(L, "solve.", functions);
}
