#include "numerics/isa.h"

#include <stdlib.h>
#include <string.h>

static Isa in_use;

Isa isa_detected(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return ISA_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return ISA_AVX2;
#endif
    return ISA_BASE;
}

const char *isa_name(Isa isa) {
    static const char *const names[] = {"base", "avx2", "avx512"};
    return names[isa];
}

__attribute__((constructor)) static void choose_isa(void) {
    const char *asked = getenv("GFUN_ISA");
    in_use = isa_detected();
    for (Isa isa = ISA_BASE; asked && isa < in_use; isa++)
        if (strcmp(asked, isa_name(isa)) == 0)
            in_use = isa;
}

Isa isa_in_use(void) {
    return in_use;
}
