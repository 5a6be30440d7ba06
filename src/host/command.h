/* The command line: the flags of the stock interpreter, and a few more. */
#ifndef GFUN_HOST_COMMAND_H
#define GFUN_HOST_COMMAND_H

#include "base/error.h"

/* A flag that runs in its turn, before the script: -e, -l or -W. */
typedef struct Step {
    char flag;
    const char *text;
} Step;

typedef struct Command {
    int argc;
    char **argv;
    int script;        /* its index in argv, or 0 */
    const char *path;  /* of the script; NULL for standard input */
    bool reads_script; /* from the path or from standard input */
    bool interactive, banner, ignores_environment, help, version;
    int threads; /* 0 if not given */
    Step *steps; /* ends with {0}; release with free, also after a failure */
} Command;

bool command_parse(Command *command, int argc, char **argv, Error *err);

/* What --help prints. */
extern const char command_usage[];

#endif
