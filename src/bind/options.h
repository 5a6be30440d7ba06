/* Tables of options. Each option is declared once, and is parsed and documented from that. */
#ifndef GFUN_BIND_OPTIONS_H
#define GFUN_BIND_OPTIONS_H

#include "bind/bind.h"

#include <stddef.h>

/* With the C type into which each is read. */
typedef enum OptionType {
    OPTION_REAL,    /* double, from `low` to `high` */
    OPTION_INTEGER, /* int64_t, from `low` to `high` */
    OPTION_BOOLEAN, /* bool */
    OPTION_CHOICE,  /* int64_t: the k for which choice(k) is the string */
    OPTION_TEXT,    /* const char *, which the table keeps alive */
    OPTION_POINT,   /* Complex */
    OPTION_SHAPE,   /* Shape *, which the table keeps alive */
    OPTION_TABLE,   /* bool: whether it was given; the caller reads it */
} OptionType;

typedef struct Option {
    const char *name;
    OptionType type;
    size_t offset; /* in the structure that receives it */
    const char *help;
    double low, high;
    const char *(*choice)(int k); /* NULL after the last */
} Option;

/* The options of one call: a list that ends with {0}, and perhaps those of a structure that is the
 * first member of its own. */
typedef struct Options {
    const Option *list;
    const struct Options *inherited;
} Options;

/* Reads the table at `index`, which may be nil, over the defaults in *values. An unknown or
 * ill-typed option is an error. */
void options_read(lua_State *L, int index, const Options *options, void *values);

bool options_given(lua_State *L, int index, const char *name);

/* Files the declarations as gfun.core.options[name], a list of { name, type, help }. */
void options_publish(lua_State *L, const char *name, const Options *options);

/* The registry's key of that table. */
#define OPTIONS_KEY "gfun.options"

#endif
