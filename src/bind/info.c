#include "bind/info.h"

#include "base/clock.h"
#include "bind/spelling.h"

void push_info(lua_State *L, const Estimate *estimate, const SolveOptions *options, double start) {
    lua_createtable(L, 0, 5);
    lua_pushnumber(L, estimate->error);
    lua_setfield(L, -2, "error");
    lua_pushboolean(L, estimate->converged);
    lua_setfield(L, -2, "converged");
    lua_pushstring(L, solver_methods[options->method]->name);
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

void open_info(lua_State *L) {
    static const Function metamethods[] = {{"__tostring", info_tostring, 1}, {0}};
    luaL_newmetatable(L, "gfun.info");
    bind_add_functions(L, "info:", metamethods);
    lua_pop(L, 1);
}
