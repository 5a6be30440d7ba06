/* Files for the bindings. The leading rank reads and writes; every rank gets the same outcome. */
#ifndef GFUN_BIND_IO_H
#define GFUN_BIND_IO_H

#include "bind/bind.h"
#include "io/sweep_file.h"

/* An empty text, in memory from bind_scratch. */
Text *push_text(lua_State *L);

/* Replaces a file atomically, or raises an error. */
void write_file(lua_State *L, const char *path, const char *bytes, size_t size);

/* Pushes a sweep: a plain table of arrays, whose metatable open_sweep_type has made. */
void push_sweep(lua_State *L, const SweepFile *file);
void open_sweep_type(lua_State *L);

/* An empty one, in memory from bind_scratch. */
SweepFile *push_sweep_file(lua_State *L);

/* check_list, for a list that may be no longer than a sweep. */
size_t check_radii_count(lua_State *L, int index, const char *what);

#endif
