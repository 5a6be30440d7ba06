#include "io/text.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool text_reserve(Text *text, size_t more, Error *err) {
    if (more < text->room - text->n)
        return true;
    size_t room = text->n + (more > text->n / 2 ? more : text->n / 2) + 1;
    char *moved = realloc(text->at, room);
    if (!moved)
        return FAIL(err, "not enough memory (%.3g MB more were needed)", (double)room / 1e6);
    moved[text->n] = '\0';
    text->at = moved;
    text->room = room;
    return true;
}

bool text_append(Text *text, const char *bytes, size_t size, Error *err) {
    if (!text_reserve(text, size, err))
        return false;
    memcpy(text->at + text->n, bytes, size);
    text->at[text->n += size] = '\0';
    return true;
}

static locale_t c_locale;

static void make_c_locale(void) {
    c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

locale_t text_use_c_locale(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_c_locale);
    return uselocale(c_locale);
}

bool text_print(Text *text, Error *err, const char *format, ...) {
    for (size_t size = 64; text_reserve(text, size, err);) {
        va_list args;
        va_start(args, format);
        locale_t before = text_use_c_locale();
        int length = vsnprintf(text->at + text->n, text->room - text->n, format, args);
        uselocale(before);
        va_end(args);
        if (length < 0)
            return FAIL(err, "not enough memory to write a number");
        size = (size_t)length;
        if (size < text->room - text->n) {
            text->n += size;
            return true;
        }
    }
    return false;
}

double text_number(const char *start, char **end) {
    locale_t before = text_use_c_locale();
    double x = strtod(start, end);
    uselocale(before);
    return x;
}
