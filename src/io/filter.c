#include "io/filter.h"

#include "base/interrupt.h"
#include "io/file.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum { STREAMS = 3 };
static const char SCRATCH[] = "a temporary file";

/* Starts the program with `fds` as its standard streams. Returns 0 or an errno. */
static int start(char *const *argv, const int *fds, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    int code = posix_spawn_file_actions_init(&actions);
    if (code)
        return code;
    for (int k = 0; k < STREAMS && !code; k++)
        code = posix_spawn_file_actions_adddup2(&actions, fds[k], k);
    code = code ? code : posix_spawnp(pid, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static bool finish(const char *name, pid_t pid, int *status, Error *err) {
    int state;
    for (pid_t ended; (ended = waitpid(pid, &state, WNOHANG)) != pid;) {
        if (ended < 0)
            return file_fail("wait for", name, err);
        if (!interrupt_poll(err)) {
            kill(pid, SIGKILL);
            waitpid(pid, NULL, 0);
            return false;
        }
        nanosleep(&(struct timespec){0, 2000000}, NULL);
    }
    *status = WIFEXITED(state) ? WEXITSTATUS(state) : -WTERMSIG(state);
    return interrupt_poll(err);
}

static bool rewound(int fd, Error *err) {
    return lseek(fd, 0, SEEK_SET) == 0 || file_fail("rewind", SCRATCH, err);
}

static bool run(char *const *argv, const int *fds, Filtered *result, Error *err) {
    pid_t pid;
    int code = start(argv, fds, &pid);
    errno = code;
    result->missing = code == ENOENT;
    if (code)
        return result->missing || file_fail("run", argv[0], err);
    return finish(argv[0], pid, &result->status, err) && rewound(fds[1], err) &&
           rewound(fds[2], err) && file_read_open(fds[1], SCRATCH, &result->output, err) &&
           file_read_open(fds[2], SCRATCH, &result->messages, err);
}

bool filter_run(char *const *argv, const char *input, size_t size, Filtered *result, Error *err) {
    FILE *files[STREAMS];
    int fds[STREAMS], count = 0;
    for (; count < STREAMS && (files[count] = tmpfile()); count++)
        fds[count] = fileno(files[count]);
    bool ok = count < STREAMS ? file_fail("make", SCRATCH, err)
                              : file_write_open(fds[0], SCRATCH, input, size, err) &&
                                    rewound(fds[0], err) && run(argv, fds, result, err);
    while (count > 0)
        fclose(files[--count]);
    return ok;
}

void filter_clear(Filtered *result) {
    free(result->output.at);
    free(result->messages.at);
    *result = (Filtered){0};
}
