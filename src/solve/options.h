/* The options of a solve. */
#ifndef GFUN_SOLVE_OPTIONS_H
#define GFUN_SOLVE_OPTIONS_H

#include "base/option.h"

#include <stdbool.h>

typedef struct SolveOptions {
    double tol;
    int64_t method; /* an index into solver_methods */
    int64_t threads;
    int64_t n;           /* neumann: nodes on each curve, or 0 to choose them from tol */
    int64_t walks, seed; /* walk */
    bool tol_given;      /* walk: only the user's own tol can be missed */
} SolveOptions;

/* The numbers that belong to one method each; the list ends with {0}. To add one, give it a member
 * above and a declaration at the end of this list. Its default, parsing and help follow from that,
 * and so do its refusal for other methods and its place in saved sweeps and checkpoints. */
extern const Option method_parameters[];
enum { MAX_METHOD_PARAMETERS = 16 };

/* Whether the two have the same method, tol and parameters. The parameters of the methods that are
 * not chosen must be 0, as they are in what the bindings read. */
bool options_give_same_digits(const SolveOptions *a, const SolveOptions *b);

#endif
