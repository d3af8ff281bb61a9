/* Decides how much of a large size is left to uniform refinement, which is many times faster than
 * Gmsh and runs on every rank. */
#include "mesh/generate/goal.h"

#include "mesh/cell.h"
#include "mesh/check/build.h"
#include "mesh/curved/true_shape.h"
#include "mesh/points.h"

/* On several ranks, rank 0 meshes no more than this by itself. */
static const double WHOLE_UNKNOWNS_MAX = 1e6;

/* By dimension. A coarse mesh then has at least 1e4 unknowns, which is enough for a simple shape.
 */
static const double COARSE_UNKNOWNS_MAX[] = {[2] = 4e4, [3] = 8e4};

/* How far the middle of an edge may lie from its chord, for a chord of length 1: the edge then
 * turns by 63 degrees, and its polynomial still is the shape to five digits. */
static const double BEND_MAX = 0.14;

/* Refinement never regains what unfolding took from the shape. This mean error, in radii, changes a
 * pipe's flux by 0.01%. */
static const double LOSS_MAX = 2.5e-5;

/* Refinement keeps the shape of a flat cell, where a finer mesh would have resolved the narrow
 * place. Gmsh leaves far fewer cells than this so flat in a domain that it resolves. */
static const double POOR_QUALITY = 0.2, POOR_SHARE_MAX = 0.02;

static int refinements_down_to(double limit, const MeshRequest *request, int dim) {
    int count = 0;
    while (ldexp(request->dofs, -dim * count) > limit)
        count++;
    return count;
}

Goal goal_finest(const MeshRequest *request, int dim) {
    bool is_shared = request->refining_ranks > 1;
    return (Goal){request, is_shared ? refinements_down_to(WHOLE_UNKNOWNS_MAX, request, dim) : 0};
}

Goal goal_coarsest(const MeshRequest *request, int dim) {
    if (request->straight || request->refining_ranks == 0)
        return goal_finest(request, dim);
    return (Goal){request, refinements_down_to(COARSE_UNKNOWNS_MAX[dim], request, dim)};
}

double goal_unknowns(Goal goal, MeshCounts n) {
    const MeshRequest *request = goal.request;
    n = counts_refined(n, goal.refinements);
    if (request->unknowns)
        return request->unknowns(request->context, n.dim, n.vertices, n.edges, n.cells);
    return n.dim * (n.vertices + n.edges) + n.vertices;
}

Error *goal_admit(Goal goal, MeshCounts n) {
    const MeshRequest *request = goal.request;
    MeshCounts fine = counts_refined(n, goal.refinements);
    if (request->admit)
        TRY(request->admit(request->context, fine.dim, fine.vertices, fine.edges, fine.cells));
    if (!(n.cells <= MESH_CELLS_MAX))
        return error_input("a mesh of %.3g cells is more than one process can index (%d): ask for "
                           "fewer unknowns, and reach the size with --refine on several ranks",
                           n.cells, MESH_CELLS_MAX);
    return NULL;
}

static double edge_length(const Vec3 corner[4], int edge) {
    return vec3_distance(corner[CELL_EDGES[edge][0]], corner[CELL_EDGES[edge][1]]);
}

/* A cell's measure over that of a regular one with the same mean square edge. */
static double quality(int dim, const Vec3 corner[4]) {
    double square = 0;
    for (int edge = 0; edge < edges_per_cell(dim); edge++)
        square += pow(edge_length(corner, edge), 2) / edges_per_cell(dim);
    Vec3 base = triangle_normal(corner[0], corner[1], corner[2]);
    if (dim == 2)
        return base.z / (sqrt(3) / 4 * square);
    double volume = vec3_dot(base, vec3_minus(corner[3], corner[0])) / 3;
    return volume / (sqrt(2) / 12 * square * sqrt(square));
}

static bool is_bent_too_far(int dim, const Vec3 corner[4], const Bend *bend) {
    for (int edge = 0; bend && edge < edges_per_cell(dim); edge++)
        if (vec3_length(vec3_at(bend->offset[edge], 0)) > BEND_MAX * edge_length(corner, edge))
            return true;
    return false;
}

bool goal_is_resolved(const Mesh *coarse) {
    if (coarse->shape && coarse->shape->loss > LOSS_MAX)
        return false;
    int32_t poor = 0;
    for (int32_t cell = 0; cell < coarse->cell_count; cell++) {
        Vec3 corner[4];
        mesh_corners(coarse, cell, corner);
        if (is_bent_too_far(coarse->dim, corner, mesh_cell_bend(coarse, cell)))
            return false;
        poor += quality(coarse->dim, corner) < POOR_QUALITY;
    }
    return poor <= POOR_SHARE_MAX * coarse->cell_count;
}
