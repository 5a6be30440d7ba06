/* solve.paths. */
#ifndef GFUN_BIND_PATHS_H
#define GFUN_BIND_PATHS_H

#include <lua.h>

/* Adds to the table on top of the stack. */
void open_paths(lua_State *L);

#endif
