/* make tune: runs scripts/tune.lua in a Lua state that can set the constants of the first mesh. It
 * has the global `gfun`, and tuning(goal, name [, value]), which gives a constant and may set it.
 */
#include "bind/open.h"
#include "layer/mesh/tuning.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stddef.h>

static int tuning(lua_State *L) {
    static const char *const goals[] = {"integrals", "potentials", NULL};
    static const char *const names[] = {"series_share",  "panel_factor", "vertex_strength",
                                        "vertex_digits", "chart_digits", "crossing_digits",
                                        "spare_order",   "vertex_cut",   NULL};
    MeshTuning *t = &mesh_tuning[luaL_checkoption(L, 1, NULL, goals)];
    double *const constants[] = {&t->series_share,  &t->panel_factor, &t->vertex_strength,
                                 &t->vertex_digits, &t->chart_digits, &t->crossing_digits,
                                 &t->spare_order,   &t->vertex_cut};
    double *constant = constants[luaL_checkoption(L, 2, NULL, names)];
    *constant = luaL_optnumber(L, 3, *constant);
    lua_pushnumber(L, *constant);
    return 1;
}

int main(int argc, char **argv) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "gfun", luaopen_gfun, true);
    lua_register(L, "tuning", tuning);
    int status = luaL_loadfile(L, "scripts/tune.lua");
    if (status == LUA_OK) {
        lua_pushstring(L, argc > 1 ? argv[1] : NULL);
        status = lua_pcall(L, 1, 0, 0);
    }
    if (status != LUA_OK)
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return status != LUA_OK;
}
