/* gfun.core.picture: what lua/gfun/plot needs from C. */
#include "bind/picture.h"

#include "bind/domain.h"
#include "bind/value.h"
#include "io/filter.h"
#include "picture/outline.h"

enum { MAX_PIXELS = 4000 };

static int picture_extent(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "D");
    Box box;
    Error err;
    bind_require(L, outline_extent(domain, &box, &err), &err);
    for (int k = 0; k < 4; k++)
        lua_pushnumber(L, (k % 2 ? box.high : box.low)[k / 2] +
                              (k < 2 ? creal(domain->base) : cimag(domain->base)));
    return 4;
}

/* The list x1, y1, x2, y2, ..., with two NaNs after each polyline. */
static void push_strokes(lua_State *L, const Strokes *strokes, Complex base) {
    lua_createtable(L, 2 * (int)strokes->n, 0);
    for (size_t k = 0; k < strokes->n; k++) {
        Complex z = strokes->at[k] + base;
        lua_pushnumber(L, creal(z));
        lua_rawseti(L, -2, 2 * (lua_Integer)k + 1);
        lua_pushnumber(L, isnan(creal(z)) ? NAN : cimag(z));
        lua_rawseti(L, -2, 2 * (lua_Integer)k + 2);
    }
}

static void release_outline(void *outline) {
    outline_clear(outline);
}

/* outline(D, xmin, xmax, ymin, ymax, pixels along the longer side, r or nil) */
static int picture_outline(lua_State *L) {
    static const char *const names[INK_COUNT] = {"fill", "boundary", "circle", "reached", "exit"};
    const Domain *domain = check_domain(L, 1, "D");
    Complex low = CMPLX(check_real(L, 2, "xmin"), check_real(L, 4, "ymin")) - domain->base;
    Complex high = CMPLX(check_real(L, 3, "xmax"), check_real(L, 5, "ymax")) - domain->base;
    double pixel = greater(creal(high - low), cimag(high - low)) /
                   clamp(check_real(L, 6, "pixels"), 1, MAX_PIXELS);
    double r = lua_isnil(L, 7) ? INFINITY : check_radius(L, 7, "the radius r");
    if (!(lesser(creal(high - low), cimag(high - low)) > 0 &&
          pixel > DBL_EPSILON * (modulus(low) + modulus(domain->base))))
        bind_error(L, "the view is too narrow for its coordinates to be told apart");
    Outline *outline = bind_scratch(L, 1, sizeof *outline, release_outline);
    Box view = {{creal(low), cimag(low)}, {creal(high), cimag(high)}};
    Error err;
    bind_require(L, outline_draw(outline, domain, view, pixel, r, &err), &err);
    lua_newtable(L);
    for (int k = 0; k < INK_COUNT; k++) {
        push_strokes(L, &outline->strokes[k], domain->base);
        lua_setfield(L, -2, names[k]);
    }
    lua_pushboolean(L, outline->shows_hidden);
    lua_setfield(L, -2, "rough");
    return 1;
}

static void release_filtered(void *result) {
    filter_clear(result);
}

/* Gives the exit status, the output and the messages of a script; nothing if there is no gnuplot.
 */
static int picture_gnuplot(lua_State *L) {
    static char *const argv[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    const char *script = check_text(L, 1, "the script");
    Filtered *result = bind_scratch(L, 1, sizeof *result, release_filtered);
    Error err;
    bind_require(L, filter_run(argv, script, lua_rawlen(L, 1), result, &err), &err);
    if (result->missing)
        return 0;
    lua_pushinteger(L, result->status);
    lua_pushlstring(L, result->output.at, result->output.n);
    lua_pushlstring(L, result->messages.at, result->messages.n);
    return 3;
}

void open_picture(lua_State *L) {
    static const Function functions[] = {
        {"extent", picture_extent, 1},
        {"outline", picture_outline, 7},
        {"gnuplot", picture_gnuplot, 1},
        {0},
    };
    bind_functions(L, "gfun.core.picture.", functions);
}
