/* The solves that return a field. */
#ifndef GFUN_BIND_FIELD_H
#define GFUN_BIND_FIELD_H

#include <lua.h>

/* Adds to the table on top of the stack. */
void open_field(lua_State *L);

#endif
