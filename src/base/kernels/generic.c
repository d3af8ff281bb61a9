#include "base/kernels/dense_loops.h"
#include "base/kernels/patch_loops.h"
#include "base/kernels/slice_loops.h"

const Kernels kernels_generic = KERNEL_TABLE("generic");
