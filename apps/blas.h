/* Keeps OpenBLAS from hanging a process whose address space is limited. */
#pragma once

#include "base/error.h"

/* Has OpenBLAS map its workspace now, or fails if there is no room. It keeps the workspace, and
 * would itself retry a failed mapping for ever. */
Error *blas_claim_workspace(void);
