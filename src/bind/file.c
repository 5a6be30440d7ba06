#include "bind/file.h"

#include "base/ranks.h"
#include "io/file.h"

#include <stdlib.h>

static void release_text(void *text) {
    free(((Text *)text)->at);
}

Text *push_text(lua_State *L) {
    return bind_scratch(L, 1, sizeof(Text), release_text);
}

void share_text(lua_State *L, const char *step, Text *text, bool ok, Error *err) {
    size_t size = text->n;
    bind_require(L, ranks_agree(step, 0, ok, err), err);
    ranks_share(&size, sizeof size);
    bind_require(L, ranks_agree(step, 0, text_reserve(text, size - text->n, err), err), err);
    ranks_share(text->at, size + 1);
    text->n = size;
}

Text *read_file(lua_State *L, const char *path) {
    Text *text = push_text(L);
    Error err;
    share_text(L, "reading a file", text, !ranks_leader() || file_read(path, text, &err), &err);
    return text;
}

void write_file(lua_State *L, const char *path, const char *bytes, size_t size) {
    Error err;
    if (ranks_leader() && file_is_stream(path)) /* what was printed before comes out before */
        fflush(stdout);
    bool ok = !ranks_leader() || file_write(path, bytes, size, &err);
    bind_require(L, ranks_agree("writing a file", 0, ok, &err), &err);
}
