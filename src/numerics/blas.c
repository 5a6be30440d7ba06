#include "numerics/blas.h"

#include "base/memory.h"
#include "base/number.h"
#include "numerics/isa.h"

#include <cblas.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>

/* OpenBLAS keeps a buffer for each caller, in a table with at least LEAST_CALLERS places. A thread
 * also reserves a stack, and a heap for malloc. */
enum { BUFFER_BYTES = 129 << 20, THREAD_BYTES = BUFFER_BYTES + (72 << 20) };
enum { LEAST_CALLERS = 50, MOST_CALLERS = 256 };

/* Exported by the builds of OpenBLAS that have several kernels, or a pool of threads. */
void gotoblas_dynamic_init(void) __attribute__((weak));
void gotoblas_dynamic_quit(void) __attribute__((weak));
int blas_thread_shutdown_(void) __attribute__((weak));
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));
void omp_set_num_threads(int threads) __attribute__((weak));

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

/* A serial build need not be thread-safe, and does not say whether it is. The table of the others
 * has two places for each of the threads that they were built for. */
static int most_callers(void) {
    static const char key[] = "MAX_THREADS=";
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL)
        return 1;
    const char *built = strstr(openblas_get_config(), key);
    double places = built ? 2 * strtod(built + strlen(key), NULL) : 0;
    return (int)clamp(memory_address_limit() / 3 / THREAD_BYTES, 1,
                      clamp(places, LEAST_CALLERS, MOST_CALLERS) - 1);
}

static bool has_room_for_buffer(void) {
    void *room =
        mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return room != MAP_FAILED && munmap(room, BUFFER_BYTES) == 0;
}

/* OpenBLAS maps a buffer when it first needs one, and tries for ever if that fails. So they are
 * all taken here, ahead of need, each once there is known to be room. */
static int take_buffers(int mapped, int wanted) {
    void *buffers[MOST_CALLERS];
    int count = 0;
    if (!blas_memory_alloc || !blas_memory_free)
        return wanted;
    while (count < wanted && (count < mapped || has_room_for_buffer()))
        buffers[count++] = blas_memory_alloc(0);
    for (int k = 0; k < count; k++)
        blas_memory_free(buffers[k]);
    return count;
}

int blas_reserve(int threads) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int most, mapped;
    pthread_mutex_lock(&lock);
    most = most ? most : most_callers();
    threads = threads < most ? threads : most;
    if (threads > mapped)
        threads = mapped = take_buffers(mapped, threads);
    pthread_mutex_unlock(&lock);
    return threads;
}

/* The OpenMP build asks how many threads its caller may use, which is set for each thread. */
void blas_enter_thread(void) {
    if (omp_set_num_threads && openblas_get_parallel() == OPENBLAS_OPENMP)
        omp_set_num_threads(1);
}

const char *blas_core(void) {
    return openblas_get_corename();
}
