/* What the bindings of the solves share: their options, and `info`. */
#ifndef GFUN_BIND_SOLVE_H
#define GFUN_BIND_SOLVE_H

#include "bind/options.h"
#include "solve/solver.h"

/* tol and threads; and those with the choice of a method. Both read into a SolveOptions. */
extern const Options accuracy_options, method_options;

/* Reads a call's options into a structure whose first member is a SolveOptions, which gets its
 * defaults here. An option of a method that is not the chosen one is an error. */
void read_solve_options(lua_State *L, int index, const Options *options, SolveOptions *values);

/* Pushes `info` for a solve that began at clock_seconds() = start, and warns if it has not
 * converged. */
void push_info(lua_State *L, const Estimate *estimate, const SolveOptions *options, double start);

/* Pushes the value and `info`, and returns 2. */
int push_estimate(lua_State *L, const Estimate *estimate, const SolveOptions *options,
                  double start);

/* For the questions that the green method alone answers: reads their options; adds their functions
 * to the table on top of the stack. */
void read_green_options(lua_State *L, int index, SolveOptions *values);
void add_green_functions(lua_State *L, const Function *functions);

/* A solver in memory from bind_scratch. */
Solver *push_solver(lua_State *L, const Domain *domain, const SolveOptions *options, bool with_h);

/* Each adds its functions to the table on top of the stack. */
void open_sweep(lua_State *L);
void open_paths(lua_State *L);
void open_field(lua_State *L);
void open_measure(lua_State *L);

#endif
