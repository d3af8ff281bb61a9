/* Moving vertices, cells and corners about, with all that they carry. */
#include "mesh/reorder.h"

#include <string.h>

#include "mesh/curved/true_shape.h"

/* A cell lies in a thin layer if one edge is shorter than this share of each other one. */
static const double THIN_SHARE = 0.25;

static double squared_length(const Mesh *mesh, int32_t from, int32_t to) {
    const double *a = mesh_vertex(mesh, from), *b = mesh_vertex(mesh, to);
    double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return x * x + y * y + z * z;
}

static bool is_much_shorter(const double shorter[3], int t) {
    return shorter[t] < THIN_SHARE * THIN_SHARE * fmin(shorter[(t + 1) % 3], shorter[(t + 2) % 3]);
}

/* The shortest diagonal joins the two opposite edges with the largest sum of squared lengths.
 * Among equals, the pair whose shorter edge is longest gives the best worst child: the cells of a
 * split cube then keep their shape for ever. In a thin layer, the diagonal from the short edge
 * leaves flat slivers, which the least twist of a curved layer turns inside out. */
const int *mesh_best_turn(const Mesh *mesh, int32_t cell, bool curved) {
    static const int EVEN_TURNS[3][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}};
    const double tie_weight = 1e-6;
    const int32_t *vertex = mesh_cell(mesh, cell);
    double merit[3], shorter[3];
    if (mesh->dim == 2)
        return EVEN_TURNS[0];
    for (int t = 0; t < 3; t++) {
        const int *turn = EVEN_TURNS[t];
        const double first = squared_length(mesh, vertex[turn[0]], vertex[turn[1]]);
        const double second = squared_length(mesh, vertex[turn[2]], vertex[turn[3]]);
        shorter[t] = first < second ? first : second;
        merit[t] = first + second + tie_weight * shorter[t];
    }
    int best = 0;
    for (int t = 0; t < 3; t++) {
        merit[t] = curved && is_much_shorter(shorter, t) ? 0 : merit[t];
        best = merit[t] > merit[best] ? t : best;
    }
    return EVEN_TURNS[best];
}

static void permute_corners(int32_t *corners, const int *turn) {
    int32_t old[4];
    memcpy(old, corners, sizeof old);
    for (int k = 0; k < 4; k++)
        corners[k] = old[turn[k]];
}

void mesh_turn_cell(Mesh *mesh, int32_t cell) {
    if (mesh->dim == 2)
        return;
    const bool curved = mesh->shape && mesh->shape->cell_place[cell] != CELL_STRAIGHT;
    const int *turn = mesh_best_turn(mesh, cell, curved);
    permute_corners(&mesh->cells[(size_t)cell * 4], turn);
    permute_corners(&mesh->face_label[(size_t)cell * 4], turn);
    if (curved)
        shape_turn_cell(mesh, cell, turn);
}

Error *mesh_cells_by_first_vertex(Pool *pool, const Mesh *mesh, const int32_t *place,
                                  Buckets *cells) {
    SCRATCH(scratch);
    int32_t *first;
    NEW(scratch, first, mesh->cell_count);
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        int32_t lowest = INT32_MAX;
        for (int k = 0; k <= mesh->dim; k++) {
            int32_t vertex = mesh_cell(mesh, c)[k], here = place ? place[vertex] : vertex;
            lowest = here < lowest ? here : lowest;
        }
        first[c] = lowest;
    }
    return buckets_create(pool, first, mesh->cell_count, mesh->vertex_count, cells);
}

Error *mesh_select(Pool *pool, const Mesh *from, const int32_t *vertices, const int32_t *new_index,
                   const int32_t *cells, Mesh *mesh) {
    const int dim = mesh->dim;
#pragma omp parallel for if (mesh->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        int32_t old = vertices[v];
        for (int k = 0; k < dim; k++)
            mesh->coordinates[(size_t)v * dim + k] = mesh_vertex(from, old)[k];
        if (mesh->vertex_id) {
            mesh->vertex_id[v] = from->vertex_id ? from->vertex_id[old] : old;
            mesh->vertex_shared[v] = from->vertex_id && from->vertex_shared[old];
        }
    }
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        if (c + MESH_LOOK_AHEAD < mesh->cell_count) {
            __builtin_prefetch(&from->cells[(size_t)cells[c + MESH_LOOK_AHEAD] * (dim + 1)]);
            __builtin_prefetch(&from->face_label[(size_t)cells[c + MESH_LOOK_AHEAD] * (dim + 1)]);
        }
        size_t to = (size_t)c * (dim + 1), old = (size_t)cells[c] * (dim + 1);
        for (int k = 0; k <= dim; k++) {
            mesh->cells[to + k] = new_index[from->cells[old + k]];
            mesh->face_label[to + k] = from->face_label[old + k];
        }
        mesh->cell_piece[c] = from->piece_count > 1 ? from->cell_piece[cells[c]] : 0;
        if (mesh->cell_region)
            mesh->cell_region[c] = from->cell_region[cells[c]];
    }
    return shape_select(pool, from, cells, mesh);
}
