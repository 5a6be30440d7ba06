#include "bind/open.h"

#include "base/clock.h"
#include "base/number.h"
#include "base/version.h"
#include "bind/complex.h"
#include "bind/domain.h"
#include "bind/export.h"
#include "bind/field.h"
#include "bind/g_and_h.h"
#include "bind/info.h"
#include "bind/io.h"
#include "bind/kept.h"
#include "bind/map.h"
#include "bind/measure.h"
#include "bind/modules.h"
#include "bind/options.h"
#include "bind/paths.h"
#include "bind/picture.h"
#include "bind/shape.h"
#include "bind/spelling.h"
#include "bind/sweep.h"
#include "bind/value.h"
#include "numerics/blas.h"
#include "numerics/dense.h"

#include <pthread.h>
#include <string.h>

static int core_clock(lua_State *L) {
    lua_pushnumber(L, clock_seconds());
    return 1;
}

static int core_lapack_seconds(lua_State *L) {
    lua_pushnumber(L, dense_seconds());
    return 1;
}

static int core_spelling_distance(lua_State *L) {
    lua_pushinteger(L, spelling_distance(check_text(L, 1, "a"), check_text(L, 2, "b")));
    return 1;
}

/* The texts of the built-in modules, from whose annotations the help is made. */
static int core_sources(lua_State *L) {
    lua_newtable(L);
    for (const Module *module = builtin_modules; module->name; module++) {
        lua_pushlstring(L, module->text, module->size);
        lua_rawseti(L, -2, module - builtin_modules + 1);
    }
    return 1;
}

/* Pushes the table gfun.solve. */
static void open_solve(lua_State *L) {
    open_info(L);
    open_kept(L);
    lua_newtable(L);
    open_g_and_h(L);
    open_sweep(L);
    open_paths(L);
    open_field(L);
    open_measure(L);
}

/* gfun.core holds all that is written in C; lua/gfun/init.lua makes the public table from it. */
static int open_core(lua_State *L) {
    static const Function functions[] = {
        {"clock", core_clock, 0},
        {"lapack_seconds", core_lapack_seconds, 0},
        {"recursive_polygon", shape_recursive_polygon, 3},
        {"sources", core_sources, 0},
        {"spelling_distance", core_spelling_distance, 2},
        {0},
    };
    static const struct {
        const char *name;
        void (*open)(lua_State *L);
    } tables[] = {
        {"complex", open_complex}, {"shape", open_shape},   {"domain", open_domain},
        {"solve", open_solve},     {"export", open_export}, {"picture", open_picture},
        {"io", open_io},           {"map", open_map},
    };
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, blas_init);
    if (blas_reserve(1) == 0)
        return luaL_error(L, "not enough memory for the work space of OpenBLAS");
    bind_functions(L, "gfun.core.", functions);
    for (size_t k = 0; k < sizeof tables / sizeof *tables; k++) {
        tables[k].open(L);
        lua_setfield(L, -2, tables[k].name);
    }
    luaL_getsubtable(L, LUA_REGISTRYINDEX, OPTIONS_KEY);
    lua_setfield(L, -2, "options");
    lua_pushstring(L, GFUN_VERSION);
    lua_setfield(L, -2, "version");
    lua_pushnumber(L, XEPSILON);
    lua_setfield(L, -2, "epsilon");
    return 1;
}

static int run_module(lua_State *L) {
    const Module *module = lua_touserdata(L, lua_upvalueindex(1));
    if (luaL_loadbufferx(L, module->text, module->size, lua_pushfstring(L, "=[%s]", module->name),
                         "t") != LUA_OK)
        return lua_error(L);
    lua_call(L, 0, 1);
    return 1;
}

int luaopen_gfun(lua_State *L) {
    luaL_checkversion(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, open_core);
    lua_setfield(L, -2, "gfun.core");
    for (const Module *module = builtin_modules; module->name; module++) {
        lua_pushlightuserdata(L, (void *)module);
        lua_pushcclosure(L, run_module, 1);
        lua_setfield(L, -2, module->name);
    }
    lua_getfield(L, -1, "gfun");
    lua_call(L, 0, 1);
    return 1;
}
