/* What a map can do: be called, inverted, differentiated and composed. */
#include "bind/map.h"

#include "bind/complex.h"
#include "bind/domain.h"
#include "bind/shape_type.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "geometry/scene/new_domain.h"

Chain *push_chain(lua_State *L) {
    return bind_new(L, &map_type, sizeof(Chain));
}

void push_domain_copy(lua_State *L, const Domain *domain) {
    Domain **slot = push_domain(L);
    Error err;
    *slot = domain_new(domain->outside, domain->inside, domain->base, &err);
    bind_require(L, *slot, &err);
}

typedef enum Answer { VALUE, DERIVATIVE, MEASURE } Answer;

static bool answer_at(const Chain *chain, Answer answer, Complex *z, double *uncertainty,
                      Error *err) {
    Jet jet;
    if (answer == MEASURE) {
        if (!step_admits(chain->at, *z, err))
            return false;
        *z = chain->at->map->kind->measure(chain->at->map, *z);
        return true;
    }
    if (!chain_apply(chain, *z, &jet, uncertainty, err))
        return false;
    if (answer == DERIVATIVE && !(isfinite(creal(jet.slope)) && isfinite(cimag(jet.slope))))
        return FAIL(err, "the derivative is not finite at (%.15g, %.15g)", creal(*z), cimag(*z));
    *z = answer == VALUE ? jet.value : jet.slope;
    return true;
}

/* Pushes the answer at the point, or the list of points, at `index`. */
static int push_answers(lua_State *L, const Chain *chain, int index, Answer answer) {
    size_t count;
    bool is_list;
    double uncertainty = 0;
    Error err;
    Complex *z = check_point_or_points(L, index, "z", &count, &is_list);
    if (is_list)
        lua_createtable(L, (int)count, 0);
    for (size_t k = 0; k < count; k++) {
        check_interrupt(L);
        bool ok = answer_at(chain, answer, &z[k], &uncertainty, &err);
        if (!ok && is_list)
            bind_error(L, "item %zu: %s", k + 1, err.message);
        bind_require(L, ok, &err);
        if (answer == MEASURE)
            lua_pushnumber(L, creal(z[k]));
        else
            push_complex(L, z[k]);
        if (is_list)
            lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    if (uncertainty > 0) /* two digits lose at most 5%, which must not come off the bound */
        bind_warn(L, "crowding: the inverse may be off by %.2g of the domain's size",
                  1.05 * uncertainty);
    return 1;
}

static int push_image(lua_State *L, const Chain *chain) {
    Error err;
    if (chain->n > 1 || chain->at->map)
        bind_error(L, "only an affine or Mobius map takes %s: give a point or a list of points",
                   spelling_of_value(L, 2));
    if (bind_test(L, 2, &shape_type)) {
        Shape **slot = push_shape(L);
        *slot = mobius_shape(&chain->at->mobius, check_shape(L, 2, "E"), &err);
        bind_require(L, *slot, &err);
        bind_account(L, chain->at->mobius.c == 0 ? 0 : (size_t)(*slot)->count * sizeof(Part));
    } else {
        Domain **slot = push_domain(L);
        *slot = mobius_domain(&chain->at->mobius, check_domain(L, 2, "D"), &err);
        bind_require(L, *slot, &err);
    }
    return 1;
}

static int call(lua_State *L) {
    const Chain *chain = bind_check(L, 1, &map_type, "self");
    if (bind_test(L, 2, &shape_type) || bind_test(L, 2, &domain_type))
        return push_image(L, chain);
    return push_answers(L, chain, 2, VALUE);
}

static int derivative(lua_State *L) {
    return push_answers(L, bind_check(L, 1, &map_type, "self"), 2, DERIVATIVE);
}

/* Both f.measure(z) and f:measure(z). */
static int measure(lua_State *L) {
    int index = bind_test(L, 1, &map_type) ? 2 : 1;
    if (index == 1 && !lua_isnil(L, 2))
        bind_error(L, "too many arguments: it takes a point or a list of points");
    return push_answers(L, bind_check(L, lua_upvalueindex(BIND_UPVALUE), &map_type, "self"), index,
                        MEASURE);
}

static int inverse(lua_State *L) {
    const Chain *chain = bind_check(L, 1, &map_type, "self");
    Chain *result = push_chain(L);
    Error err;
    for (size_t k = chain->n; k-- > 0;)
        bind_require(L, chain_append(result, step_inverse(chain->at[k]), &err), &err);
    return 1;
}

static int compose(lua_State *L) {
    const Chain *f = bind_check(L, 1, &map_type, "f in f * g");
    const Chain *g = bind_check(L, 2, &map_type, "g in f * g");
    Chain *result = push_chain(L);
    Error err;
    for (size_t k = 0; k < g->n + f->n; k++)
        bind_require(L, chain_append(result, k < g->n ? g->at[k] : f->at[k - g->n], &err), &err);
    return 1;
}

static void add_number(luaL_Buffer *text, const char *before, XComplex z) {
    char number[80];
    double x = xreal(z) + 0.0, y = ximag(z);
    snprintf(number, sizeof number, y == 0 ? "%s%g" : "%s(%g%+gi)", before, x, y);
    luaL_addstring(text, number);
}

static void add_step(luaL_Buffer *text, const Step *step) {
    const Mobius *m = &step->mobius;
    char error[40];
    if (step->map) {
        snprintf(error, sizeof error, " (error %.2g)", step->map->error);
        luaL_addstring(text, step->inverted ? "inverse of the " : "");
        luaL_addstring(text, step->map->kind->name);
        luaL_addstring(text, step->map->tol > 0 ? error : "");
    } else if (m->c == 0) {
        add_number(text, "affine map ", m->a / m->d);
        add_number(text, " z + ", m->b / m->d);
    } else {
        add_number(text, "Mobius map (", m->a);
        add_number(text, " z + ", m->b);
        add_number(text, ") / (", m->c);
        add_number(text, " z + ", m->d);
        luaL_addstring(text, ")");
    }
}

static int map_tostring(lua_State *L) {
    const Chain *chain = bind_check(L, 1, &map_type, "self");
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    for (size_t k = chain->n; k-- > 0;) {
        add_step(&text, &chain->at[k]);
        luaL_addstring(&text, k > 0 ? " after " : "");
    }
    luaL_pushresult(&text);
    return 1;
}

enum { DOMAIN_FIELD, MEASURE_FIELD };
static const char *const fields[] = {"domain", "measure", NULL};

static void push_field(lua_State *L, void *object, int field) {
    static const Function function = {"measure", measure, 2};
    const Chain *chain = object;
    const Step *first = chain->at;
    if (field == DOMAIN_FIELD && first->map) {
        push_domain_copy(L, step_source(first));
    } else if (chain->n == 1 && first->map && !first->inverted && first->map->kind->measure) {
        lua_pushvalue(L, 1);
        bind_closure(L, "map.", &function, 1);
    } else {
        lua_pushnil(L);
    }
}

static void release(void *chain) {
    chain_clear(chain);
}

static const Function methods[] = {{"inverse", inverse, 1}, {"derivative", derivative, 2}, {0}};

static const Function metamethods[] = {
    {"__call", call, 2}, {"__mul", compose, 2}, {"__tostring", map_tostring, 1}, {0}};

const Type map_type = {"gfun.map",  "map",  "map:",     methods,
                       metamethods, fields, push_field, release};
