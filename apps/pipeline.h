/* From a case to its solution, in steps, so that a study can mesh and assemble once and solve many
 * times. Every step is collective.
 *
 *     PIPELINE(pipeline, comm, log, &the_case);
 *     TRY(pipeline_mesh(pipeline, &settings));
 *     TRY(pipeline_assemble(pipeline));
 *     TRY(pipeline_solve(pool, pipeline, &settings, &solution));
 */
#pragma once

#include "fem/estimate/estimate.h"
#include "problems/pose.h"
#include "solver/solver.h"

typedef struct {
    const Comm *comm;
    const Log *log;
    const Case *the_case; /* completed; must outlive the pipeline */

    /* Set by pipeline_mesh. */
    Mesh mesh;     /* this rank's share of the mesh that is computed on */
    int64_t cells; /* of that mesh, over all ranks */
    Mesh unsplit;  /* what --accuracy refines: that mesh before it was straightened or split */
    Chords chords;
    Posed posed;
    Probe *probes; /* located; one for each of the case's */
    double mesh_seconds, partition_seconds;

    /* Set by pipeline_assemble. */
    Discrete *discrete;
    double assemble_seconds;

    Pool pool;
    Pool mesh_pool; /* all that goes with one mesh: it, the probes and the system */
    ExpressionSet expressions;
} Pipeline;

void pipeline_close(Pipeline *pipeline);

static inline void pipeline_leave_scope(Pipeline (*pipeline)[1]) {
    pipeline_close(*pipeline);
}

/* Declares a pipeline that is closed when it goes out of scope. */
#define PIPELINE(name, comm_, log_, case_)                                                         \
    __attribute__((cleanup(pipeline_leave_scope)))                                                 \
    Pipeline name[1] = {{.comm = (comm_), .log = (log_), .the_case = (case_)}}

/* Reads or makes the mesh, distributes and refines it, and puts the conditions and probes on it.
 * Refuses before anything slow if `settings` cannot work on it, or it would not fit with them. */
Error *pipeline_mesh(Pipeline *pipeline, const SolverSettings *settings);

/* The last part of pipeline_mesh, for a refinement of its mesh that lives in `mesh_pool`. */
Error *pipeline_take_mesh(Pipeline *pipeline, const Mesh *mesh);

Error *pipeline_assemble(Pipeline *pipeline);

/* The user's settings, with what the case itself adds to them. */
SolverSettings pipeline_settings(const Pipeline *pipeline, const SolverSettings *given);

/* The first part of pipeline_mesh, for one rank to call: the whole mesh with the case's groups,
 * before any refinement. */
Error *pipeline_load(Pool *pool, const Pipeline *pipeline, const MeshRequest *request, Mesh *whole,
                     MeshOrigin *origin);
