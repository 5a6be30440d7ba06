/* The constructors of shapes. */
#ifndef GFUN_BIND_SHAPE_H
#define GFUN_BIND_SHAPE_H

#include <lua.h>

/* Pushes the table gfun.shape. */
void open_shape(lua_State *L);

#endif
