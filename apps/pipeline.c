#include "apps/pipeline.h"

#include "apps/admission.h"
#include "apps/blas.h"
#include "base/clock.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "output/path.h"
#include "problems/groups.h"
#include "problems/vectors.h"
#include "problems/words.h"

#include <math.h>

void pipeline_close(Pipeline *pipeline) {
    expressions_release(&pipeline->expressions);
    pool_clear(&pipeline->pool);
    pool_clear(&pipeline->mesh_pool);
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
    *origin = (MeshOrigin){.format = "built in"};
    bool ready_made = the_case->mesh && path_has_ending(the_case->mesh, ".msh");
    log_message(pipeline->log, LOG_STAGE, ready_made ? "reading the mesh" : "meshing");
    if (the_case->built_in)
        TRY(mesh_shape(pool, the_case->built_in->shape, request, pipeline->log, whole));
    else
        TRY(mesh_load(pool, the_case->mesh, request, pipeline->log, whole, origin));
    return groups_add(pool, &the_case->groups, whole);
}

static Error *load_if_it_fits(Pool *pool, const Pipeline *pipeline, const Admission *admission,
                              Mesh *whole) {
    const Case *the_case = pipeline->the_case;
    if (the_case->built_in) {
        int dim = the_case->built_in->dim;
        TRY(admission_check(admission, dim, ldexp(the_case->dofs, dim * the_case->refine)));
    }
    MeshRequest request = admission_request(admission);
    MeshOrigin origin;
    TRY(pipeline_load(pool, pipeline, &request, whole, &origin));
    double unknowns = admission_unknowns(admission, whole, admission_estimate_edges(whole));
    return admission_check(admission, whole->dim, unknowns);
}

static Error *get_share(Pipeline *pipeline, const Admission *admission) {
    const Comm *comm = pipeline->comm;
    SCRATCH(scratch);
    Mesh whole = {0};
    TRY(comm_agree(comm,
                   comm->rank == 0 ? load_if_it_fits(scratch, pipeline, admission, &whole) : NULL));
    double start = clock_seconds();
    TRY(mesh_distribute(&pipeline->mesh_pool, comm, &whole, &pipeline->mesh));
    pipeline->partition_seconds = clock_seconds() - start;
    return NULL;
}

static Error *replace_mesh(Pipeline *pipeline, Error *(*derive)(Pool *, const Mesh *, Mesh *)) {
    SCRATCH(old_pool);
    pool_adopt(old_pool, &pipeline->mesh_pool);
    Mesh old = pipeline->mesh;
    return derive(&pipeline->mesh_pool, &old, &pipeline->mesh);
}

static Error *locate_probes(Pipeline *pipeline) {
    const Statements *points = &pipeline->the_case->probes;
    NEW_ZERO(&pipeline->pool, pipeline->probes, points->count);
    for (int i = 0; i < points->count; i++) {
        const Statement *point = &points->items[i];
        Probe *probe = &pipeline->probes[i];
        TRY(statement_blame(point, point_read(&pipeline->mesh, point->text, probe->point)));
        TRY(statement_blame(point, probe_locate(&pipeline->mesh, probe)));
    }
    return NULL;
}

Error *pipeline_mesh(Pipeline *pipeline, const SolverSettings *settings) {
    const Case *the_case = pipeline->the_case;
    double start = clock_seconds();
    SolverSettings planned = pipeline_settings(pipeline, settings);
    Admission admission = {pipeline->comm, the_case, &planned};
    TRY(blas_claim_workspace());
    TRY(get_share(pipeline, &admission));

    log_message(pipeline->log, LOG_STAGE, "boundary conditions");
    TRY(case_pose(&pipeline->pool, &pipeline->expressions, the_case, &pipeline->mesh, pipeline->log,
                  &pipeline->posed));

    int refinements = admission_refinements(&admission, pipeline->mesh.dim);
    if (refinements > 0)
        log_message(pipeline->log, LOG_STAGE, "refining");
    if (refinements > the_case->refine)
        log_message(pipeline->log, LOG_NOTE,
                    "the mesh was made coarse to be refined on the ranks, and keeps its boundary");
    for (int i = 0; i < refinements; i++)
        TRY(replace_mesh(pipeline, mesh_refine));
    if (the_case->discretization == DISC_SV)
        TRY(replace_mesh(pipeline, mesh_split_barycentric));
    pipeline->cells = comm_total(pipeline->comm, pipeline->mesh.cell_count);

    TRY(locate_probes(pipeline));
    pipeline->mesh_seconds = clock_seconds() - start - pipeline->partition_seconds;
    return NULL;
}

Error *pipeline_assemble(Pipeline *pipeline) {
    Discretization disc = pipeline->the_case->discretization;
    double start = clock_seconds();
    log_message(pipeline->log, LOG_STAGE, "assembling");
    TRY(discrete_create(&pipeline->pool, &pipeline->mesh, disc, &pipeline->posed.problem,
                        pipeline->log, &pipeline->discrete));
    pipeline->assemble_seconds = clock_seconds() - start;
    log_message(pipeline->log, LOG_NOTE, "%s on %s %s: %s unknowns", case_disc_elements(disc),
                words_grouped(pipeline->cells).text,
                pipeline->mesh.dim == 2 ? "triangles" : "tetrahedra",
                words_grouped(discrete_dofs(pipeline->discrete)).text);
    return NULL;
}
