/* From a case and its mesh to the problem that the finite elements discretize. */
#pragma once

#include "fem/problem.h"
#include "problems/case.h"
#include "problems/expression.h"

/* What a group was given. */
typedef struct {
    const char *text; /* "flow:5e-6"; says so if another group's condition holds on it */
    bool is_default;
    bool yields; /* on some facet, to another group's condition */
} Assignment;

typedef struct {
    Problem problem;
    Assignment *assignments; /* one for each group of the mesh */
    const char *extension;   /* as in Case, but with what only the mesh shows */
} Posed;

/* Collective. Gives each group its condition and each facet the group that governs it, and logs
 * them. The result holds for refinements of `mesh` too, and points into the case but not the mesh.
 */
Error *case_pose(Pool *pool, ExpressionSet *set, const Case *the_case, const Mesh *mesh,
                 const Log *log, Posed *posed);
