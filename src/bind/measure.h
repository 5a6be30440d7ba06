/* solve.measure and solve.capacity. */
#ifndef GFUN_BIND_MEASURE_H
#define GFUN_BIND_MEASURE_H

#include <lua.h>

/* Adds to the table on top of the stack. */
void open_measure(lua_State *L);

#endif
