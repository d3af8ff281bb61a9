/* The kernels, compiled for processors with AVX-512. */
#include "sparse/kernels/kernels.h"

#ifdef STOKES_X86_KERNELS
#include "sparse/kernels/block_loops.h"
#include "sparse/kernels/dense_loops.h"
#include "sparse/kernels/patch_loops.h"
#include "sparse/kernels/row_loops.h"
#include "sparse/kernels/slice_loops.h"

const Kernels kernels_avx512 = KERNEL_TABLE("avx512");
#endif
