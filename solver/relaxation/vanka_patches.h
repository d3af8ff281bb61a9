/* The patches of Vanka relaxation, and their block LU factorization. */
#pragma once

#include "sparse/linear_system.h"
#include "sparse/patches.h"

/* For a system on one rank. Each patch has `seeds` consecutive pressures, whose rows of B have the
 * same columns, and the velocities of those columns. A pressure that no velocity sees gets zero. */
Error *vanka_patches_create(Pool *pool, const Saddle *k, int seeds, Patches *patches);

/* What the factors take, and what a dense inverse of each patch would, in the same precision. */
int64_t vanka_patches_bytes(const Patches *patches);
int64_t vanka_patches_dense_bytes(const Patches *patches);
