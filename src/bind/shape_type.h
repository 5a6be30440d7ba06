/* Shapes as Lua values. */
#ifndef GFUN_BIND_SHAPE_TYPE_H
#define GFUN_BIND_SHAPE_TYPE_H

#include "bind/bind.h"
#include "geometry/set/shape.h"

extern const Type shape_type;

/* Makes the metatables. */
void open_shape_type(lua_State *L);

Shape *check_shape(lua_State *L, int index, const char *what);

/* Pushes an owner, and returns the slot into which to put a new reference. */
Shape **push_shape(lua_State *L);

#endif
