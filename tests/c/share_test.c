/* What keeps long work in bounds: sorts and indexes that Ctrl-C stops, and claims on memory. */
#include "base/interrupt.h"
#include "base/sort.h"
#include "geometry/curve/boxes.h"
#include "numerics/blas.h"
#include "numerics/parallel.h"
#include "test.h"

#include <stdatomic.h>
#include <time.h>

enum { COUNT = 200003 };

static int ascending(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static void sorts_a_long_list_unless_interrupted(void **state) {
    static int items[COUNT];
    Error err;
    (void)state;
    for (int k = 0; k < COUNT; k++)
        items[k] = (int)(k * 7919L % COUNT);
    interrupt_set(true);
    assert_false(sort_items(items, COUNT, sizeof *items, ascending, &err));
    interrupt_set(false);
    assert_true(sort_items(items, COUNT, sizeof *items, ascending, &err));
    for (int k = 0; k < COUNT; k++)
        assert_int_equal(items[k], k);
}

static void leaves_no_half_built_index(void **state) {
    static Box boxes[COUNT];
    Arena arena = {0};
    Boxes index;
    Error err;
    (void)state;
    interrupt_set(true);
    assert_false(boxes_index(&index, boxes, COUNT, &arena, &err));
    interrupt_set(false);
    assert_null(index.nodes);
    arena_clear(&arena);
}

/* Fails if it finds another task past its claims. Two small claims fit, and two large ones do not.
 */
static bool hold_much(void *holders, size_t index, Error *err) {
    parallel_claim(0.01 * memory_limit());
    parallel_claim(0.3 * memory_limit());
    bool alone = ++*(atomic_int *)holders == 1;
    nanosleep(&(struct timespec){0, 1000000}, NULL);
    --*(atomic_int *)holders;
    return alone || FAIL(err, "task %zu has company", index);
}

static void large_tasks_take_turns(void **state) {
    atomic_int holders = 0;
    Error err;
    (void)state;
    assert_true(parallel_for(8, 40, hold_much, &holders, &err));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(sorts_a_long_list_unless_interrupted),
                                       cmocka_unit_test(leaves_no_half_built_index),
                                       cmocka_unit_test(large_tasks_take_turns)};
    blas_init();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
