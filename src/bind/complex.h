/* Complex numbers in Lua, and the points that arguments give. `what` names the argument in errors.
 */
#ifndef GFUN_BIND_COMPLEX_H
#define GFUN_BIND_COMPLEX_H

#include "base/number.h"
#include "bind/bind.h"

extern const Type complex_type;

/* Pushes the table of gfun.complex and gfun.polar. */
void open_complex(lua_State *L);

void push_complex(lua_State *L, Complex z);

/* Whether a value has the form of a point: a number, a complex or { x, y }. */
bool test_point(lua_State *L, int index, Complex *z);

/* A value of that form, with coordinates of at most MAX_COORDINATE in size. */
Complex check_point(lua_State *L, int index, const char *what);

/* A list of points, in memory from bind_scratch. */
Complex *check_points(lua_State *L, int index, const char *what, size_t *count);

/* The same for a point or a list of points; two numbers in a table are one point. */
Complex *check_point_or_points(lua_State *L, int index, const char *what, size_t *count,
                               bool *is_list);

#endif
