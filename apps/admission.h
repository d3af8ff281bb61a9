/* Sizing a run before it starts: how fine the mesh will be, and whether it fits. */
#pragma once

#include "problems/case.h"
#include "solver/solver.h"

typedef struct {
    const Comm *comm;
    const Case *the_case;
    const SolverSettings *settings; /* as the user gave them */
} Admission;

/* What to ask of the mesher. It refuses a mesh that will not fit. Keeps `admission`.
 * Its callbacks may run in a child process, so they neither log nor communicate. */
MeshRequest admission_request(const Admission *admission);

/* Refuses settings that cannot work in this dimension, and a run of this size if it would overflow
 * an index (an input error) or the memory (a system error). */
Error *admission_check(const Admission *admission, int dim, double unknowns);

/* The unknowns of the run, given a whole mesh and its number of edges before the refinements of
 * `origin` and of the case. */
double admission_count(const Admission *admission, const Mesh *whole, const MeshOrigin *origin,
                       double edges);

/* From Euler's formula: exact for one piece without holes, and else off by their number. */
double admission_estimate_edges(const Mesh *whole);
