/* Files for the bindings. The leading rank reads and writes; every rank gets the same outcome. */
#ifndef GFUN_BIND_FILE_H
#define GFUN_BIND_FILE_H

#include "bind/bind.h"
#include "io/text.h"

/* An empty text, in memory from bind_scratch. */
Text *push_text(lua_State *L);

/* The bytes of a file, in such a text; or an error. */
Text *read_file(lua_State *L, const char *path);

/* Replaces a file atomically, or raises an error. */
void write_file(lua_State *L, const char *path, const char *bytes, size_t size);

/* Gives the other ranks the leader's text. If `ok` is false on any rank, all raise its error. */
void share_text(lua_State *L, const char *step, Text *text, bool ok, Error *err);

#endif
