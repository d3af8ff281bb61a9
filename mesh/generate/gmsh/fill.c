/* Hands the triangles to Gmsh as discrete surfaces, here called patches, that bound one volume. */
#include "mesh/generate/gmsh/fill.h"

#include "mesh/read/msh/msh.h"

enum { TRIANGLE_ELEMENT = 2 };

/* All that the child gets, in one block. After the coordinates come, as size_t, the tags of the
 * nodes, the tags of the triangles' corners patch by patch, and where each patch's corners end. */
typedef struct {
    size_t nodes, corners;
    int patches;
    FillAlgorithm algorithm;
    double unit; /* a power of two near the cell size, as Gmsh's tolerances are absolute */
    double coordinates[];
} FillJob;

static double fill(Gmsh *gmsh, const void *argument) {
    const FillJob *job = argument;
    size_t *node_tags = (size_t *)&job->coordinates[3 * job->nodes];
    size_t *corner_tags = node_tags + job->nodes, *patch_end = corner_tags + job->corners;
    for (int patch = 0; patch < job->patches; patch++)
        gmsh->ModelAddDiscreteEntity(2, patch + 1, NULL, 0, &gmsh->status);
    gmsh->ModelMeshAddNodes(2, 1, node_tags, job->nodes, (double *)job->coordinates, 3 * job->nodes,
                            NULL, 0, &gmsh->status);
    gmsh_check(gmsh);
    for (int patch = 0; patch < job->patches; patch++) {
        size_t first = patch > 0 ? patch_end[patch - 1] : 0;
        gmsh->ModelMeshAddElementsByType(patch + 1, TRIANGLE_ELEMENT, NULL, 0, corner_tags + first,
                                         patch_end[patch] - first, &gmsh->status);
        gmsh_check(gmsh);
    }
    gmsh_script(gmsh,
                "Surface Loop(1) = {1:%d}; Volume(1) = {1}; Physical Volume(1) = {1};\n"
                "Mesh.Algorithm3D = %d; Mesh.ScalingFactor = %.17g;",
                job->patches, job->algorithm, job->unit);
    gmsh->ModelMeshGenerate(3, &gmsh->status);
    return 0;
}

/* Gmsh knows a volume by the patches round it, so it would fill an obstacle that shared the
 * outside's. */
static int patch_of(const Surface *surface, int32_t triangle) {
    const SurfaceTriangle *t = &surface->triangles[triangle];
    return t->on_obstacle ? surface->part_count : t->part;
}

/* Drops the patches that are empty. */
static void list_nodes_and_corners(const Surface *surface, FillJob *job) {
    size_t *node_tags = (size_t *)&job->coordinates[3 * job->nodes];
    size_t *corner_tags = node_tags + job->nodes, *patch_end = corner_tags + job->corners,
           count = 0;
    for (int32_t v = 0; v < surface->vertex_count; v++) {
        node_tags[v] = v + 1;
        vec3_store(job->coordinates, v, vec3_times(1 / job->unit, surface->vertices[v].point));
    }
    int patches = 0;
    for (int patch = 0; patch < job->patches; patch++) {
        size_t first = count;
        for (int32_t corner = 0; corner < 3 * surface->triangle_count; corner++)
            if (patch_of(surface, corner / 3) == patch)
                corner_tags[count++] = surface_from(surface, corner) + 1;
        if (count > first)
            patch_end[patches++] = count;
    }
    job->patches = patches;
}

Error *gmsh_fill(Pool *pool, const Filling *filling, const Log *log, Mesh *mesh) {
    const Surface *surface = filling->surface;
    FillJob head = {.nodes = surface->vertex_count,
                    .corners = (size_t)3 * surface->triangle_count,
                    .patches = surface->part_count + 1,
                    .algorithm = filling->algorithm,
                    .unit = ldexp(1, ilogb(filling->size))};
    size_t bytes = sizeof head + 3 * head.nodes * sizeof(double) +
                   (head.nodes + head.corners + head.patches) * sizeof(size_t);
    SCRATCH(scratch);
    FillJob *job;
    REQUIRE_MEMORY(job = pool_alloc(scratch, bytes, 1));
    *job = head;
    list_nodes_and_corners(surface, job);

    GmshResult result;
    MeshOrigin origin;
    TRY(gmsh_attempt(scratch, filling->session, fill, job, bytes, log, &result));
    return msh_to_mesh(pool, result.mesh, true, &(MeshRequest){0}, log, mesh, &origin);
}
