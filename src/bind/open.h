/* The entry points of the bindings. */
#ifndef GFUN_BIND_OPEN_H
#define GFUN_BIND_OPEN_H

#include <lua.h>

/* What require("gfun") calls, in the host and in a stock interpreter alike. */
__attribute__((visibility("default"))) int luaopen_gfun(lua_State *L);

/* The threads that a solve uses unless its options say otherwise; 0 means all cores. */
void bind_set_threads(int threads);

/* Each pushes one table of the module gfun.core. */
void open_complex(lua_State *L);
void open_shape(lua_State *L);
void open_domain(lua_State *L);
void open_map(lua_State *L);
void open_solve(lua_State *L);
void open_picture(lua_State *L);
void open_export(lua_State *L); /* a function */
void open_io(lua_State *L);

/* Called by open_shape. */
void open_shape_type(lua_State *L);

#endif
