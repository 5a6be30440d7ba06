#include "bind/bind.h"

#include "bind/spelling.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FUNCTION_UPVALUE = 1, PREFIX_UPVALUE = 2, MESSAGE_SIZE = 600 };

static int call_function(lua_State *L);

/* Whether the running function was called from within one of ours. */
static bool inside_binding(lua_State *L) {
    lua_Debug caller;
    if (!lua_getstack(L, 1, &caller))
        return false;
    lua_getinfo(L, "f", &caller);
    bool ours = lua_tocfunction(L, -1) == call_function;
    lua_pop(L, 1);
    return ours;
}

/* Pushes "file:line: function: message". */
static void push_message(lua_State *L, const char *format, va_list args) {
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, args);
    const Function *function = lua_touserdata(L, lua_upvalueindex(FUNCTION_UPVALUE));
    const char *prefix = lua_tostring(L, lua_upvalueindex(PREFIX_UPVALUE));
    luaL_checkstack(L, 4, NULL);
    luaL_where(L, inside_binding(L) ? 2 : 1);
    if (!function || !prefix)
        lua_pushstring(L, message);
    else if (function->name[0] == '_') /* a metamethod goes by its type's name alone */
        lua_pushfstring(L, "%s %s", prefix, message);
    else
        lua_pushfstring(L, "%s%s: %s", prefix, function->name, message);
    lua_concat(L, 2);
}

void bind_error(lua_State *L, const char *format, ...) {
    va_list args;
    va_start(args, format);
    push_message(L, format, args);
    va_end(args);
    lua_error(L);
    __builtin_unreachable();
}

void bind_warn(lua_State *L, const char *format, ...) {
    va_list args;
    va_start(args, format);
    push_message(L, format, args);
    va_end(args);
    fprintf(stderr, "gfun: warning: %s\n", lua_tostring(L, -1));
    lua_pop(L, 1);
}

/* The calls of our functions are numbered, and each object records the last call that was given it
 * as an argument. From that, in_use tells whether the running call still needs the object. */
static _Thread_local uint64_t calls, running_call;

static int call_function(lua_State *L) {
    const Function *function = lua_touserdata(L, lua_upvalueindex(FUNCTION_UPVALUE));
    int given = lua_gettop(L), most = function->arguments;
    while (given > 0 && lua_isnil(L, given))
        given--;
    if (most >= 0 && given > most)
        bind_error(L, "too many arguments: it takes %d, and was given %d", most, given);
    if (most >= 0) /* so that a missing argument is never mistaken for something pushed later */
        lua_settop(L, most);
    uint64_t outer = running_call;
    running_call = ++calls;
    int results = function->call(L);
    running_call = outer;
    return results;
}

void bind_closure(lua_State *L, const char *prefix, const Function *function, int count) {
    lua_pushlightuserdata(L, (void *)function);
    lua_pushstring(L, prefix);
    lua_rotate(L, -count - 2, 2);
    lua_pushcclosure(L, call_function, count + 2);
}

void bind_add_functions(lua_State *L, const char *prefix, const Function *functions) {
    for (; functions && functions->name; functions++) {
        bind_closure(L, prefix, functions, 0);
        lua_setfield(L, -2, functions->name);
    }
}

void bind_functions(lua_State *L, const char *prefix, const Function *functions) {
    lua_newtable(L);
    bind_add_functions(L, prefix, functions);
}

/* What precedes an object in its userdata. Lua promises less alignment than XReal needs. */
typedef struct Header {
    void (*release)(void *object);
    uint64_t last_call;
    bool released;
} Header;

static void *object_of(Header *header) {
    char *start = (char *)(header + 1);
    return start + -(uintptr_t)start % alignof(max_align_t);
}

static void *push_object(lua_State *L, const char *type, size_t size, void (*release)(void *)) {
    size += sizeof(Header) + alignof(max_align_t);
    Header *header = memset(lua_newuserdatauv(L, size, 1), 0, size);
    header->release = release;
    luaL_setmetatable(L, type);
    return object_of(header);
}

bool bind_is_released(lua_State *L, int index) {
    return ((const Header *)lua_touserdata(L, index))->released;
}

static void release_object(Header *header) {
    if (!header->released && header->release)
        header->release(object_of(header));
    header->released = true;
}

/* Another finaliser may have brought the object back while its own was still due. Then the
 * collector may finalise it in the middle of a call that is using it. */
static bool in_use(lua_State *L, const Header *header) {
    return header->last_call > 0 && header->last_call >= running_call && inside_binding(L);
}

static int finalise(lua_State *L) {
    Header *header = luaL_checkudata(L, 1, lua_tostring(L, lua_upvalueindex(1)));
    if (in_use(L, header) && lua_getmetatable(L, 1))
        lua_setmetatable(L, 1); /* marks it to be finalised again */
    else
        release_object(header);
    return 0;
}

static void set_finaliser(lua_State *L, const char *type, const char *event) {
    lua_pushstring(L, type);
    lua_pushcclosure(L, finalise, 1);
    lua_setfield(L, -2, event);
}

void *bind_new(lua_State *L, const Type *type, size_t size) {
    return push_object(L, type->name, size, type->release);
}

void *bind_scratch(lua_State *L, size_t count, size_t size, void (*release)(void *object)) {
    static const char type[] = "gfun.scratch";
    if (luaL_newmetatable(L, type)) {
        set_finaliser(L, type, "__close");
        set_finaliser(L, type, "__gc");
    }
    lua_pop(L, 1);
    if (count > SIZE_MAX / 4 / size)
        bind_error(L, "not enough memory");
    void *memory = push_object(L, type, count * size, release);
    lua_toclose(L, -1);
    return memory;
}

void *bind_test(lua_State *L, int index, const Type *type) {
    Header *header = luaL_testudata(L, index, type->name);
    if (!header)
        return NULL;
    if (header->released)
        bind_error(L, "this %s has been collected", type->noun);
    header->last_call = running_call;
    return object_of(header);
}

void *bind_check(lua_State *L, int index, const Type *type, const char *what) {
    void *object = bind_test(L, index, type);
    if (!object)
        bind_error(L, "%s must be a %s, not %s", what, type->noun, spelling_of_value(L, index));
    return object;
}

static int get_member(lua_State *L) {
    const Type *type = lua_touserdata(L, lua_upvalueindex(BIND_UPVALUE));
    void *object = bind_check(L, 1, type, "self");
    lua_pushvalue(L, 2);
    if (lua_rawget(L, lua_upvalueindex(BIND_UPVALUE + 1)) != LUA_TNIL ||
        lua_type(L, 2) != LUA_TSTRING)
        return 1;
    for (int k = 0; type->fields && type->fields[k]; k++)
        if (strcmp(type->fields[k], lua_tostring(L, 2)) == 0)
            type->push_field(L, object, k);
    return 1;
}

static int refuse_change(lua_State *L) {
    bind_error(L, "values are immutable: %s cannot be set", spelling_of_value(L, 2));
}

static void set_names(lua_State *L, const Type *type) {
    int count = 0;
    lua_newtable(L);
    for (const char *const *field = type->fields; field && *field; field++) {
        lua_pushstring(L, *field);
        lua_rawseti(L, -2, ++count);
    }
    for (const Function *method = type->methods; method && method->name; method++) {
        lua_pushstring(L, method->name);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "__names");
}

void bind_type(lua_State *L, const Type *type) {
    static const Function index = {"__index", get_member, 2},
                          newindex = {"__newindex", refuse_change, -1};
    luaL_newmetatable(L, type->name);
    bind_add_functions(L, type->prefix, type->metamethods);
    lua_pushlightuserdata(L, (void *)type);
    bind_functions(L, type->prefix, type->methods);
    bind_closure(L, type->prefix, &index, 2);
    lua_setfield(L, -2, index.name);
    bind_closure(L, type->prefix, &newindex, 0);
    lua_setfield(L, -2, newindex.name);
    if (type->release)
        set_finaliser(L, type->name, "__gc");
    set_names(L, type);
    lua_pop(L, 1);
}

/* A step of the collector has a fixed cost, so small amounts are saved up until they reach this. */
enum { LEAST_ACCOUNTED = 256 << 10 };

void bind_account(lua_State *L, size_t bytes) {
    static _Thread_local size_t owed;
    owed += bytes;
    if (owed < LEAST_ACCOUNTED)
        return;
    int kilobytes = owed >> 10 > INT32_MAX ? INT32_MAX : (int)(owed >> 10);
    owed = 0;
    if (lua_gc(L, LUA_GCISRUNNING) > 0)
        lua_gc(L, LUA_GCSTEP, kilobytes);
}
