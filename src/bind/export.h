/* Public functions that are written in Lua. */
#ifndef GFUN_BIND_EXPORT_H
#define GFUN_BIND_EXPORT_H

#include <lua.h>

/* Pushes the function gfun.core.export. */
void open_export(lua_State *L);

#endif
