/* Running the user's code: errors get a traceback, and Ctrl-C stops it. */
#ifndef GFUN_HOST_CALL_H
#define GFUN_HOST_CALL_H

#include <lua.h>
#include <stdbool.h>

/* Takes over SIGINT for this state. If `insistent`, a second Ctrl-C ends the process where the
 * first has gone unheeded, as inside a long call of Lua's string library. */
void call_watch(lua_State *L, bool insistent);

/* Call before the state is closed. */
void call_unwatch(void);

/* As lua_pcall. A failure leaves a string, which ends with a traceback. */
bool call_protected(lua_State *L, int arguments, int results);

/* Pops the message of a failure, and writes it to standard error after the prefix. */
void call_report(lua_State *L, const char *prefix);

/* Whether Ctrl-C has come. Until call_forget_interrupt, no Lua code and no solve gets far. */
bool call_interrupted(void);
void call_forget_interrupt(void);

#endif
