/* The Lua modules under lua/, which the build embeds. */
#ifndef GFUN_BIND_MODULES_H
#define GFUN_BIND_MODULES_H

#include <stddef.h>

typedef struct Module {
    const char *name, *text;
    size_t size;
} Module;

/* Ends with a NULL name. */
extern const Module builtin_modules[];

#endif
