#include "io/sweep_file.h"
#include "test.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static long until_failure;

static void *failing_malloc(size_t size) {
    return until_failure-- == 0 ? NULL : malloc(size);
}

static Row rows[] = {{1, 0.25, 0.5, 1e-11, .converged = true},
                     {2.0 / 3, 0.5, 1, 1e-3, .jump = true}};
static const SweepFile sample = {
    {rows, 2, 2},
    true,
    {"walk", true, {.tol = 1e-4, .walks = 100, .seed = 7}, {false, true, true}},
    .version = "1.0"};

/* Fails each of jansson's allocations in turn. */
static void test_writing_gives_all_or_an_error(void **state) {
    Text whole = {0};
    Error err;
    long failures = 0;
    (void)state;
    assert_true(sweep_write_json(&sample, &whole, &err));
    json_set_alloc_funcs(failing_malloc, free);
    for (long k = 0; until_failure < 1; k++) {
        Text text = {0};
        until_failure = k;
        if (sweep_write_json(&sample, &text, &err))
            assert_string_equal(text.at, whole.at);
        else
            failures += strstr(err.message, "not enough memory") != NULL;
        free(text.at);
    }
    json_set_alloc_funcs(malloc, free);
    assert_true(failures > 30);
    free(whole.at);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_writing_gives_all_or_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
