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
} Posed;

/* Collective. Gives each group its condition and each facet the group that governs it, and logs
 * them. The result holds for refinements of `mesh` too, and points into the case but not the mesh.
 *
 * On a facet in several groups a flag beats the case file, which beats a built-in problem's own
 * condition, then the default of an inlet or outlet, then that of a wall. A disagreement between
 * equals is an input error, so the order of statements never matters. */
Error *case_pose(Pool *pool, ExpressionSet *set, const Case *the_case, const Mesh *mesh,
                 const Log *log, Posed *posed);
