/* What every C test includes. */
#ifndef GFUN_TESTS_TEST_H
#define GFUN_TESTS_TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_near(actual, expected, tol)                                                         \
    do {                                                                                           \
        double got_ = (actual), wanted_ = (expected);                                              \
        if (!(fabs(got_ - wanted_) <= (tol)))                                                      \
            fail_msg("%s is %.17g, not %.17g", #actual, got_, wanted_);                            \
    } while (0)

#endif
