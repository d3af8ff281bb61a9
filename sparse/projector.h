/* Holds some directions of some nodes in assembled matrices; see Saddle's `projector`, which
 * is called Pi here. Every function is collective. */
#pragma once

#include "sparse/linear_system.h"

/* In place, m becomes m Pi if its blocks are 1 x d, and Pi m Pi if they are d x d. Blocks of which
 * only rounding is left are dropped. */
Error *projector_restrict(const Matrix *projector, Matrix *m);

/* Replaces k->coupling, which may be absent and else lives in `pool`, by the one that makes A into
 * Pi A Pi + (I - Pi) diag(a). Sets k->coupled_anyway. */
Error *projector_couple(Pool *pool, Saddle *k);

/* u = Pi u. Not collective. */
void projector_apply(const Matrix *projector, double *u);
