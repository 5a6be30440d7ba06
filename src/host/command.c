#include "host/command.h"

#include "base/memory.h"
#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char command_usage[] =
    "usage: gfun [options] [script [args]]\n"
    "Runs Lua 5.4 with primitives for harmonic measure. Without a script it reads standard\n"
    "input; on a terminal that is a prompt, where help() lists the functions.\n"
    "\n"
    "  -e code      run the code\n"
    "  -l mod       require mod into the global mod; -l g=mod into the global g\n"
    "  -i           go to the prompt after the script\n"
    "  -v           print the version\n"
    "  -E           ignore LUA_INIT, LUA_PATH and LUA_CPATH\n"
    "  -W           turn Lua's warnings on\n"
    "  --threads N  solve on N threads (default: all cores)\n"
    "  --version    print the version, and the OpenBLAS and vector kernels in use\n"
    "  -h, --help   print this text\n"
    "  --           end the options\n"
    "  -            end the options, and run standard input\n";

static bool read_threads(Command *command, const char *text, Error *err) {
    char *end;
    long threads = strtol(text, &end, 10);
    if (*end || threads < 1 || threads > MAX_THREADS)
        return FAIL(err, "--threads needs a whole number from 1 to %d, not '%.40s'", MAX_THREADS,
                    text);
    command->threads = (int)threads;
    return true;
}

static void add_step(Command *command, char flag, const char *text) {
    Step *step = command->steps;
    while (step->flag)
        step++;
    *step = (Step){flag, text};
}

static bool *switch_named(Command *command, const char *word) {
    return strcmp(word, "-i") == 0                                  ? &command->interactive
           : strcmp(word, "-v") == 0                                ? &command->banner
           : strcmp(word, "-E") == 0                                ? &command->ignores_environment
           : strcmp(word, "--version") == 0                         ? &command->version
           : strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 ? &command->help
                                                                    : NULL;
}

/* Reads the option at argv[*k], and leaves *k on its last word. */
static bool read_option(Command *command, int *k, Error *err) {
    static const char threads_is[] = "--threads=";
    const char *word = command->argv[*k], *next = command->argv[*k + 1];
    bool *flag = switch_named(command, word);
    if (flag) {
        *flag = true;
    } else if (strcmp(word, "-W") == 0) {
        add_step(command, 'W', NULL);
    } else if (word[1] == 'e' || word[1] == 'l') {
        if (!word[2] && !next)
            return FAIL(err, "'%s' needs an argument", word);
        add_step(command, word[1], word[2] ? word + 2 : command->argv[++*k]);
    } else if (strcmp(word, "--threads") == 0) {
        return read_threads(command, next ? command->argv[++*k] : "", err);
    } else if (strncmp(word, threads_is, strlen(threads_is)) == 0) {
        return read_threads(command, word + strlen(threads_is), err);
    } else {
        return FAIL(err, "unrecognized option '%.40s'", word);
    }
    return true;
}

/* With nothing else to do, gfun turns to standard input. */
static void choose_input(Command *command) {
    bool busy = command->script || command->banner || command->interactive;
    for (const Step *step = command->steps; step->flag; step++)
        busy = busy || step->flag == 'e';
    command->interactive = command->interactive || (!busy && isatty(STDIN_FILENO));
    command->reads_script = command->script || (!busy && !command->interactive);
}

bool command_parse(Command *command, int argc, char **argv, Error *err) {
    *command = (Command){argc, argv, .steps = NEW(Step, argc + 1, err)};
    if (!command->steps)
        return false;
    int k = 1;
    for (; k < argc && argv[k][0] == '-' && argv[k][1] && strcmp(argv[k], "--") != 0; k++)
        if (!read_option(command, &k, err))
            return false;
    bool literal = k < argc && strcmp(argv[k], "--") == 0;
    k += literal;
    if (k < argc) {
        command->script = k;
        command->path = literal || strcmp(argv[k], "-") != 0 ? argv[k] : NULL;
    }
    choose_input(command);
    return true;
}
