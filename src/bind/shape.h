/* The constructors of shapes. */
#ifndef GFUN_BIND_SHAPE_H
#define GFUN_BIND_SHAPE_H

#include <lua.h>

/* Pushes the table gfun.shape. */
void open_shape(lua_State *L);

/* For the families: (corners, bends, level) gives the polygon of part_recursive.h. A bend is
 * { factor, divisor, from_end }. */
int shape_recursive_polygon(lua_State *L);

#endif
