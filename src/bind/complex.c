/* gfun.complex. */
#include "bind/complex.h"

#include "base/precise.h"
#include "bind/spelling.h"
#include "bind/value.h"

void push_complex(lua_State *L, Complex z) {
    *(Complex *)bind_new(L, &complex_type, sizeof z) = z;
}

static int push_result(lua_State *L, Complex z) {
    if (!isfinite(creal(z)) || !isfinite(cimag(z)))
        bind_error(L, "the result is not finite (a division by zero, or an overflow)");
    push_complex(L, z);
    return 1;
}

static Complex self(lua_State *L) {
    return *(Complex *)bind_check(L, 1, &complex_type, "self");
}

static Complex operand(lua_State *L, int index) {
    Complex z;
    if (!test_point(L, index, &z))
        bind_error(L, "arithmetic needs a number or a complex, not %s",
                   spelling_of_value(L, index));
    return z;
}

/* In z + E and z * E the shape has the say. */
static bool deferred(lua_State *L, const char *event) {
    if (!luaL_testudata(L, 2, "gfun.shape") || luaL_getmetafield(L, 2, event) == LUA_TNIL)
        return false;
    lua_insert(L, 1);
    lua_call(L, 2, 1);
    return true;
}

static int complex_add(lua_State *L) {
    return deferred(L, "__add") ? 1 : push_result(L, operand(L, 1) + operand(L, 2));
}

static int complex_sub(lua_State *L) {
    return deferred(L, "__sub") ? 1 : push_result(L, operand(L, 1) - operand(L, 2));
}

/* A part that is 0 takes the sign that plain arithmetic gives it, since the cuts of arg, log and
 * sqrt depend on that sign and a compensated sum does not keep it. */
static Complex with_signed_zeros(PreciseComplex z, Complex plain) {
    double x = xreal(z.value), y = ximag(z.value);
    if (!NARROW_BUILD)
        return CMPLX(x, y);
    return CMPLX(x == 0 ? copysign(0, creal(plain)) : x, y == 0 ? copysign(0, cimag(plain)) : y);
}

/* Products and quotients are rounded once, from precise ones. */
static int complex_mul(lua_State *L) {
    if (deferred(L, "__mul"))
        return 1;
    Complex a = operand(L, 1), b = operand(L, 2);
    return push_result(L, with_signed_zeros(cprecise_mul(cprecise(a), cprecise(b)), a * b));
}

static int complex_div(lua_State *L) {
    Complex a = operand(L, 1), b = operand(L, 2);
    if (cimag(b) == 0)
        return push_result(L, a / creal(b));
    return push_result(L, with_signed_zeros(cprecise_div(cprecise(a), cprecise(b)), a * conj(b)));
}

/* z^n by squaring, for n >= 0. The second result is the same in plain arithmetic. */
static PreciseComplex whole_power(PreciseComplex z, int n, Complex *plain) {
    PreciseComplex power = cprecise(1);
    Complex square = z.value;
    for (*plain = 1; n > 0; n >>= 1, z = cprecise_mul(z, z), square *= square) {
        power = cprecise_mul(power, n & 1 ? z : cprecise(1));
        *plain *= n & 1 ? square : 1;
    }
    return power;
}

/* Whole powers are products, so that i^2 is -1 exactly. */
static int complex_pow(lua_State *L) {
    enum { LARGEST_PRODUCT = 1 << 20 };
    Complex base = operand(L, 1), exponent = operand(L, 2), plain;
    double n = creal(exponent);
    if (cimag(exponent) != 0 || n != floor(n) || fabs(n) > LARGEST_PRODUCT)
        return push_result(L, base == 0 && n > 0 ? 0 : xcpow(base, exponent));
    PreciseComplex power = whole_power(cprecise(base), (int)fabs(n), &plain);
    if (n >= 0)
        return push_result(L, with_signed_zeros(power, plain));
    if (!isfinite(xreal(power.value)) || !isfinite(ximag(power.value)))
        return push_result(L, 0); /* the power overflowed, so its inverse underflows */
    return push_result(L, with_signed_zeros(cprecise_div(cprecise(1), power), conj(plain)));
}

/* 0 - z has no negative zero, which would put -complex(1, 0) below the cut of arg, log and sqrt. */
static int complex_unm(lua_State *L) {
    return push_result(L, CMPLX(0, 0) - self(L));
}

static int complex_eq(lua_State *L) {
    const Complex *a = bind_test(L, 1, &complex_type), *b = bind_test(L, 2, &complex_type);
    lua_pushboolean(L, a && b && *a == *b);
    return 1;
}

static int complex_tostring(lua_State *L) {
    Complex z = self(L);
    const char *re = spelling_of_number(L, creal(z) + 0.0, 14),
               *im = spelling_of_number(L, fabs(cimag(z)), 14);
    lua_pushfstring(L, "%s%c%si", re, cimag(z) < 0 ? '-' : '+', im);
    return 1;
}

static int complex_abs(lua_State *L) {
    lua_pushnumber(L, cabs(self(L)));
    return 1;
}

static int complex_arg(lua_State *L) {
    lua_pushnumber(L, carg(self(L)));
    return 1;
}

static int complex_conj(lua_State *L) {
    return push_result(L, CMPLX(creal(self(L)), 0 - cimag(self(L))));
}

static int complex_exp(lua_State *L) {
    return push_result(L, cexp(self(L)));
}

static int complex_log(lua_State *L) {
    return push_result(L, clog(self(L)));
}

static int complex_sqrt(lua_State *L) {
    return push_result(L, csqrt(self(L)));
}

static void push_field(lua_State *L, void *object, int field) {
    lua_pushnumber(L, field ? cimag(*(Complex *)object) : creal(*(Complex *)object));
}

static const Function methods[] = {
    {"abs", complex_abs, 1},
    {"arg", complex_arg, 1},
    {"conj", complex_conj, 1},
    {"exp", complex_exp, 1},
    {"log", complex_log, 1},
    {"sqrt", complex_sqrt, 1},
    {0},
};

static const Function metamethods[] = {
    {"__add", complex_add, 2}, {"__sub", complex_sub, 2},           {"__mul", complex_mul, 2},
    {"__div", complex_div, 2}, {"__pow", complex_pow, 2},           {"__unm", complex_unm, 2},
    {"__eq", complex_eq, 2},   {"__tostring", complex_tostring, 1}, {0},
};

static const char *const fields[] = {"re", "im", NULL};

const Type complex_type = {"gfun.complex", "complex", "complex:", methods,
                           metamethods,    fields,    push_field, NULL};

static int gfun_complex(lua_State *L) {
    if (lua_isnil(L, 2))
        return push_result(L, check_point(L, 1, "x"));
    double x = check_real(L, 1, "x");
    return push_result(L, CMPLX(x, check_real(L, 2, "y")));
}

static int gfun_polar(lua_State *L) {
    double r = check_real(L, 1, "r");
    PreciseComplex unit = precise_cis(precise(check_real(L, 2, "the angle")));
    return push_result(L, with_signed_zeros(cprecise_times(unit, precise(r)), r * unit.value));
}

void open_complex(lua_State *L) {
    static const Function functions[] = {
        {"complex", gfun_complex, 2}, {"polar", gfun_polar, 2}, {0}};
    bind_type(L, &complex_type);
    bind_functions(L, "gfun.", functions);
}
