/* Setting OpenBLAS up. */
#ifndef GFUN_NUMERICS_BLAS_H
#define GFUN_NUMERICS_BLAS_H

/* Call once before any dense algebra, while no other thread uses OpenBLAS. Selects the processor's
 * kernels where OpenBLAS fell back on its oldest and OPENBLAS_CORETYPE is unset, and retires
 * OpenBLAS's own threads, whose number would change the digits. */
void blas_init(void);

/* Makes OpenBLAS ready to be called by up to `threads` threads at once, and returns for how many
 * it is: 0 if there is no memory even for one. */
int blas_reserve(int threads);

/* Call in each new thread. */
void blas_enter_thread(void);

/* The kernels in use, such as "SkylakeX". */
const char *blas_core(void);

#endif
