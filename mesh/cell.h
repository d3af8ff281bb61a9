/* How the edges and the quadratic nodes of one cell are numbered. */
#pragma once

enum { CELL_NODES_MAX = 10 };

/* The ends of a cell's edges, in VTK's order. A triangle has the first three. */
static const int CELL_EDGES[6][2] = {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}};

/* The edge that joins two corners. */
static const int EDGE_BETWEEN[4][4] = {{-1, 0, 2, 3}, {0, -1, 1, 4}, {2, 1, -1, 5}, {3, 4, 5, -1}};

/* A bit for each end of the edge. */
static inline unsigned edge_part(int edge) {
    return 1U << CELL_EDGES[edge][0] | 1U << CELL_EDGES[edge][1];
}

static inline int edges_per_cell(int dim) {
    return dim * (dim + 1) / 2;
}

/* Its vertices, and then the middles of its edges. */
static inline int nodes_per_cell(int dim) {
    return dim == 2 ? 6 : 10;
}
