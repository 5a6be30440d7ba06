/* solve.g and solve.h. */
#ifndef GFUN_BIND_G_AND_H_H
#define GFUN_BIND_G_AND_H_H

#include <lua.h>

/* Adds to the table on top of the stack. */
void open_g_and_h(lua_State *L);

#endif
