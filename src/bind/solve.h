/* The options that the solves share. */
#ifndef GFUN_BIND_SOLVE_H
#define GFUN_BIND_SOLVE_H

#include "bind/options.h"
#include "solve/solver.h"

/* The threads that a solve uses unless its options say otherwise; 0 means all cores. */
void bind_set_threads(int threads);

/* tol and threads; and those with the choice of a method. Both read into a SolveOptions. */
extern const Options accuracy_options, method_options;

/* Reads a call's options into a structure whose first member is a SolveOptions, which gets its
 * defaults here. An option of a method that is not the chosen one is an error. */
void read_solve_options(lua_State *L, int index, const Options *options, SolveOptions *values);

/* For the questions that the green method alone answers: reads their options; adds their functions
 * to the table on top of the stack. */
void read_green_options(lua_State *L, int index, SolveOptions *values);
void add_green_functions(lua_State *L, const Function *functions);

#endif
