/* Any bytes give a reason, or sorted rows and a place at which the file can go on. */
#include "io/checkpoint.h"
#include "fuzz.h"

#include <string.h>

static void parse(const Text *text, const Text *heading) {
    Checkpoint checkpoint = {0};
    Error err = {""};
    if (checkpoint_parse(&checkpoint, text, heading, &err)) {
        require(checkpoint.size <= text->n);
        require(checkpoint.size == 0 || text->at[checkpoint.size - 1] == '\n');
        for (size_t k = 1; k < checkpoint.rows.n; k++)
            require(checkpoint.rows.at[k - 1].r <= checkpoint.rows.at[k].r);
    } else {
        require(err.message[0] != '\0');
    }
    checkpoint_close(&checkpoint);
}

/* Once as a file of another problem, and once of the problem that its own heading states. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char other[] = "gfun checkpoint 1\nboundary 0\n";
    Text text = text_of(data, size), heading = text_of(other, strlen(other));
    parse(&text, &heading);
    const char *last = strstr(text.at, "\nseed "), *end = last ? strchr(last + 1, '\n') : NULL;
    if (end)
        parse(&text, &(Text){text.at, .n = (size_t)(end + 1 - text.at)});
    free(text.at);
    free(heading.at);
    return 0;
}
