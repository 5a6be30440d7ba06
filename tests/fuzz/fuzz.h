/* What the fuzz targets share. Each takes its seeds from the folder of its name in tests/data. */
#ifndef GFUN_TESTS_FUZZ_H
#define GFUN_TESTS_FUZZ_H

#include "io/text.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool ok) {
    if (!ok)
        abort();
}

/* With no room to spare, so that ASan sees a read past the end. */
static inline Text text_of(const void *data, size_t size) {
    Text text = {0};
    Error err;
    require(text_append(&text, data, size, &err));
    return text;
}

#endif
