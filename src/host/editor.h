/* Reading lines: with editing, history and completion on a terminal (libedit), plainly elsewhere.
 */
#ifndef GFUN_HOST_EDITOR_H
#define GFUN_HOST_EDITOR_H

#include "base/error.h"

#include <histedit.h>
#include <limits.h>

/* For the `length` bytes before the cursor, returns the text to insert and sets the choices to
 * show. Either may be NULL; both must last until the next call. */
typedef const char *Completer(void *context, const char *line, size_t length, const char **choices);

typedef struct Editor {
    EditLine *terminal; /* NULL if there is none */
    History *history;
    char history_path[PATH_MAX]; /* empty if the history is not kept */
    const char *prompt;
    Completer *complete;
    void *context;
    char *line;
    size_t room;
} Editor;

/* Start from {0}; release with editor_close, also after a failure. */
bool editor_open(Editor *editor, Completer *complete, void *context, Error *err);
void editor_close(Editor *editor);

/* The next line, which lasts until the next call; NULL at the end of the input or on Ctrl-C. */
const char *editor_read(Editor *editor, const char *prompt);

#endif
