/* Fills a closed surface with tetrahedra. Gmsh keeps the triangles that it is given. */
#include "mesh/generate/gmsh/mesher.h"
#include "mesh/generate/gmsh/process.h"
#include "mesh/generate/sizing.h"
#include "mesh/generate/surface/remesh.h"
#include "mesh/read/msh/msh.h"

enum { TRIANGLE_ELEMENT = 2, DELAUNAY = 1, HXT = 10 };

typedef struct {
    const Surface *surface;
    double unit; /* a power of two near the cell size, as Gmsh's tolerances are absolute */
    size_t *node_tags, *corner_tags;
    double *coordinates;
    int algorithm;
} FillJob;

static void add_part(Gmsh *gmsh, const FillJob *job, int part) {
    const Surface *surface = job->surface;
    size_t count = 0;
    for (int32_t corner = 0; corner < 3 * surface->triangle_count; corner++)
        if (surface->triangles[corner / 3].part == part)
            job->corner_tags[count++] = surface_from(surface, corner) + 1;
    gmsh->ModelMeshAddElementsByType(part + 1, TRIANGLE_ELEMENT, NULL, 0, job->corner_tags, count,
                                     &gmsh->status);
    gmsh_check(gmsh);
}

static double fill(Gmsh *gmsh, const void *context) {
    const FillJob *job = context;
    int parts = job->surface->part_count;
    size_t nodes = job->surface->vertex_count;
    for (int part = 0; part < parts; part++)
        gmsh->ModelAddDiscreteEntity(2, part + 1, NULL, 0, &gmsh->status);
    gmsh->ModelMeshAddNodes(2, 1, job->node_tags, nodes, job->coordinates, 3 * nodes, NULL, 0,
                            &gmsh->status);
    gmsh_check(gmsh);
    for (int part = 0; part < parts; part++)
        add_part(gmsh, job, part);
    gmsh_script(gmsh,
                "Surface Loop(1) = {1:%d}; Volume(1) = {1}; Physical Volume(1) = {1};\n"
                "For part In {1:%d}\n Physical Surface(part) = {part};\n EndFor\n"
                "Mesh.Algorithm3D = %d; Mesh.ScalingFactor = %.17g;",
                parts, parts, job->algorithm, job->unit);
    gmsh->ModelMeshGenerate(3, &gmsh->status);
    return 0;
}

static Error *prepare(Pool *pool, const Surface *surface, double size, FillJob *job) {
    *job = (FillJob){.surface = surface, .unit = ldexp(1, ilogb(size))};
    NEW(pool, job->node_tags, surface->vertex_count);
    NEW(pool, job->coordinates, (size_t)3 * surface->vertex_count);
    NEW(pool, job->corner_tags, (size_t)3 * surface->triangle_count);
    for (int32_t v = 0; v < surface->vertex_count; v++) {
        job->node_tags[v] = v + 1;
        vec3_store(job->coordinates, v, vec3_times(1 / job->unit, surface->vertices[v].point));
    }
    return NULL;
}

/* Names the groups, after checking that every triangle came back as boundary, and nothing else. */
static Error *name_groups(Pool *pool, const Surface *surface, Mesh *mesh) {
    Boundary *boundary = &mesh->boundary;
    int64_t facets = 0;
    for (int g = 0; g < boundary->group_count; g++)
        facets += boundary->groups[g].facets;
    if (facets != surface->triangle_count || boundary->group_count != surface->part_count)
        return error_input("Gmsh filled only a part of it");
    for (int g = 0; g < boundary->group_count; g++)
        REQUIRE_MEMORY(boundary->groups[g].name = pool_format(pool, "%s", surface->part_names[g]));
    return NULL;
}

static Error *try_filling(Pool *pool, const FillJob *job, const Log *log, Mesh *mesh,
                          MeshOrigin *origin) {
    SCRATCH(scratch);
    GmshResult result;
    TRY(gmsh_run(scratch, fill, job, log, &result));
    TRY(msh_read(pool, result.mesh, true, NULL, log, mesh, origin));
    return name_groups(pool, job->surface, mesh);
}

typedef struct {
    const Surface *surface;
    const MeshRequest *request;
} SurfaceJob;

static Error *mesh_at_size(Pool *pool, const void *context, double *size, const Log *log,
                           Mesh *mesh, MeshOrigin *origin) {
    const SurfaceJob *given = context;
    if (*size == SIZING_TRIAL)
        *size = sizing_trial_size(given->request, 3, given->surface->volume);
    SCRATCH(scratch);
    Surface surface;
    FillJob job;
    TRY(surface_remesh(scratch, given->surface, *size, &surface));
    TRY(prepare(scratch, &surface, *size, &job));

    job.algorithm = HXT; /* several times faster, but it gives up sooner */
    Error *error = try_filling(pool, &job, log, mesh, origin);
    if (error && error->kind == ERROR_INPUT) {
        error_free(error);
        job.algorithm = DELAUNAY;
        error = try_filling(pool, &job, log, mesh, origin);
    }
    if (!error || error->kind != ERROR_INPUT)
        return error;
    return error_context(error, "the surface cannot be filled. It must bound one body and not cut "
                                "through itself; if it has narrow gaps, raise --dofs");
}

Error *gmsh_mesh_surface(Pool *pool, const Surface *surface, const MeshRequest *request,
                         const Log *log, Mesh *mesh) {
    MeshOrigin origin;
    return sizing_fit(pool, mesh_at_size, &(SurfaceJob){surface, request}, request, log, mesh,
                      &origin);
}
