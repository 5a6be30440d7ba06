/* Output that cannot be written is an error. Stock Lua's print loses it in silence. */
#ifndef GFUN_HOST_OUTPUT_H
#define GFUN_HOST_OUTPUT_H

#include <lua.h>

/* Call first. However the process then exits, lost output gives a message and a failing status. */
void output_guard(void);

/* Makes print, write and flush raise an error as soon as standard output has failed. */
void output_watch(lua_State *L);

/* Tells of the message with which the run ends, so that a loss that it names is not told twice. */
void output_note_report(const char *message);

#endif
