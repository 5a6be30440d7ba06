/* solve.sweep. */
#ifndef GFUN_BIND_SWEEP_H
#define GFUN_BIND_SWEEP_H

#include <lua.h>

/* Adds to the table on top of the stack. */
void open_sweep(lua_State *L);

#endif
