/* Any bytes give a shape or a reason. */
#include "fuzz.h"
#include "io/shape_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = text_of(data, size);
    Error err = {""};
    Shape *shape = shape_parse(&text, "\0\0.,"[size % 4], &err);
    require(shape ? shape->count >= 1 : err.message[0] != '\0');
    shape_release(shape);
    free(text.at);
    return 0;
}
