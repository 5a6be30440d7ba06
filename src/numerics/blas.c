#include "numerics/blas.h"

#include "numerics/isa.h"

#include <cblas.h>
#include <stdlib.h>
#include <strings.h>

/* Exported by the builds of OpenBLAS that have several kernels, or a pool of threads. */
void gotoblas_dynamic_init(void) __attribute__((weak));
void gotoblas_dynamic_quit(void) __attribute__((weak));
int blas_thread_shutdown_(void) __attribute__((weak));

static void select_kernels(void) {
    if (getenv("OPENBLAS_CORETYPE") || strcasecmp(blas_core(), "Prescott") != 0 ||
        isa_detected() == ISA_BASE || !gotoblas_dynamic_init || !gotoblas_dynamic_quit)
        return;
    setenv("OPENBLAS_CORETYPE", isa_detected() == ISA_AVX512 ? "SkylakeX" : "Haswell", 1);
    gotoblas_dynamic_quit();
    gotoblas_dynamic_init();
    unsetenv("OPENBLAS_CORETYPE");
}

void blas_init(void) {
    if (openblas_get_num_threads() > 1) {
        openblas_set_num_threads(1);
        if (blas_thread_shutdown_) /* an idle pool spins for a tenth of a second */
            blas_thread_shutdown_();
    }
    select_kernels();
}

const char *blas_core(void) {
    return openblas_get_corename();
}
