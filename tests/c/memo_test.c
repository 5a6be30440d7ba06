/* The memo: one computation for each key, keys side by side, recursion, and failures. */
#include "test.h"

#include "base/memo.h"
#include "base/memory.h"
#include "numerics/parallel.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { THREADS = 4, LAST_INDEX = 80 };

static Error error;
static Memo memo;
static atomic_int computations;

static void *compute_fibonacci(void *context, Error *err);

static const uint64_t *fibonacci(uint64_t n, Error *err) {
    return memo_get(&memo, &memo, n, compute_fibonacci, &n, err);
}

static void *compute_fibonacci(void *context, Error *err) {
    uint64_t n = *(uint64_t *)context, *value = NEW(uint64_t, 1, err);
    computations++;
    sched_yield();
    if (value)
        *value = n < 2 ? n : *fibonacci(n - 1, err) + *fibonacci(n - 2, err);
    return value;
}

static bool ask_fibonacci(void *context, size_t k, Error *err) {
    (void)context;
    return fibonacci(LAST_INDEX - k, err) != NULL;
}

static void each_key_is_computed_once(void **state) {
    (void)state;
    memo_init(&memo);
    computations = 0;
    assert_true(parallel_for(THREADS, LAST_INDEX, ask_fibonacci, NULL, &error));
    assert_int_equal(*fibonacci(LAST_INDEX, &error), 23416728348467685);
    assert_int_equal(computations, LAST_INDEX + 1);
    memo_clear(&memo, free);
}

/* Neither of two such computations ends until the other has begun. */
static void *meet(void *context, Error *err) {
    (void)context;
    for (computations++; computations < 2;)
        sched_yield();
    return NEW(char, 1, err);
}

static void *ask_to_meet(void *key) {
    Error err;
    return memo_get(&memo, key, 0, meet, NULL, &err);
}

static void keys_are_computed_side_by_side(void **state) {
    char keys[2];
    pthread_t other;
    (void)state;
    memo_init(&memo);
    computations = 0;
    assert_int_equal(pthread_create(&other, NULL, ask_to_meet, keys), 0);
    assert_non_null(ask_to_meet(keys + 1));
    pthread_join(other, NULL);
    assert_int_equal(computations, 2);
    memo_clear(&memo, free);
}

static void *refuse(void *context, Error *err) {
    (void)context;
    error_set(err, "refused");
    return NULL;
}

static void a_failure_is_not_kept(void **state) {
    (void)state;
    memo_init(&memo);
    assert_null(memo_get(&memo, &memo, 10, refuse, NULL, &error));
    assert_string_equal(error.message, "refused");
    assert_int_equal(*fibonacci(10, &error), 55);
    memo_clear(&memo, free);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_key_is_computed_once),
        cmocka_unit_test(keys_are_computed_side_by_side),
        cmocka_unit_test(a_failure_is_not_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
