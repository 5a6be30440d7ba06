/* Words for error messages. */
#ifndef GFUN_BIND_SPELLING_H
#define GFUN_BIND_SPELLING_H

#include <lua.h>

/* Pushes and returns a short description of a value: nil, 1.5, "text", a table, a shape. */
const char *spelling_of_value(lua_State *L, int index);

/* The number of typing errors that turn one name into the other, ignoring case. */
int spelling_distance(const char *a, const char *b);

/* Pushes and returns x with as few digits as give it back exactly, up to `digits`. */
const char *spelling_of_number(lua_State *L, double x, int digits);

#endif
