/* Text in memory. Numbers are written and read as in the C locale, whichever locale is set. */
#ifndef GFUN_IO_TEXT_H
#define GFUN_IO_TEXT_H

#include "base/memory.h"

#include <locale.h>

/* Start from {0}; release with free(text.at). Once allocated, at[n] is a zero byte. */
typedef ARRAY(char) Text;

/* Makes room for `more` bytes after the present ones. */
bool text_reserve(Text *text, size_t more, Error *err);

bool text_append(Text *text, const char *bytes, size_t size, Error *err);
bool text_print(Text *text, Error *err, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* As strtod, in the C locale. */
double text_number(const char *start, char **end);

/* Puts this thread in the C locale. Give the result to uselocale to restore the user's. */
locale_t text_use_c_locale(void);

#endif
