/* The options on which the digits of a sweep depend, as files record them. */
#ifndef GFUN_IO_SETTINGS_H
#define GFUN_IO_SETTINGS_H

#include "solve/solver.h"

typedef struct Settings {
    const char *method; /* its name; NULL if the settings are not known */
    bool h;
    SolveOptions values;             /* tol, and the parameters */
    bool has[MAX_METHOD_PARAMETERS]; /* whether each of method_parameters is recorded */
} Settings;

/* Records the parameters of the chosen method, but for those that it is left to choose. */
Settings settings_of(const SolveOptions *options, bool h);

/* The declaration by which method_parameters[k] is read back into a Settings. It has no default,
 * and a wider range than a solve takes, since another version of gfun may have written it. */
Option settings_parameter(int k);

#endif
