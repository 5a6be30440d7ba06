/* The type of gfun's maps. */
#ifndef GFUN_BIND_MAP_H
#define GFUN_BIND_MAP_H

#include "bind/bind.h"
#include "map/chain.h"

extern const Type map_type;

/* Pushes the table gfun.map. */
void open_map(lua_State *L);

/* Pushes a map of no steps, for the caller to fill. */
Chain *push_chain(lua_State *L);

/* Pushes a domain equal to one that a map owns. */
void push_domain_copy(lua_State *L, const Domain *domain);

#endif
