#include "base/interrupt.h"

#include <stdatomic.h>

static atomic_bool flag;

void interrupt_set(bool raised) {
    atomic_store(&flag, raised);
}

bool interrupt_poll(Error *err) {
    return !atomic_load_explicit(&flag, memory_order_relaxed) || FAIL(err, "interrupted");
}
