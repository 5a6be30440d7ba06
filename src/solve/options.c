#include "solve/options.h"

const Option method_parameters[] = {
    {"n", OPTION_INTEGER, offsetof(SolveOptions, n),
     "for \"neumann\": the nodes on each curve (default: chosen from tol)", 4, 1 << 24,
     .method = "neumann"},
    {"walks", OPTION_INTEGER, offsetof(SolveOptions, walks),
     "for \"walk\": the number of walks (default 100000, or enough for tol if that is given)", 1,
     1e12, .preset = 100000, .method = "walk"},
    {"seed", OPTION_INTEGER, offsetof(SolveOptions, seed), "for \"walk\": the seed (default 1)",
     -0x1p53, 0x1p53, .preset = 1, .method = "walk"},
    {0},
};
_Static_assert(sizeof method_parameters <= (MAX_METHOD_PARAMETERS + 1) * sizeof(Option),
               "raise MAX_METHOD_PARAMETERS");

bool options_give_same_digits(const SolveOptions *a, const SolveOptions *b) {
    for (const Option *parameter = method_parameters; parameter->name; parameter++)
        if (option_number(parameter, a) != option_number(parameter, b))
            return false;
    return a->method == b->method && a->tol == b->tol;
}
