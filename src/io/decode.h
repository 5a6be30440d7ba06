/* The one place where the bytes of a text file become text. */
#ifndef GFUN_IO_DECODE_H
#define GFUN_IO_DECODE_H

#include "io/text.h"

/* Turns UTF-16 into UTF-8, drops a byte-order mark, ends lines with \n alone and makes the Unicode
 * minus a hyphen. Other bytes stay, so titles may be in any code page. Refuses zero bytes. */
bool decode_text(Text *text, Error *err);

#endif
