/* Choice of vector kernels at run time. A file named *_simd.c is compiled once for each instruction
 * set, and names what it exports with SIMD_NAME (simd.h). Callers declare the three copies with
 * ISA_DECLARE and take the best one with ISA_PICK. */
#ifndef GFUN_NUMERICS_ISA_H
#define GFUN_NUMERICS_ISA_H

typedef enum Isa { ISA_BASE, ISA_AVX2, ISA_AVX512 } Isa;

/* What the processor has. */
Isa isa_detected(void);

/* What the kernels use: the same, unless GFUN_ISA (base, avx2) in the environment asks for less. */
Isa isa_in_use(void);

const char *isa_name(Isa isa);

/* `type` is a function type, or the type of a constant table of functions. */
#define ISA_DECLARE(type, name) extern type name##_base, name##_avx2, name##_avx512
#define ISA_PICK(name)                                                                             \
    (isa_in_use() == ISA_AVX512 ? &name##_avx512                                                   \
     : isa_in_use() == ISA_AVX2 ? &name##_avx2                                                     \
                                : &name##_base)

#endif
