/* What all the Lua bindings share: registering functions and types, and raising errors.
 *
 * Any Lua call may jump. So C memory is first given to a userdata, whose finaliser releases it
 * (bind_new, bind_scratch), and nothing is held across a Lua call in any other way. */
#ifndef GFUN_BIND_BIND_H
#define GFUN_BIND_BIND_H

#include "base/error.h"

#include <lauxlib.h>
#include <lua.h>

/* Lists of these end with {0}. More than `arguments` arguments are an error; -1 allows any. */
typedef struct Function {
    const char *name;
    lua_CFunction call;
    int arguments;
} Function;

/* Pushes a table of functions, which errors will call prefix .. name. */
void bind_functions(lua_State *L, const char *prefix, const Function *functions);

/* Adds them to the table on top of the stack instead. */
void bind_add_functions(lua_State *L, const char *prefix, const Function *functions);

/* Pushes a function over the `count` values on top of the stack, which it finds from
 * lua_upvalueindex(BIND_UPVALUE) on. */
enum { BIND_UPVALUE = 3 };
void bind_closure(lua_State *L, const char *prefix, const Function *function, int count);

/* An immutable userdata type. */
typedef struct Type {
    const char *name;   /* "gfun.shape" */
    const char *noun;   /* "shape" */
    const char *prefix; /* of its methods in errors: "shape:" */
    const Function *methods, *metamethods;
    const char *const *fields; /* ends with NULL; may be NULL */
    void (*push_field)(lua_State *L, void *object, int field);
    void (*release)(void *object); /* must accept an object that is all zero */
} Type;

/* Makes the metatable. Its __names lists the fields and methods, for help and completion. */
void bind_type(lua_State *L, const Type *type);

/* Pushes a zeroed object, aligned for any type, with one user value. */
void *bind_new(lua_State *L, const Type *type, size_t size);

/* The object at an index; if it is not of this type, NULL or an error that names it `what`. */
void *bind_test(lua_State *L, int index, const Type *type);
void *bind_check(lua_State *L, int index, const Type *type, const char *what);

/* Whether the object at an index has been finalised. A table with weak keys may still hold it. */
bool bind_is_released(lua_State *L, int index);

/* Pushes zeroed memory that lasts until the running function returns or fails; then `release`, if
 * not NULL, is called on it. The function must leave that stack slot where it is. */
void *bind_scratch(lua_State *L, size_t count, size_t size, void (*release)(void *object));

/* Tells the collector of memory that an object holds in C. */
void bind_account(lua_State *L, size_t bytes);

/* Raises "file:line: function: message", with the caller's line. The format is printf's. */
_Noreturn void bind_error(lua_State *L, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline void bind_require(lua_State *L, bool ok, const Error *err) {
    if (!ok)
        bind_error(L, "%s", err->message);
}

/* Writes a warning to standard error, whatever the state of Lua's own `warn`. */
void bind_warn(lua_State *L, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
