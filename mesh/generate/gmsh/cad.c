/* Loads a CAD file as a model, and gives it the groups and the sizes that it lacks. Gmsh gets the
 * bytes and is told their format, so it runs no script and reads no file that lies beside them. */
#include "mesh/generate/gmsh/cad.h"

#include <string.h>

#include "mesh/generate/gmsh/cad_sizes.h"
#include "mesh/generate/gmsh/meshing.h"
#include "mesh/generate/gmsh/shells.h"
#include "mesh/generate/gmsh/solids.h"

/* The thickness of a flat model, as a share of its diagonal. */
static const double FLAT = 1e-5;

/* The sine of the angle by which the normals of a flat face may differ. */
static const double PARALLEL = 1e-7;

static bool is_whole_step(Text text) {
    return memmem(text.bytes, text.size, "END-ISO-10303-21", strlen("END-ISO-10303-21"));
}

/* The last line is of 80 columns, with a T in the 73rd. */
static bool is_whole_iges(Text text) {
    size_t end = text.size;
    while (end > 0 && (unsigned char)text.bytes[end - 1] <= ' ')
        end--;
    return end >= 80 && text.bytes[end - 8] == 'T';
}

/* The last line refers to the outermost shape, and follows the * that ends the list of shapes. */
static bool is_whole_brep(Text text) {
    const char *star = memrchr(text.bytes, '*', text.size);
    return star && strstr(text.bytes, "CASCADE Topology") && star[strspn(star, "*\r\n ")] &&
           strncmp(star + strspn(star, "*\r\n ") + 1, "1 ", 2) == 0;
}

static const struct {
    const char *name, *gmsh_name;
    bool (*is_whole)(Text text); /* OpenCASCADE takes what it can of a file that is cut off */
    bool has_unit;
} FORMATS[] = {[CAD_STEP] = {"STEP", "step", is_whole_step, true},
               [CAD_IGES] = {"IGES", "iges", is_whole_iges, true},
               [CAD_BREP] = {"BREP", "brep", is_whole_brep, false}};

typedef struct {
    Text text;
    CadFormat format;
    const char *region;
} CadFile;

static void import_shapes(Gmsh *gmsh, const CadFile *file) {
    const bool highest_dim_only = true;
    int *pairs;
    size_t length = 0;
    gmsh->ModelOccImportShapes(gmsh_memory_file(file->text.bytes, file->text.size), &pairs, &length,
                               highest_dim_only, FORMATS[file->format].gmsh_name, &gmsh->status);
    if (gmsh->status || length == 0)
        gmsh_refuse("no shape could be read from this %s file: it is damaged or empty; export it "
                    "again",
                    FORMATS[file->format].name);
    GMSH(gmsh, ModelOccSynchronize);
    if (gmsh_entities(gmsh, 2).count == 0)
        gmsh_refuse("the file has only curves or points: export the fluid as a solid");
}

/* Loose faces that are not flat are made into solids. */
static int find_dimension(Gmsh *gmsh) {
    if (gmsh_entities(gmsh, 3).count > 0)
        return 3;
    Bounds box = gmsh_bounds(gmsh, WHOLE_MODEL);
    Vec3 extent = vec3_minus(box.high, box.low);
    double diagonal = vec3_length(extent);
    if (fmin(extent.x, fmin(extent.y, extent.z)) < FLAT * diagonal)
        return 2;
    shells_make_solids(gmsh);
    return 3;
}

/* A flat face may be stored as a spline, so this looks at its normals, or a curve's tangents. */
static bool is_flat(Gmsh *gmsh, Entity face) {
    enum { SAMPLES = 7 };
    static const double STRIDE[] = {0.618, 0.414}; /* spreads the samples over both parameters */
    double *low, *high, *directions, parameters[2 * SAMPLES];
    size_t length, count = (size_t)face.dim * SAMPLES;
    GMSH(gmsh, ModelGetParametrizationBounds, face.dim, face.tag, &low, &length, &high, &length);
    for (int i = 0; i < SAMPLES; i++)
        for (int k = 0; k < face.dim && k < 2; k++)
            parameters[i * face.dim + k] =
                low[k] + fmod((i + 1) * STRIDE[k], 1) * (high[k] - low[k]);
    if (face.dim == 2)
        GMSH(gmsh, ModelGetNormal, face.tag, parameters, count, &directions, &length);
    else
        GMSH(gmsh, ModelGetDerivative, 1, face.tag, parameters, count, &directions, &length);
    for (int i = 1; i < SAMPLES; i++)
        if (vec3_length(vec3_cross(vec3_unit(vec3_at(directions, 0)),
                                   vec3_unit(vec3_at(directions, i)))) > PARALLEL)
            return false;
    return true;
}

/* The normals are left to the mesh, which knows the outside. */
static void describe_faces(Gmsh *gmsh, Entities solids, Model *model) {
    Entities boundary = gmsh_outside(gmsh, solids);
    Physicals groups = {boundary.count, gmsh_allocate(boundary.count, sizeof(Physical))};
    model->face_count = (int)boundary.count;
    model->faces = gmsh_allocate(boundary.count, sizeof *model->faces);
    for (size_t i = 0; i < boundary.count; i++) {
        Entity *entity = &boundary.items[i];
        Face *face = &model->faces[i];
        *face = (Face){.flat = is_flat(gmsh, *entity),
                       .area = gmsh_measure(gmsh, *entity),
                       .tag = entity->tag};
        GMSH(gmsh, ModelOccGetCenterOfMass, entity->dim, entity->tag, &face->centre[0],
             &face->centre[1], &face->centre[2]);
        groups.items[i] = (Physical){entity->dim, entity->tag, "", entities_of_one(entity)};
    }
    naming_number_faces(model->faces, model->face_count);
    gmsh_add_physicals(gmsh, groups);
}

static void load_cad(Gmsh *gmsh, const void *source, Model *model) {
    const CadFile *file = source;
    import_shapes(gmsh, file);
    model->dim = find_dimension(gmsh);
    Entities solids = solids_choose(gmsh, model->dim, file->region);
    for (size_t i = 0; i < solids.count; i++)
        model->measure += gmsh_measure(gmsh, solids.items[i]);
    describe_faces(gmsh, solids, model);
    model->bulk_size = cad_bulk_size(model);
}

Error *gmsh_mesh_cad(Pool *pool, Text text, CadFormat format, const MeshRequest *request,
                     const Log *log, Mesh *mesh, MeshOrigin *origin) {
    origin->format = FORMATS[format].name;
    if (!FORMATS[format].is_whole(text))
        return error_input("this is not a whole %s file: it is cut off, or of another format",
                           origin->format);
    MeshRequest of_all = *request;
    of_all.region = NULL; /* the host leaves out the other solids */
    TRY(gmsh_mesh_model(pool, load_cad, &(CadFile){text, format, request->region}, &of_all, log,
                        mesh, origin));
    if (FORMATS[format].has_unit)
        log_message(log, LOG_NOTE, "lengths are in millimetres, whatever unit the %s file uses",
                    origin->format);
    return NULL;
}
