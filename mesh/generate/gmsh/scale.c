/* Sizes are scaled by Gmsh's Mesh.MeshSizeFactor. Merged facets ignore that, so they are split. */
#include "mesh/generate/gmsh/scale.h"

#include "mesh/generate/sizing.h"

/* This many segments, and some for each curve, tell the size on the curves well enough. */
enum { SEGMENTS_ENOUGH = 2000, SEGMENTS_A_CURVE = 20 };

/* A factor of ten to this power gives every curve as few segments as it can have. */
enum { COARSEST_POWER = 6 };

typedef struct {
    size_t count;
    double length, squares;
} EdgeSum;

static void sum_edges(Gmsh *gmsh, Entity entity, EdgeSum *sum) {
    ElementBlocks blocks = gmsh_elements(gmsh, entity);
    for (const ElementBlock *block = blocks.items; block < blocks.items + blocks.count; block++)
        for (size_t first = 0; first < block->count * block->nodes; first += block->nodes)
            for (int k = 0; k < (entity.dim == 1 ? 1 : block->corners); k++) {
                double length =
                    vec3_distance(vec3_at(block->points, first + k),
                                  vec3_at(block->points, first + (k + 1) % block->corners));
                sum->count++;
                sum->length += length;
                sum->squares += length * length;
            }
}

/* Averaged by length. */
static double mean_size(EdgeSum sum) {
    return sum.length > 0 ? sum.squares / sum.length : 0;
}

static EdgeSum edges_of_curves(Gmsh *gmsh, const Model *model) {
    EdgeSum sum = {0};
    Entities curves = gmsh_entities(gmsh, 1);
    for (size_t i = 0; i < curves.count; i++)
        if (model->merged_size == 0 || !gmsh_is_type(gmsh, curves.items[i], "Discrete"))
            sum_edges(gmsh, curves.items[i], &sum);
    return sum;
}

/* Meshing the curves discards the surfaces' and volumes' meshes, but not those that were merged. */
static void mesh_curves(Gmsh *gmsh, double factor) {
    gmsh_set(gmsh, "Mesh.MeshSizeFactor", factor);
    GMSH(gmsh, ModelMeshGenerate, 1);
}

static void generate(Gmsh *gmsh, const Model *model, int dim, double factor) {
    if (model->merged_size > 0)
        mesh_curves(gmsh, factor);
    else
        GMSH(gmsh, ModelMeshClear, NULL, 0);
    gmsh_set(gmsh, "Mesh.MeshSizeFactor", factor);
    GMSH(gmsh, ModelMeshGenerate, dim);
}

double scale_merged_size(Gmsh *gmsh, int dim) {
    Entities all = gmsh_entities(gmsh, dim - 1), discrete = {0};
    for (size_t i = 0; i < all.count; i++)
        if (gmsh_is_type(gmsh, all.items[i], "Discrete"))
            entities_add(&discrete, all.items[i]);
    if (discrete.count == 0)
        return 0;
    double factor = gmsh_get(gmsh, "Mesh.MeshSizeFactor");
    mesh_curves(gmsh, factor * pow(10, COARSEST_POWER));
    gmsh_set(gmsh, "Mesh.MeshSizeFactor", factor);
    EdgeSum sum = {0};
    for (size_t i = 0; i < discrete.count; i++)
        sum_edges(gmsh, discrete.items[i], &sum);
    return mean_size(sum);
}

/* The cell size at scale 1, by meshing the curves alone; 0 if there are none. They are approached
 * from the coarse side, as the script's own sizes may be absurd. */
static double size_on_curves(Gmsh *gmsh, const Model *model, double factor) {
    size_t enough = SEGMENTS_ENOUGH + SEGMENTS_A_CURVE * gmsh_entities(gmsh, 1).count;
    EdgeSum sum = {0};
    double size = 0;
    for (int power = COARSEST_POWER; power >= 0 && sum.count < enough; power -= 2) {
        generate(gmsh, model, 1, factor * pow(10, power));
        sum = edges_of_curves(gmsh, model);
        size = mean_size(sum) / pow(10, power);
    }
    return size;
}

static double box_measure(Gmsh *gmsh, int dim) {
    Bounds box = gmsh_bounds(gmsh, WHOLE_MODEL);
    Vec3 d = vec3_minus(box.high, box.low);
    return dim == 3 ? d.x * d.y * d.z : d.x * d.y + d.y * d.z + d.z * d.x;
}

/* A scale at which meshing is quick. */
static double trial_scale(Gmsh *gmsh, const Model *model, double factor) {
    double size = size_on_curves(gmsh, model, factor);
    double measure = model->measure > 0 ? model->measure : box_measure(gmsh, model->dim);
    double scale = sizing_trial_size(model->request, model->dim, measure) /
                   (size > 0 ? size : model->merged_size);
    if (!(scale > 0 && isfinite(scale)))
        return 1;
    return model->request->dofs > 0 || scale > SIZING_TRIAL_WORTHWHILE ? scale : 1;
}

/* Halves merged facets until they are less than twice the size on the curves. Without curves, their
 * own size stands for the model's. */
static void fit_merged(Gmsh *gmsh, const Model *model, double factor, double scale) {
    mesh_curves(gmsh, factor * scale);
    double size = mean_size(edges_of_curves(gmsh, model));
    if (size == 0) {
        size = scale * model->merged_size;
        gmsh_set(gmsh, "Mesh.MeshSizeMax",
                 fmin(gmsh_get(gmsh, "Mesh.MeshSizeMax"), model->merged_size / factor));
    }
    for (int i = 0; i < ilogb(model->merged_size / size); i++)
        GMSH(gmsh, ModelMeshRefine);
}

double scale_and_mesh(Gmsh *gmsh, const Model *model, double scale) {
    bool resized = model->request->dofs > 0;
    double factor = gmsh_get(gmsh, "Mesh.MeshSizeFactor");
    double flexible = gmsh_get(gmsh, "Mesh.FlexibleTransfinite");
    gmsh_set(gmsh, "Mesh.FlexibleTransfinite", 1);
    if (scale == SIZING_TRIAL)
        scale = trial_scale(gmsh, model, factor);
    if (scale == 1 && !resized)
        gmsh_set(gmsh, "Mesh.FlexibleTransfinite", flexible);
    if (model->merged_size > 0 && resized)
        fit_merged(gmsh, model, factor, scale);
    generate(gmsh, model, model->dim, factor * scale);
    return scale;
}
