#include "base/kernels/kernels.h"

#ifdef STOKES_X86_KERNELS
#include "base/kernels/dense_loops.h"
#include "base/kernels/patch_loops.h"
#include "base/kernels/slice_loops.h"

const Kernels kernels_avx512 = KERNEL_TABLE("avx512");
#endif
