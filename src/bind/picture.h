/* What the plots need from C. */
#ifndef GFUN_BIND_PICTURE_H
#define GFUN_BIND_PICTURE_H

#include <lua.h>

/* Pushes the table gfun.core.picture. */
void open_picture(lua_State *L);

#endif
