/* Domains as Lua values. */
#ifndef GFUN_BIND_DOMAIN_H
#define GFUN_BIND_DOMAIN_H

#include "bind/bind.h"
#include "geometry/set/domain.h"

extern const Type domain_type;

/* Pushes the table gfun.domain. */
void open_domain(lua_State *L);

Domain *check_domain(lua_State *L, int index, const char *what);

/* Pushes an owner, and returns the slot into which to put a new domain. */
Domain **push_domain(lua_State *L);

#endif
