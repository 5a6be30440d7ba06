/* Reading and pushing numbers, points, shapes and domains. `what` names the argument in errors. */
#ifndef GFUN_BIND_VALUE_H
#define GFUN_BIND_VALUE_H

#include "bind/bind.h"
#include "geometry/set/domain.h"

enum { MAX_LIST = 50000000 };

extern const Type complex_type, shape_type, domain_type;

/* A number, not a string, of at most MAX_COORDINATE in size. */
double check_real(lua_State *L, int index, const char *what);
double check_radius(lua_State *L, int index, const char *what); /* and not negative */

/* Whether a value has the form of a point: a number, a complex or { x, y }. */
bool test_point(lua_State *L, int index, Complex *z);
Complex check_point(lua_State *L, int index, const char *what); /* and is finite */
void push_complex(lua_State *L, Complex z);

/* The length of a list, which must have no holes and no other keys. */
size_t check_list(lua_State *L, int index, const char *what);

/* A list of points, in memory from bind_scratch. */
Complex *check_points(lua_State *L, int index, const char *what, size_t *count);

/* The same for a point or a list of points; two numbers in a table are one point. */
Complex *check_point_or_points(lua_State *L, int index, const char *what, size_t *count,
                               bool *is_list);

const char *check_text(lua_State *L, int index, const char *what); /* a string with no NUL */

/* A function, or a value that can be called as one. */
void check_function(lua_State *L, int index, const char *what);

Shape *check_shape(lua_State *L, int index, const char *what);
Domain *check_domain(lua_State *L, int index, const char *what);

/* Each pushes an owner, and returns the slot into which to put a new reference. */
Shape **push_shape(lua_State *L);
Domain **push_domain(lua_State *L);

/* A count, as an integer where it fits. */
void push_count(lua_State *L, double count);

/* For long loops: raises "interrupted" after Ctrl-C. */
void check_interrupt(lua_State *L);

#endif
