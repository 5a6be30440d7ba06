/* Tables of options. Each option is declared once, and is parsed and documented from that. */
#ifndef GFUN_BIND_OPTIONS_H
#define GFUN_BIND_OPTIONS_H

#include "base/option.h"
#include "bind/bind.h"

/* The options of one call: a list that ends with {0}, and perhaps those of a structure that is the
 * first member of its own. */
typedef struct Options {
    const Option *list;
    const struct Options *inherited;
} Options;

/* Reads the table at `index`, which may be nil, over the defaults, which are the presets or else
 * what *values holds. An unknown or
 * ill-typed option is an error. */
void options_read(lua_State *L, int index, const Options *options, void *values);

bool options_given(lua_State *L, int index, const char *name);

/* Files the declarations as gfun.core.options[name], a list of { name, type, help }. */
void options_publish(lua_State *L, const char *name, const Options *options);

/* The registry's key of that table. */
#define OPTIONS_KEY "gfun.options"

#endif
