#include "bind/spelling.h"

#include <ctype.h>
#include <lauxlib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

const char *spelling_of_number(lua_State *L, double x, int digits) {
    char text[32];
    if (isnan(x))
        return lua_pushstring(L, "NaN");
    for (int used = digits < 15 ? digits : 15; used <= digits; used++) {
        snprintf(text, sizeof text, "%.*g", used, x);
        if (strtod(text, NULL) == x)
            break;
    }
    char *comma = strchr(text, ','); /* whatever the locale */
    if (comma)
        *comma = '.';
    return lua_pushstring(L, text);
}

const char *spelling_of_value(lua_State *L, int index) {
    char text[LONGEST_NAME + 8];
    index = lua_absindex(L, index);
    switch (lua_type(L, index)) {
    case LUA_TNONE:
    case LUA_TNIL:
        return lua_pushstring(L, "nil");
    case LUA_TBOOLEAN:
        return lua_pushstring(L, lua_toboolean(L, index) ? "true" : "false");
    case LUA_TNUMBER:
        return spelling_of_number(L, lua_tonumber(L, index), 17);
    case LUA_TSTRING:
        snprintf(text, sizeof text, "\"%.*s\"", LONGEST_NAME, lua_tostring(L, index));
        return lua_pushstring(L, text);
    default:
        if (luaL_getmetafield(L, index, "__name") != LUA_TSTRING)
            lua_pushstring(L, luaL_typename(L, index));
        const char *name = lua_tostring(L, -1);
        return lua_pushfstring(L, "a %s", strncmp(name, "gfun.", 5) == 0 ? name + 5 : name);
    }
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, except that letters added at the end of a name cost little:
 * "tolerance" is near "tol". */
int spelling_distance(const char *a, const char *b) {
    int row[LONGEST_NAME + 1], m = (int)strnlen(a, LONGEST_NAME), n = (int)strnlen(b, LONGEST_NAME);
    for (int j = 0; j <= LONGEST_NAME; j++)
        row[j] = j;
    int prefix = LONGEST_NAME;
    for (int i = 1; i <= m; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= n; j++) {
            int change =
                diagonal + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
            diagonal = row[j];
            row[j] = least(change, 1 + least(row[j], row[j - 1]));
        }
        if (i == least(m, n) && i >= 3 && row[i] == 0)
            prefix = 1;
    }
    return least(row[n], prefix);
}
