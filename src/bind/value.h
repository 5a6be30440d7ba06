/* Reading and pushing numbers, lists and texts. `what` names the argument in errors. */
#ifndef GFUN_BIND_VALUE_H
#define GFUN_BIND_VALUE_H

#include "bind/bind.h"
#include "geometry/curve/similarity.h"

enum { MAX_LIST = 50000000 };

/* A number, not a string, of at most MAX_COORDINATE in size. A radius is also not negative. */
double check_real(lua_State *L, int index, const char *what);
double check_radius(lua_State *L, int index, const char *what);

/* The length of a list, which must have no holes and no other keys. */
size_t check_list(lua_State *L, int index, const char *what);

/* A string with no zero byte. */
const char *check_text(lua_State *L, int index, const char *what);

/* A function, or a value that can be called as one. */
void check_function(lua_State *L, int index, const char *what);

/* A count, as an integer where it fits. */
void push_count(lua_State *L, double count);

/* For long loops: raises "interrupted" after Ctrl-C. */
void check_interrupt(lua_State *L);

#endif
