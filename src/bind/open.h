/* The entry point of the bindings. */
#ifndef GFUN_BIND_OPEN_H
#define GFUN_BIND_OPEN_H

#include <lua.h>

/* What require("gfun") calls, in the host and in a stock interpreter alike. */
__attribute__((visibility("default"))) int luaopen_gfun(lua_State *L);

#endif
