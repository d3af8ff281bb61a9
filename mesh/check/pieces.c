/* Floods each piece through its faces, and checks that no two share a vertex. */
#include "mesh/check/pieces.h"

#include <string.h>

#include "mesh/check/place.h"

/* Gives `seed`, and every cell that faces connect it to, a new piece. */
static void flood(Mesh *mesh, const int32_t *neighbour, int32_t seed, int32_t *queue) {
    int corners = mesh->dim + 1;
    int32_t *cell_piece = mesh->cell_piece;
    int32_t piece = mesh->piece_count++, end = 0;
    cell_piece[seed] = piece;
    queue[end++] = seed;
    for (int32_t next = 0; next < end; next++) {
        int32_t cell = queue[next];
        if (end - next > MESH_LOOK_AHEAD)
            __builtin_prefetch(&neighbour[(size_t)queue[next + MESH_LOOK_AHEAD] * corners]);
        for (int k = 0; k < corners; k++) { /* without branches, which would be mispredicted */
            int32_t other = neighbour[(size_t)cell * corners + k];
            other = other < 0 ? cell : other;
            queue[end] = other;
            end += cell_piece[other] < 0;
            cell_piece[other] = piece;
        }
    }
}

static Error *check_pieces_apart(const MeshArrays *arrays, const Mesh *mesh) {
    SCRATCH(scratch);
    int32_t *vertex_piece;
    NEW(scratch, vertex_piece, mesh->vertex_count);
    memset(vertex_piece, -1, mesh->vertex_count * sizeof *vertex_piece);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k <= mesh->dim; k++) {
            int32_t vertex = mesh_cell(mesh, cell)[k];
            if (vertex_piece[vertex] < 0)
                vertex_piece[vertex] = mesh->cell_piece[cell];
            if (vertex_piece[vertex] == mesh->cell_piece[cell])
                continue;
            double point[3];
            mesh_point_to_user(mesh, mesh_vertex(mesh, vertex), point);
            return place_blame(
                arrays, cell,
                error_input("the mesh is non-manifold: two of its pieces touch at %s but share no "
                            "%s. Join them (in Gmsh, with BooleanFragments) or move them apart",
                            place_text(point).text, mesh->dim == 2 ? "edge" : "face"));
        }
    return NULL;
}

Error *pieces_number(const MeshArrays *arrays, const int32_t *neighbour, Mesh *mesh) {
    SCRATCH(scratch);
    int32_t *queue;
    NEW(scratch, queue, mesh->cell_count + 1);
    mesh->piece_count = 0;
    memset(mesh->cell_piece, -1, mesh->cell_count * sizeof *mesh->cell_piece);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        if (mesh->cell_piece[cell] < 0)
            flood(mesh, neighbour, cell, queue);
    return mesh->piece_count > 1 ? check_pieces_apart(arrays, mesh) : NULL;
}
