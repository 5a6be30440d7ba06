/* The prompt. What it makes of the text is in lua/gfun/prompt.lua. */
#ifndef GFUN_HOST_REPL_H
#define GFUN_HOST_REPL_H

#include <lua.h>

/* Reads, runs and echoes until the input ends. */
void repl_run(lua_State *L);

#endif
