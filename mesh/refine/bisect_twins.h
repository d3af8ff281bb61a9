/* Finds the vertices that a periodic pair of groups joins. */
#pragma once

#include "mesh/refine/bisect_draft.h"

/* Sets the twins of a new draft of `mesh` under the translations 2 pair and 2 pair + 1. Facets
 * without a match are passed over: it is for the discretization to refuse them. */
Error *draft_join_twins(Draft *draft, const Mesh *mesh, int pair, const int groups[2]);
