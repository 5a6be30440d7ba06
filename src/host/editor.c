#include "host/editor.h"

#include "host/call.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>

enum { HISTORY_LINES = 1000 };

static volatile sig_atomic_t resized, continued;

static void note_signal(int number) {
    *(number == SIGWINCH ? &resized : &continued) = true;
}

static Editor *editor_of(EditLine *terminal) {
    void *editor = NULL;
    el_get(terminal, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *prompt_of(EditLine *terminal) {
    return editor_of(terminal)->prompt;
}

static void follow_terminal(EditLine *terminal) {
    if (resized)
        el_resize(terminal);
    if (continued) { /* after Ctrl-Z the shell has had the terminal, and has reset its modes */
        el_set(terminal, EL_PREP_TERM, 0);
        el_set(terminal, EL_PREP_TERM, 1);
        el_set(terminal, EL_REFRESH);
    }
    resized = continued = false;
}

/* False on Ctrl-C. The signal is let in only during the wait, so that none comes unnoticed just
 * before it. */
static bool await_key(EditLine *terminal) {
    sigset_t held, usual;
    fd_set input;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    do {
        follow_terminal(terminal);
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
    } while (!call_interrupted() &&
             pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) < 0 && errno == EINTR);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return !call_interrupted();
}

static int read_key(EditLine *terminal, wchar_t *key) {
    mbstate_t state = {0};
    char byte;
    while (await_key(terminal) && read(STDIN_FILENO, &byte, 1) == 1) {
        size_t used = mbrtowc(key, &byte, 1, &state);
        if (used <= 1)
            return 1;
        if (used == (size_t)-1)
            state = (mbstate_t){0};
    }
    *key = 0;
    return -1;
}

static unsigned char complete_word(EditLine *terminal, int key) {
    const Editor *editor = editor_of(terminal);
    const LineInfo *line = el_line(terminal);
    const char *choices = NULL;
    const char *addition =
        editor->complete(editor->context, line->buffer, line->cursor - line->buffer, &choices);
    (void)key;
    if (addition && *addition)
        return el_insertstr(terminal, addition) == 0 ? CC_REFRESH : CC_ERROR;
    if (!choices)
        return CC_ERROR;
    printf("\n%s\n", choices);
    return CC_REDISPLAY;
}

static void load_history(Editor *editor) {
    const char *path = getenv("GFUN_HISTORY"), *home = getenv("HOME");
    HistEvent event;
    struct stat file;
    if (path || home)
        snprintf(editor->history_path, sizeof editor->history_path, "%s%s", path ? path : home,
                 path ? "" : "/.gfun_history");
    /* Saving sets the file's permissions, which must not happen to /dev/null. */
    if (stat(editor->history_path, &file) == 0 && !S_ISREG(file.st_mode))
        *editor->history_path = 0;
    history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    history(editor->history, &event, H_SETUNIQUE, 1);
    if (*editor->history_path)
        history(editor->history, &event, H_LOAD, editor->history_path);
}

/* Saved line by line, so that os.exit or a kill loses nothing. A history that cannot be saved is
 * no reason to stop. */
static void remember(Editor *editor, const char *line) {
    HistEvent event;
    if (!line[strspn(line, " \n")])
        return;
    history(editor->history, &event, H_ENTER, line);
    if (*editor->history_path)
        history(editor->history, &event, H_SAVE, editor->history_path);
}

static void configure(Editor *editor) {
    EditLine *terminal = editor->terminal;
    el_set(terminal, EL_CLIENTDATA, editor);
    el_set(terminal, EL_EDITOR, "emacs");
    el_set(terminal, EL_PROMPT, prompt_of);
    el_set(terminal, EL_GETCFN, read_key);
    el_set(terminal, EL_HIST, history, editor->history);
    /* The narrow form of this call leaks its two strings. */
    el_wset(terminal, EL_ADDFN, L"gfun-complete", L"Complete a name", complete_word);
    el_set(terminal, EL_BIND, "^I", "gfun-complete", NULL);
    el_set(terminal, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(terminal, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(terminal, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    el_source(terminal, NULL);
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGWINCH, &action, NULL);
    sigaction(SIGCONT, &action, NULL);
}

bool editor_open(Editor *editor, Completer *complete, void *context, Error *err) {
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return true;
    /* In the C locale, libedit would drop every key beyond ASCII. */
    const char *locale = setlocale(LC_CTYPE, "");
    if (!locale || strcmp(locale, "C") == 0)
        setlocale(LC_CTYPE, "C.UTF-8");
    editor->complete = complete;
    editor->context = context;
    editor->history = history_init();
    editor->terminal = el_init("gfun", stdin, stdout, stderr);
    if (!editor->history || !editor->terminal)
        return FAIL(err, "not enough memory for the line editor");
    load_history(editor);
    configure(editor);
    return true;
}

void editor_close(Editor *editor) {
    if (editor->terminal)
        el_end(editor->terminal);
    if (editor->history)
        history_end(editor->history);
    free(editor->line);
}

static const char *read_plainly(Editor *editor) {
    fputs(editor->prompt, stdout);
    fflush(stdout);
    clearerr(stdin);
    return getline(&editor->line, &editor->room, stdin) < 0 ? NULL : editor->line;
}

static const char *read_edited(Editor *editor) {
    int count;
    continued = false;
    el_set(editor->terminal, EL_PREP_TERM, 1); /* before the prompt invites the first key */
    const char *line = el_gets(editor->terminal, &count);
    if (call_interrupted())
        fputs("^C", stdout);
    if (!line || count <= 0 || call_interrupted())
        return NULL;
    remember(editor, line);
    return line;
}

const char *editor_read(Editor *editor, const char *prompt) {
    editor->prompt = prompt;
    const char *line = editor->terminal ? read_edited(editor) : read_plainly(editor);
    if (!line)
        putchar('\n');
    return line;
}
