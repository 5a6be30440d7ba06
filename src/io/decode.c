#include "io/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define STARTS(text, mark)                                                                         \
    ((text)->n >= sizeof(mark) - 1 && memcmp((text)->at, mark, sizeof(mark) - 1) == 0)

/* Without a mark, UTF-16 shows by the zero bytes of its first two characters. */
static const char *wide_encoding(const Text *text) {
    const char *at = text->at;
    bool long_enough = text->n >= 4;
    if (STARTS(text, "\xff\xfe\0\0"))
        return "UTF-32LE";
    if (STARTS(text, "\0\0\xfe\xff"))
        return "UTF-32BE";
    if (STARTS(text, "\xff\xfe") || (long_enough && at[0] && !at[1] && at[2] && !at[3]))
        return "UTF-16LE";
    if (STARTS(text, "\xfe\xff") || (long_enough && !at[0] && at[1] && !at[2] && at[3]))
        return "UTF-16BE";
    return NULL;
}

static bool convert(Text *text, const char *encoding, Error *err) {
    Text narrow = {0};
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(err, "cannot decode %s: %s", encoding, strerror(errno));
    size_t unread = text->n, room = text->n / 2 * 3;
    bool ok = text_reserve(&narrow, room, err);
    char *in = text->at, *out = narrow.at;
    ok = ok && (iconv(converter, &in, &unread, &out, &room) != (size_t)-1 ||
                FAIL(err, "its %s text is broken at byte %zu", encoding, text->n - unread + 1));
    iconv_close(converter);
    narrow.n = ok ? (size_t)(out - narrow.at) : 0;
    free(text->at);
    *text = narrow;
    return ok;
}

/* The length of a line ending that starts with CR. A second translation turns CR LF into CR CR LF.
 */
static size_t ending_length(const char *at) {
    if (at[1] == '\n')
        return 2;
    return at[1] == '\r' && at[2] == '\n' ? 3 : 1;
}

/* Drops the byte-order mark, and rewrites line endings and the Unicode minus sign. */
static void tidy(Text *text) {
    static const char MINUS[] = "\xe2\x88\x92";
    const char *in = text->at + (STARTS(text, "\xef\xbb\xbf") ? 3 : 0);
    char *out = text->at;
    text->n -= text->n > 0 && text->at[text->n - 1] == '\x1a'; /* DOS's end of file */
    text->at[text->n] = '\0';
    while (*in)
        if (*in == '\r') {
            *out++ = '\n';
            in += ending_length(in);
        } else if (in[0] == MINUS[0] && strncmp(in, MINUS, strlen(MINUS)) == 0) {
            *out++ = '-';
            in += strlen(MINUS);
        } else {
            *out++ = *in++;
        }
    *out = '\0';
    text->n = (size_t)(out - text->at);
}

bool decode_text(Text *text, Error *err) {
    const char *encoding = wide_encoding(text);
    if (encoding && !convert(text, encoding, err))
        return false;
    if (memchr(text->at, '\0', text->n))
        return FAIL(err, "it is not a text file; save the table as CSV or plain text");
    tidy(text);
    return true;
}
