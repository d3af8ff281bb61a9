/* Meshes a .geo script, with all its sizes scaled alike. */
#include "mesh/generate/gmsh/mesher.h"
#include "mesh/generate/gmsh/process.h"
#include "mesh/generate/sizing.h"
#include "mesh/read/msh/msh.h"
#include "mesh/vec3.h"

enum { LINE_ELEMENT = 1, SEGMENTS_ENOUGH = 2000 };

typedef struct {
    const char *script;
    const MeshRequest *request;
    double scale;
} ScriptJob;

static size_t count_of(Gmsh *gmsh, __typeof__(gmshModelGetEntities) *list, int dim) {
    int *pairs = NULL;
    size_t count = 0;
    list(&pairs, &count, dim, &gmsh->status);
    gmsh_check(gmsh);
    return count / 2;
}

static void generate(Gmsh *gmsh, int dim, double factor) {
    gmsh->ModelMeshClear(NULL, 0, &gmsh->status);
    gmsh_set(gmsh, "Mesh.MeshSizeFactor", factor);
    gmsh->ModelMeshGenerate(dim, &gmsh->status);
    gmsh_check(gmsh);
}

/* The cell size along the meshed curves, averaged by length. */
static double size_on_curves(Gmsh *gmsh, size_t *segments) {
    size_t *tags, tag_count, value_count, parameter_count;
    double *ends, *parameters, length = 0, squares = 0;
    gmsh->ModelMeshGetNodesByElementType(LINE_ELEMENT, &tags, &tag_count, &ends, &value_count,
                                         &parameters, &parameter_count, -1, false, &gmsh->status);
    gmsh_check(gmsh);
    *segments = tag_count / 2;
    for (size_t i = 0; i < *segments; i++) {
        double size = vec3_distance(vec3_at(ends, 2 * i), vec3_at(ends, 2 * i + 1));
        length += size;
        squares += size * size;
    }
    return length > 0 ? squares / length : 0;
}

/* The area or the volume of the model's bounding box. */
static double box_measure(Gmsh *gmsh, int dim) {
    double a[3], b[3];
    gmsh->ModelGetBoundingBox(-1, -1, a, a + 1, a + 2, b, b + 1, b + 2, &gmsh->status);
    gmsh_check(gmsh);
    Vec3 d = vec3_minus(vec3_at(b, 0), vec3_at(a, 0));
    return dim == 3 ? d.x * d.y * d.z : d.x * d.y + d.y * d.z + d.z * d.x;
}

/* A scale at which meshing is quick, judged by meshing the curves alone. Those are approached from
 * the coarse side, as the script's own sizes may be absurd. */
static double trial_scale(Gmsh *gmsh, int dim, double factor, const MeshRequest *request) {
    size_t enough = SEGMENTS_ENOUGH + 20 * count_of(gmsh, gmsh->ModelGetEntities, 1), segments = 0;
    double size = 0;
    for (int power = 6; power >= 0 && segments < enough; power -= 2) {
        generate(gmsh, 1, factor * pow(10, power));
        size = size_on_curves(gmsh, &segments) / pow(10, power);
    }
    double scale = sizing_trial_size(request, dim, box_measure(gmsh, dim)) / size;
    if (!(scale > 0 && isfinite(scale)))
        return 1;
    return request->dofs > 0 || scale > SIZING_TRIAL_WORTHWHILE ? scale : 1;
}

/* By a Mesh command of the script's own, which leaves out whatever is defined after it. */
static bool is_all_meshed(Gmsh *gmsh, int dim) {
    int *pairs = NULL;
    size_t count = 0, type_count = 1;
    gmsh->ModelGetEntities(&pairs, &count, dim, &gmsh->status);
    gmsh_check(gmsh);
    for (size_t i = 0; i < count && type_count; i += 2) {
        int *types = NULL;
        gmsh->ModelMeshGetElementTypes(&types, &type_count, dim, pairs[i + 1], &gmsh->status);
        gmsh_check(gmsh);
    }
    return type_count > 0;
}

static double mesh_script(Gmsh *gmsh, const void *context) {
    const ScriptJob *job = context;
    bool resized = job->request->dofs > 0;
    gmsh_script(gmsh, "%s", job->script);
    gmsh_script(gmsh, "General.NumThreads = 1; Mesh.MaxNumThreads1D = 1; Mesh.MaxNumThreads2D = 1;"
                      "Mesh.MaxNumThreads3D = 1; Mesh.ElementOrder = 1;");
    /* Partitions would outlive their mesh. But Gmsh also drops each group with a _ in its name. */
    if (gmsh_get(gmsh, "Mesh.NbPartitions") > 1)
        gmsh->ModelMeshUnpartition(&gmsh->status);
    gmsh_check(gmsh);
    int dim = count_of(gmsh, gmsh->ModelGetEntities, 3) ? 3 : 2;
    if (!count_of(gmsh, gmsh->ModelGetEntities, dim))
        gmsh_refuse("the script defines no surface and no volume; add a Plane Surface or a Volume");
    gmsh_set(gmsh, "Mesh.SaveAll", !count_of(gmsh, gmsh->ModelGetPhysicalGroups, dim));
    if (!resized && is_all_meshed(gmsh, dim))
        return 1;

    double factor = gmsh_get(gmsh, "Mesh.MeshSizeFactor"), scale = job->scale;
    double flexible = gmsh_get(gmsh, "Mesh.FlexibleTransfinite");
    gmsh_set(gmsh, "Mesh.FlexibleTransfinite", 1);
    if (scale == SIZING_TRIAL)
        scale = trial_scale(gmsh, dim, factor, job->request);
    if (scale == 1 && !resized)
        gmsh_set(gmsh, "Mesh.FlexibleTransfinite", flexible);
    generate(gmsh, dim, factor * scale);
    return scale;
}

static Error *mesh_at_scale(Pool *pool, const void *context, double *scale, const Log *log,
                            Mesh *mesh, MeshOrigin *origin) {
    ScriptJob job = *(const ScriptJob *)context;
    job.scale = *scale;
    SCRATCH(scratch);
    GmshResult result;
    TRY(gmsh_run(scratch, mesh_script, &job, log, &result));
    *scale = result.number;
    return msh_read(pool, result.mesh, true, job.request->region, log, mesh, origin);
}

Error *gmsh_mesh_script(Pool *pool, const char *script, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin) {
    ScriptJob job = {script, request, SIZING_TRIAL};
    return sizing_fit(pool, mesh_at_scale, &job, request, log, mesh, origin);
}
