/* Sweeps as Lua values. */
#ifndef GFUN_BIND_SWEEP_TYPE_H
#define GFUN_BIND_SWEEP_TYPE_H

#include "bind/bind.h"
#include "io/sweep_file.h"

/* Makes the metatable. */
void open_sweep_type(lua_State *L);

/* Pushes a sweep, which is a plain table of arrays. */
void push_sweep(lua_State *L, const SweepFile *file);

/* An empty SweepFile, in memory from bind_scratch. */
SweepFile *push_sweep_file(lua_State *L);

/* check_list, for a list that may be no longer than a sweep. */
size_t check_radii_count(lua_State *L, int index, const char *what);

#endif
