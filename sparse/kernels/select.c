/* Chooses the set of kernels that this processor runs best. */
#include "sparse/kernels/kernels.h"

static const Kernels *selected;

const Kernels *kernels_available(int index) {
#ifdef STOKES_X86_KERNELS
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                  __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    if (avx512 && index-- == 0)
        return &kernels_avx512;
    if (avx2 && index-- == 0)
        return &kernels_avx2;
#endif
    return index == 0 ? &kernels_generic : NULL;
}

const Kernels *kernels(void) {
    return selected ? selected : kernels_available(0);
}

void kernels_select(const Kernels *set) {
    selected = set;
}
