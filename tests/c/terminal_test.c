/* The prompt, through a pseudo-terminal. Each step waits for the text that shows the last one done,
 * so nothing depends on the machine's speed. What is awaited never occurs in what is typed. */
#include "test.h"

#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define CTRL_A "\001"
#define CTRL_C "\003"
#define CTRL_D "\004"
#define UP "\033[A"
#define LEFT "\033[D"

enum { PATIENCE_MS = 30000 };

typedef struct Session {
    pid_t child;
    int terminal;
    char history[32], unread[1 << 16];
    size_t length;
} Session;

static void await(Session *session, const char *text) {
    char *found;
    while (!(found = strstr(session->unread, text))) {
        struct pollfd input = {session->terminal, POLLIN, 0};
        ssize_t count = poll(&input, 1, PATIENCE_MS) == 1
                            ? read(session->terminal, session->unread + session->length,
                                   sizeof session->unread - 1 - session->length)
                            : 0;
        if (count <= 0) {
            fail_msg("waited for \"%s\", and got \"%s\"", text, session->unread);
            return;
        }
        for (; count > 0; count--, session->length++)
            if (!session->unread[session->length]) /* padding for a slow terminal */
                session->unread[session->length] = ' ';
        session->unread[session->length] = 0;
    }
    found += strlen(text);
    session->length -= found - session->unread;
    memmove(session->unread, found, session->length + 1);
}

static void type(const Session *session, const char *keys) {
    assert_int_equal(write(session->terminal, keys, strlen(keys)), strlen(keys));
}

/* Types the keys, and waits for the answer and the next prompt. */
static void ask(Session *session, const char *keys, const char *answer) {
    type(session, keys);
    await(session, answer);
    await(session, "> ");
}

static void launch(Session *session) {
    const char *host = getenv("GFUN");
    session->length = 0;
    session->unread[0] = 0;
    session->child = forkpty(&session->terminal, NULL, NULL, &(struct winsize){24, 200, 0, 0});
    assert_true(session->child >= 0);
    if (session->child == 0) {
        setenv("GFUN_HISTORY", session->history, 1);
        setenv("EDITRC", "/dev/null", 1);
        setenv("TERM", "vt100", 1);
        setenv("LC_ALL", "C", 1);
        execl(host ? host : "build/gfun", "gfun", "-E", (char *)NULL);
        _exit(127);
    }
    await(session, "help()");
    await(session, "> ");
}

/* A sanitizer's report would show in the status. */
static void leave(Session *session) {
    int status;
    type(session, CTRL_D);
    await(session, "\n");
    assert_int_equal(waitpid(session->child, &status, 0), session->child);
    session->child = 0;
    close(session->terminal);
    assert_int_equal(status, 0);
}

static int set_up(void **state) {
    static Session session;
    session = (Session){.history = "/tmp/gfun-history-XXXXXX"};
    *state = &session;
    return close(mkstemp(session.history));
}

static int tear_down(void **state) {
    const Session *session = *state;
    if (session->child > 0) {
        kill(session->child, SIGKILL);
        waitpid(session->child, NULL, 0);
        close(session->terminal);
    }
    return remove(session->history);
}

static void test_echo_and_editing(void **state) {
    Session *session = *state;
    launch(session);
    ask(session, "6 * 7\r", "42\r\n");
    ask(session, "{ 100 +\r", "\n");
    ask(session, "11, x = 2 }\r", "{ 111, x = 2 }\r\n");
    ask(session, "20 + 1" LEFT "3" CTRL_A "5\r", "551\r\n");
    ask(session, "#'\xcf\x80' * 404\r", "808\r\n");
    ask(session, "shape.disk(2, 1) | shape.slit(4, 5)\r", "2 parts");
    ask(session, "solve.g(1, 2)\r", "must be a domain");
    leave(session);
}

static void test_completion(void **state) {
    Session *session = *state;
    launch(session);
    ask(session, "D = doma\t.n\t({ outside = shape.di\t(9, 0.25) })\r", "\n");
    ask(session, "D:dis\t()\r", "8.75\r\n");
    ask(session, "D.b\t", "breakpoints");
    ask(session, "a\t\r", "0+0i\r\n");
    leave(session);
}

static void test_history_outlasts_the_run(void **state) {
    Session *session = *state;
    launch(session);
    ask(session, "111 * 3\r", "333\r\n");
    ask(session, "111 * 4\r", "444\r\n");
    leave(session);
    launch(session);
    ask(session, UP UP " + 2\r", "335\r\n");
    leave(session);
}

static void test_ctrl_c_clears_the_entry(void **state) {
    Session *session = *state;
    launch(session);
    ask(session, "for k = 1, 2 do\r", "\n");
    type(session, "nonsense");
    await(session, "nonsense");
    ask(session, CTRL_C, "\n");
    ask(session, "6 * 7\r", "42\r\n");
    leave(session);
}

/* Left alone, each of these would outlast the test's patience. The mark is printed from within. */
/* A terminal sends the signal first and then discards unread output, which may by then hold the
 * answer. NOFLSH turns that off; the editor resets it with each line. */
static void interrupt(Session *session) {
    struct termios modes;
    assert_int_equal(tcgetattr(session->terminal, &modes), 0);
    modes.c_lflag |= NOFLSH;
    assert_int_equal(tcsetattr(session->terminal, TCSANOW, &modes), 0);
    ask(session, CTRL_C, "interrupted");
}

static void test_ctrl_c_stops_work_and_keeps_variables(void **state) {
    static const char *const work[] = {
        "mark() while true do end\r",
        "mark() while true do pcall(function() while true do end end) end\r",
        "coroutine.wrap(function() mark() while true do end end)()\r",
        "mark() io.read() while true do end\r",
    };
    Session *session = *state;
    launch(session);
    ask(session, "function mark() print(1000 + 1) end\r", "\n");
    ask(session, "local D = domain.new({ outside = shape.disk(2, 1) | shape.disk(-2, 1) })\r",
        "\n");
    for (size_t k = 0; k < sizeof work / sizeof *work; k++) {
        type(session, work[k]);
        await(session, "1001\r\n");
        interrupt(session);
    }
    type(session, "solve.sweep(D, { from = 1.5, to = 2.5, n = 1e6 })\r");
    await(session, "/1000000 radii");
    interrupt(session);
    ask(session, "select(2, solve.g(D, 2)).converged\r", "true\r\n");
    leave(session);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(test_echo_and_editing, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_completion, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_history_outlasts_the_run, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_ctrl_c_clears_the_entry, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_ctrl_c_stops_work_and_keeps_variables, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
