/* The kernels, compiled for any processor. */
#include "sparse/kernels/block_loops.h"
#include "sparse/kernels/dense_loops.h"
#include "sparse/kernels/patch_loops.h"
#include "sparse/kernels/row_loops.h"
#include "sparse/kernels/slice_loops.h"

const Kernels kernels_generic = KERNEL_TABLE("generic");
