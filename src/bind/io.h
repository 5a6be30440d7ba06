/* shape.read, gfun.load, and the atomic writer for modules in Lua. */
#ifndef GFUN_BIND_IO_H
#define GFUN_BIND_IO_H

#include <lua.h>

/* Pushes the table gfun.core.io. */
void open_io(lua_State *L);

#endif
