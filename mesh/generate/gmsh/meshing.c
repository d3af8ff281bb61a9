/* Joins the two sides of meshing a model: the host prepares it, a child meshes it at a scale, and
 * the parent builds the mesh from what comes back. */
#include "mesh/generate/gmsh/meshing.h"

#include "mesh/generate/gmsh/cad_sizes.h"
#include "mesh/generate/gmsh/periodic.h"
#include "mesh/generate/gmsh/process.h"
#include "mesh/generate/gmsh/scale.h"
#include "mesh/generate/gmsh/shape_nodes.h"
#include "mesh/generate/sizing.h"
#include "mesh/points.h"
#include "mesh/read/elements/convert.h"
#include "mesh/read/msh/msh.h"

typedef struct {
    ModelLoader *load;
    const void *source;
    bool ties_sides;
    Model model; /* in the parent, only the request is set */
    GmshSession *session;
} Meshing;

typedef struct {
    const Model *model;
    double scale;
} ScaleJob;

static void prepare(Gmsh *gmsh, void *context) {
    Meshing *meshing = context;
    Model *model = &meshing->model;
    meshing->load(gmsh, meshing->source, model);
    if (meshing->ties_sides && periodic_match_sides(gmsh, model))
        model->keeps_mesh = false;
    if (!model->keeps_mesh)
        model->merged_size = scale_merged_size(gmsh, model->dim);
}

static double generate(Gmsh *gmsh, const Model *model, double scale) {
    gmsh_report(ADVICE_LINE, "If the geometry is sound, try smaller cells, with a larger --dofs");
    return model->bulk_size > 0 ? cad_mesh(gmsh, model, scale) : scale_and_mesh(gmsh, model, scale);
}

static double mesh_in_child(Gmsh *gmsh, const void *argument) {
    const ScaleJob *job = argument;
    const Model *model = job->model;
    double scale = model->keeps_mesh ? 1 : generate(gmsh, model, job->scale);
    gmsh_send(gmsh, PARCEL_FACES, model->faces, model->face_count * sizeof *model->faces);
    gmsh_send_mesh(gmsh);
    if (!model->request->straight)
        shape_nodes_send(gmsh, model->dim);
    return scale;
}

/* Of length 1, in the user's x, y, z. */
static void outward_normal(const Mesh *mesh, int32_t cell, int side, double normal[3]) {
    Vec3 x[4] = {0};
    for (int k = 0; k <= mesh->dim; k++)
        x[k] = mesh_point(mesh, mesh_cell(mesh, cell)[(side + k) % (mesh->dim + 1)]);
    Vec3 n =
        triangle_normal(x[1], x[2], mesh->dim == 3 ? x[3] : vec3_plus(x[1], 1, (Vec3){.z = 1}));
    n = vec3_times(vec3_dot(n, vec3_minus(x[1], x[0])) > 0 ? 1 : -1, vec3_unit(n));
    mesh_vector_to_user(mesh, (const double[]){n.x, n.y, n.z}, normal);
}

/* Each flat face gets the normal of one of its facets. A facet is in one group as yet. */
static Error *find_normals(const Mesh *mesh, const Naming *naming) {
    const Boundary *boundary = &mesh->boundary;
    SCRATCH(scratch);
    bool *seen;
    NEW_ZERO(scratch, seen, boundary->label_count);
    for (int32_t cell = 0; cell < mesh->cell_count && naming->face_count > 0; cell++)
        for (int side = 0; side <= mesh->dim; side++) {
            int32_t label = mesh_face_label(mesh, cell, side);
            if (label == FACE_INTERIOR || seen[label])
                continue;
            seen[label] = true;
            int tag = boundary->groups[boundary->label_groups[boundary->label_start[label]]].tag;
            for (Face *face = naming->faces; face < naming->faces + naming->face_count; face++)
                if (face->flat && face->tag == tag)
                    outward_normal(mesh, cell, side, face->normal);
        }
    return NULL;
}

static Error *build(Pool *pool, const GmshResult *result, const MeshRequest *request,
                    const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Elements elements = {.pool = scratch};
    const ShapeNodes nodes = shape_nodes_of(result->shape);
    TRY(msh_parse(result->mesh, true, log, &elements));
    if (nodes.slot_count > 0)
        elements.outside_shape = (OutsideShape){SHAPE_NODES_ORDER, shape_nodes_find, &nodes};
    TRY(elements_to_mesh(pool, &elements, request, log, mesh, origin));

    Naming *naming = &origin->naming;
    naming->face_count = (int)(result->faces.size / sizeof *naming->faces);
    NEW_COPY(pool, naming->faces, result->faces.bytes, naming->face_count);
    TRY(find_normals(mesh, naming));
    return naming_label_faces(pool, naming, mesh);
}

static Error *mesh_at_scale(Pool *pool, const void *context, double *scale, const Log *log,
                            Mesh *mesh, MeshOrigin *origin) {
    const Meshing *meshing = context;
    SCRATCH(scratch);
    GmshResult result;
    ScaleJob job = {&meshing->model, *scale};
    Error *error =
        gmsh_attempt(scratch, meshing->session, mesh_in_child, &job, sizeof job, log, &result);
    if (error && result.mesh.size > 0)
        return error_context(error,
                             "the cells were made but cannot be curved; try --cells straight");
    TRY(error);
    *scale = result.number;
    return build(pool, &result, meshing->model.request, log, mesh, origin);
}

static Error *mesh_in_session(Pool *pool, Meshing meshing, const Log *log, Mesh *mesh,
                              MeshOrigin *origin) {
    GmshSession session;
    meshing.session = &session;
    TRY(gmsh_open(&session, prepare, &meshing));
    Error *error =
        sizing_fit(pool, mesh_at_scale, &meshing, meshing.model.request, log, mesh, origin);
    gmsh_close(&session);
    return error;
}

/* Gmsh fails to copy a mesh onto a side that is structured, as by an extrusion in layers. Such
 * sides often match as they are, and the caller refuses those that do not. */
Error *gmsh_mesh_model(Pool *pool, ModelLoader *load, const void *source,
                       const MeshRequest *request, const Log *log, Mesh *mesh, MeshOrigin *origin) {
    Meshing meshing = {load, source, .ties_sides = true, .model.request = request};
    Error *error = mesh_in_session(pool, meshing, log, mesh, origin);
    if (!error || error->kind != ERROR_INPUT || request->periodic.count == 0)
        return error;
    meshing.ties_sides = false;
    Error *untied = mesh_in_session(pool, meshing, log, mesh, origin);
    if (untied)
        return error_first(error, untied);
    log_message(log, LOG_NOTE,
                "the periodic sides are meshed each by itself, as they could not be "
                "made copies (%s)",
                error->message);
    error_free(error);
    return NULL;
}
