#include "bind/solve.h"

#include "bind/options.h"
#include "numerics/parallel.h"
#include "solve/walk/walk.h"

#include <string.h>

static int default_threads;

void bind_set_threads(int threads) {
    default_threads = threads;
}

static const char *method_name(int k) {
    return solver_methods[k] ? solver_methods[k]->name : NULL;
}

static const Option accuracy_list[] = {
    {"tol", OPTION_REAL, offsetof(SolveOptions, tol),
     "the error allowed, from 1e-13 to 1e-2 (default 1e-10)", 1e-13, 1e-2, .preset = 1e-10},
    {"threads", OPTION_INTEGER, offsetof(SolveOptions, threads),
     "the threads to use (default: all cores, or --threads); they do not change the digits",
     .low = 1, .high = MAX_THREADS},
    {0},
};

static const Option method_list[] = {
    {"method", OPTION_CHOICE, offsetof(SolveOptions, method), "the method (default \"green\")",
     .choice = method_name},
    {0},
};

const Options accuracy_options = {accuracy_list, NULL};
static const Options parameter_options = {method_parameters, &accuracy_options};
const Options method_options = {method_list, &parameter_options};

/* Sets the parameters of the methods that were not chosen to 0. To give one is an error. */
static void refuse_other_parameters(lua_State *L, int index, SolveOptions *values) {
    for (const Option *parameter = method_parameters; parameter->name; parameter++) {
        if (strcmp(parameter->method, method_name((int)values->method)) == 0)
            continue;
        if (options_given(L, index, parameter->name))
            bind_error(L, "option '%s' needs method = \"%s\"", parameter->name, parameter->method);
        option_set_number(parameter, values, 0);
    }
}

void read_solve_options(lua_State *L, int index, const Options *options, SolveOptions *values) {
    *values = (SolveOptions){.threads = default_threads ? default_threads : parallel_cores()};
    options_read(L, index, options, values);
    values->tol_given = options_given(L, index, "tol");
    if (values->tol_given && !options_given(L, index, "walks"))
        values->walks = walks_for_tol(values->tol);
    refuse_other_parameters(L, index, values);
}

static const char *green_alone(int k) {
    return k == 0 ? method_name(0) : NULL;
}

static const Option green_list[] = {
    {"method", OPTION_CHOICE, offsetof(SolveOptions, method),
     "no other method answers this question", .choice = green_alone},
    {0},
};
static const Options green_options = {green_list, &accuracy_options};

void read_green_options(lua_State *L, int index, SolveOptions *values) {
    read_solve_options(L, index, &green_options, values);
}

void add_green_functions(lua_State *L, const Function *functions) {
    bind_add_functions(L, "solve.", functions);
    for (char name[32]; functions->name; functions++) {
        snprintf(name, sizeof name, "solve.%s", functions->name);
        options_publish(L, name, &green_options);
    }
}
