#include "bind/kept.h"

#include "bind/domain.h"
#include "solve/solver.h"

/* The share of the memory that kept solvers may fill, so that a script may hold any number of
 * solved domains. One step of a solve may take a half, and this leaves room for that. */
static const double KEPT_SHARE = 0.125;

/* The registry's key of the ledger: a table from each domain to the bytes that its solvers held at
 * the last count. Its keys are weak. Under the key TOTAL is the sum, which still includes the
 * domains that have been collected since the table was made. */
#define LEDGER "gfun.ledger"
#define TOTAL "total"

void open_kept(lua_State *L) {
    lua_newtable(L);
    lua_createtable(L, 0, 1);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
    lua_setfield(L, LUA_REGISTRYINDEX, LEDGER);
}

/* Enters the bytes of the domain at `index` in the ledger, and returns by how much they grew. */
static double enter(lua_State *L, int index, double bytes, double *total) {
    lua_getfield(L, LUA_REGISTRYINDEX, LEDGER);
    lua_pushvalue(L, index);
    lua_rawget(L, -2);
    lua_getfield(L, -2, TOTAL);
    double growth = bytes - lua_tonumber(L, -2);
    *total = lua_tonumber(L, -1) + growth;
    lua_pop(L, 2);
    lua_pushvalue(L, index);
    lua_pushnumber(L, bytes);
    lua_rawset(L, -3);
    lua_pushnumber(L, *total);
    lua_setfield(L, -2, TOTAL);
    lua_pop(L, 1);
    return growth;
}

static void close_solvers_of_others(lua_State *L, int index) {
    lua_getfield(L, LUA_REGISTRYINDEX, LEDGER);
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        if (lua_isuserdata(L, -2) && !lua_rawequal(L, -2, index) && !bind_is_released(L, -2))
            solvers_close(check_domain(L, -2, "a solved domain"));
    lua_pop(L, 1);
}

void account_solvers(lua_State *L, int index) {
    index = lua_absindex(L, index);
    double bytes = (double)solvers_bytes(check_domain(L, index, "D")), total;
    double growth = enter(L, index, bytes, &total);
    if (growth <= 0)
        return;
    if (total > KEPT_SHARE * memory_limit()) {
        close_solvers_of_others(L, index);
        open_kept(L);
        enter(L, index, bytes, &total);
    }
    bind_account(L, (size_t)growth);
}
