/* Output that cannot be written is an error. Stock Lua's print loses it in silence. */
#ifndef GFUN_HOST_OUTPUT_H
#define GFUN_HOST_OUTPUT_H

#include <lua.h>

/* Call first. However the process then exits, lost output gives a message and a failing status. */
void output_guard(void);

/* Makes print, write and flush raise an error as soon as standard output has failed. */
void output_watch(lua_State *L);

#endif
