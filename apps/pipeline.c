/* The steps from a case to its assembled problem. */
#include "apps/pipeline.h"

#include "apps/admission.h"
#include "apps/blas.h"
#include "base/clock.h"
#include "fem/estimate/chord_gap.h"
#include "mesh/groups.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "problems/groups.h"
#include "problems/thousands.h"
#include "problems/vectors.h"

#include <math.h>

void pipeline_close(Pipeline *pipeline) {
    expressions_release(&pipeline->expressions);
    pool_clear(&pipeline->mesh_pool);
    pool_clear(&pipeline->pool);
}

SolverSettings pipeline_settings(const Pipeline *pipeline, const SolverSettings *given) {
    const Case *the_case = pipeline->the_case;
    SolverSettings settings = *given;
    settings.structured_mesh |= the_case->built_in && the_case->built_in->structured;
    return settings;
}

Error *pipeline_load(Pool *pool, const Pipeline *pipeline, const MeshRequest *request, Mesh *whole,
                     MeshOrigin *origin) {
    const Case *the_case = pipeline->the_case;
    const Log *log = pipeline->log;
    *origin = (MeshOrigin){.format = "built in"};
    bool ready_made = the_case->mesh && mesh_is_ready_made(the_case->mesh);
    log_message(log, LOG_STAGE, ready_made ? "reading the mesh" : "meshing");
    if (the_case->built_in)
        TRY(mesh_built_in(pool, the_case->built_in->shape, request, log, whole, origin));
    else
        TRY(mesh_load(pool, the_case->mesh, request, log, whole, origin));
    TRY(groups_add(pool, &the_case->groups, whole));
    mesh_mark_periodic(whole, the_case->periodic);
    return naming_settle(pool, &origin->naming, the_case->mentioned.names,
                         the_case->mentioned.count, log, whole);
}

/* What only rank 0 has at first. */
typedef struct {
    Mesh whole;
    int refinements;
    double *gaps; /* or NULL */
} Loaded;

static Error *load_if_it_fits(Pool *pool, const Pipeline *pipeline, const Admission *admission,
                              Loaded *loaded) {
    const Case *the_case = pipeline->the_case;
    Mesh *whole = &loaded->whole;
    if (the_case->built_in) {
        int dim = the_case->built_in->dim;
        TRY(admission_check(admission, dim, ldexp(the_case->dofs, dim * the_case->refine)));
    }
    MeshRequest request = admission_request(admission);
    request.straight &= the_case->accuracy == 0; /* else refinement would never reach the shape */
    MeshOrigin origin;
    TRY(pipeline_load(pool, pipeline, &request, whole, &origin));
    double unknowns = admission_count(admission, whole, &origin, admission_estimate_edges(whole));
    TRY(admission_check(admission, whole->dim, unknowns));
    loaded->refinements = origin.refinements + the_case->refine;
    if (!request.straight || origin.ready_made)
        return NULL;
    NEW(pool, loaded->gaps, whole->boundary.label_count);
    return chord_gaps_of_labels(whole, loaded->gaps);
}

static Error *share_gaps(Pipeline *pipeline, const double *gaps) {
    const int count = pipeline->mesh.boundary.label_count;
    double *shared;
    NEW_ZERO(&pipeline->pool, shared, count);
    for (int label = 0; label < count && gaps; label++)
        shared[label] = gaps[label];
    comm_broadcast(pipeline->comm, 0, shared, count * sizeof *shared);
    pipeline->chords.gaps = shared;
    return NULL;
}

static Error *get_share(Pipeline *pipeline, const Admission *admission, int *refinements) {
    const Comm *comm = pipeline->comm;
    SCRATCH(scratch);
    Loaded loaded = {0};
    TRY(comm_agree(comm, comm->rank == 0 ? load_if_it_fits(scratch, pipeline, admission, &loaded)
                                         : NULL));
    double start = clock_seconds();
    TRY(mesh_distribute(&pipeline->mesh_pool, comm, &loaded.whole, &pipeline->mesh));
    pipeline->partition_seconds = clock_seconds() - start;
    comm_broadcast(comm, 0, &loaded.refinements, sizeof loaded.refinements);
    *refinements = loaded.refinements;
    return share_gaps(pipeline, loaded.gaps);
}

static Error *refine_uniformly(Pipeline *pipeline) {
    SCRATCH(old_pool);
    pool_adopt(old_pool, &pipeline->mesh_pool);
    Mesh old = pipeline->mesh;
    return mesh_refine(&pipeline->mesh_pool, &old, pipeline->log, &pipeline->mesh);
}

static Error *locate_probes(Pipeline *pipeline) {
    const Statements *points = &pipeline->the_case->probes;
    NEW_ZERO(&pipeline->mesh_pool, pipeline->probes, points->count);
    for (int i = 0; i < points->count; i++) {
        const Statement *point = &points->items[i];
        Probe *probe = &pipeline->probes[i];
        TRY(statement_blame(point, point_read(&pipeline->mesh, point->text, probe->point)));
        TRY(statement_blame(point, probe_locate(&pipeline->mesh, probe)));
    }
    return NULL;
}

Error *pipeline_take_mesh(Pipeline *pipeline, const Mesh *mesh) {
    pipeline->unsplit = *mesh;
    Mesh cells = *mesh;
    if (pipeline->the_case->straight_cells && mesh->cell_bend) {
        mesh_straighten(&cells);
        pipeline->chords = (Chords){.on_shape = true};
    }
    pipeline->mesh = cells;
    if (pipeline->the_case->discretization == DISC_SV)
        TRY(mesh_split_barycentric(&pipeline->mesh_pool, &cells, &pipeline->mesh));
    pipeline->cells = comm_total(pipeline->comm, pipeline->mesh.cell_count);
    return locate_probes(pipeline);
}

Error *pipeline_mesh(Pipeline *pipeline, const SolverSettings *settings) {
    const Case *the_case = pipeline->the_case;
    if (the_case->accuracy > 0 && pipeline->comm->size > 1)
        return error_input("--accuracy refines in one process: run it without mpirun, and it uses "
                           "all the cores as threads. On ranks, use --refine");
    double start = clock_seconds();
    SolverSettings planned = pipeline_settings(pipeline, settings);
    Admission admission = {pipeline->comm, the_case, &planned};
    int refinements = 0;
    TRY(blas_claim_workspace());
    TRY(get_share(pipeline, &admission, &refinements));

    log_message(pipeline->log, LOG_STAGE, "boundary conditions");
    TRY(case_pose(&pipeline->pool, &pipeline->expressions, the_case, &pipeline->mesh, pipeline->log,
                  &pipeline->posed));

    if (refinements > 0)
        log_message(pipeline->log, LOG_STAGE, "refining");
    if (refinements > the_case->refine && the_case->straight_cells && !pipeline->mesh.cell_bend)
        log_message(pipeline->log, LOG_NOTE,
                    "the mesh was made coarse to be refined on the ranks, and keeps its boundary");
    for (int i = 0; i < refinements; i++)
        TRY(refine_uniformly(pipeline));
    const Mesh refined = pipeline->mesh;
    TRY(pipeline_take_mesh(pipeline, &refined));
    pipeline->mesh_seconds = clock_seconds() - start - pipeline->partition_seconds;
    return NULL;
}

Error *pipeline_assemble(Pipeline *pipeline) {
    Discretization disc = pipeline->the_case->discretization;
    double start = clock_seconds();
    log_message(pipeline->log, LOG_STAGE, "assembling");
    TRY(discrete_create(&pipeline->mesh_pool, &pipeline->mesh, disc, &pipeline->posed.problem,
                        pipeline->log, &pipeline->discrete));
    pipeline->assemble_seconds = clock_seconds() - start;
    log_message(pipeline->log, LOG_NOTE, "%s on %s %s: %s unknowns", case_disc_elements(disc),
                thousands(pipeline->cells).text,
                pipeline->mesh.dim == 2 ? "triangles" : "tetrahedra",
                thousands(discrete_dofs(pipeline->discrete)).text);
    return NULL;
}
