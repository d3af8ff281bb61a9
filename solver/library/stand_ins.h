/* Makes, from A and B alone, what the solver would else get from a mesh. Every function is
 * collective, and takes matrices in the solver's numbering. */
#pragma once

#include "sparse/linear_system.h"

/* For the default method, which reads only the proportions within their rows. */
typedef struct {
    Matrix laplacian, mass;
} PressureStandIns;

Error *stand_ins_for_pressures(Pool *pool, const Saddle *k, PressureStandIns *made);

/* B for Vanka, whose patches are the stored entries of its rows. If the caller has dropped B's
 * zeros, a node may be in no row; it gets a zero in each row that has one of its neighbours.
 * Each run of `together` rows makes one patch, and gets one pattern. */
Error *stand_in_for_full_b(Pool *pool, const Saddle *k, int together, Matrix *full);
