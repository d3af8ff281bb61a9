/* The bulk is sized by its hydraulic diameter and curved faces by their curvature, and the cells
 * between are graded. */
#include "mesh/generate/gmsh/cad_sizes.h"

#include "mesh/generate/gmsh/grading.h"
#include "mesh/generate/sizing.h"

/* By default, this many cells span the hydraulic diameter, which gives a pipe's flux to 0.02%. */
static const double CELLS_ACROSS = 5;

/* But the bulk has no fewer cells than solve in a blink, and no more than mesh in some seconds. A
 * coarse mesh has the fewest that Gmsh shapes well. */
static const double CELLS_LEAST = 1e4, CELLS_MOST = 5e4, CELLS_COARSE = 1500;

/* The cells behind a square of the boundary whose side is their size. A thin slit has no others. */
static const double CELLS_PER_SQUARE = 3.5;

/* Edges round a full circle: by default, and at the least. The least are taken at the default size
 * too if there would be more small segments than this, as each brings up to a hundred cells. */
enum { CIRCLE_EDGES = 12, CIRCLE_EDGES_LEAST = 8, SMALL_SEGMENTS_MOST = 400 };

/* Small features get cells down to this share of the bulk's, and no smaller. */
static const double SIZE_RANGE = 0.03;

/* A cell is larger than its neighbour by this share. */
static const double GROWTH = 0.4;

/* Those two follow the scale up to this one. Beyond it the features would be lost. */
static const double FEATURE_SCALE_MOST = 1.75;

static double boundary_measure(const Model *model) {
    double area = 0;
    for (int i = 0; i < model->face_count; i++)
        area += model->faces[i].area;
    return area;
}

/* The size that gives no more than about these cells, also where they are all at the boundary. */
static double size_for_at_most(const Model *model, double cells) {
    double thin = model->dim == 3 ? sqrt(CELLS_PER_SQUARE * boundary_measure(model) / cells)
                                  : boundary_measure(model) / cells;
    return fmax(thin, sizing_cell_size(model->dim, model->measure, cells));
}

double cad_bulk_size(const Model *model) {
    double diameter = 2 * (model->dim - 1) * model->measure / boundary_measure(model);
    double size =
        fmin(diameter / CELLS_ACROSS, sizing_cell_size(model->dim, model->measure, CELLS_LEAST));
    size = fmax(size, size_for_at_most(model, CELLS_MOST));
    return model->request->coarse ? size * pow(CELLS_LEAST / CELLS_COARSE, 1.0 / model->dim) : size;
}

static void set_circle_edges(Gmsh *gmsh, double edges) {
    gmsh_set(gmsh, "Mesh.MeshSizeFromCurvature", round(fmax(edges, CIRCLE_EDGES_LEAST)));
}

double cad_mesh(Gmsh *gmsh, const Model *model, double scale) {
    const bool resized = model->request->dofs > 0;
    if (scale == SIZING_TRIAL) {
        double cells = sizing_trial_cells(model->request, model->dim);
        scale = resized ? size_for_at_most(model, cells) / model->bulk_size : 1;
    }
    const double size = scale * model->bulk_size;
    const double near_features = fmin(scale, FEATURE_SCALE_MOST);
    const Grading grading = {SIZE_RANGE * near_features * model->bulk_size, size,
                             GROWTH * near_features};
    gmsh_set(gmsh, "Mesh.MeshSizeMin", grading.least);
    gmsh_set(gmsh, "Mesh.MeshSizeMax", grading.most);
    gmsh_set(gmsh, "Mesh.MeshSizeFromPoints", 0);
    gmsh_set(gmsh, "Mesh.LcIntegrationPrecision", 1e-4); /* the default is slow on graded sizes */
    set_circle_edges(gmsh, CIRCLE_EDGES / scale);
    if (!resized && grading_count_small(gmsh, grading) > SMALL_SEGMENTS_MOST)
        set_circle_edges(gmsh, CIRCLE_EDGES_LEAST);
    grading_apply(gmsh, grading);
    GMSH(gmsh, ModelMeshGenerate, model->dim);
    return scale;
}
