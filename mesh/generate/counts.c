/* Predicts the counts of finer and coarser meshes. */
#include "mesh/generate/counts.h"

#include <math.h>

/* What a boundary facet adds to the vertices and the cells, by dimension. The values for 3D are
 * fitted to meshes of tubes. */
static const double VERTICES_A_FACET[] = {[2] = 0.5, [3] = 0.41};
static const double CELLS_A_FACET[] = {[2] = 0, [3] = 0.72};

/* Even in a mesh that is all boundary, this much of a count is left to grow with the volume. */
static const double BOUNDARY_SHARE_MAX = 0.9;

MeshCounts counts_refined(MeshCounts n, int refinements) {
    for (int i = 0; i < refinements; i++) {
        double triangles = n.dim == 2 ? n.cells : 1 - n.vertices + n.edges + n.cells;
        n.vertices += n.edges;
        n.edges = 2 * n.edges + 3 * triangles + (n.dim == 2 ? 0 : n.cells);
        n.cells = ldexp(n.cells, n.dim);
    }
    return n;
}

static MeshCounts with_edges(int dim, double vertices, double cells, double facets) {
    double edges = dim == 2 ? (3 * cells + facets) / 2 : vertices + cells + facets / 2;
    return (MeshCounts){dim, vertices, edges, cells};
}

MeshSample counts_sample(const Mesh *whole) {
    double facets = 0;
    for (int32_t face = 0; face < whole->cell_count * (whole->dim + 1); face++)
        facets += whole->face_label[face] != FACE_INTERIOR;
    return (MeshSample){with_edges(whole->dim, whole->vertex_count, whole->cell_count, facets),
                        facets};
}

/* A count is a part that goes with the volume and a part that goes with the boundary facets. */
static double scaled_count(double count, double per_facet, MeshSample sample, double finer) {
    double on_boundary = fmin(per_facet * sample.facets, BOUNDARY_SHARE_MAX * count);
    return (count - on_boundary + on_boundary / finer) * pow(finer, sample.counts.dim);
}

MeshCounts counts_extrapolated(MeshSample sample, double finer) {
    MeshCounts n = sample.counts;
    return with_edges(n.dim, scaled_count(n.vertices, VERTICES_A_FACET[n.dim], sample, finer),
                      scaled_count(n.cells, CELLS_A_FACET[n.dim], sample, finer),
                      sample.facets * pow(finer, n.dim - 1));
}

MeshCounts counts_per_cell(int dim) {
    return dim == 2 ? with_edges(2, 0.53, 1, 0.06) : with_edges(3, 0.27, 1, 0.35);
}
