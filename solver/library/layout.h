/* Finds out which of the caller's velocities are the components of one node. The answer decides how
 * fast the solver is, and never what it converges to. */
#pragma once

#include "sparse/matrix.h"

/* Component c of this rank's node n is its row n * node_stride + c * component_stride. */
typedef struct {
    int width; /* the components of a node; 1 where each unknown has to stand for itself */
    int32_t nodes, node_stride, component_stride;
} Layout;

static inline int32_t layout_row(Layout layout, int32_t node, int component) {
    return node * layout.node_stride + component * layout.component_stride;
}

static inline int32_t layout_node(Layout layout, int32_t row) {
    return layout.node_stride == 1 ? row % layout.nodes : row / layout.width;
}

static inline Layout layout_interleaved(int32_t rows, int width) {
    return (Layout){width, rows / width, width, 1};
}

/* Collective: interleaved, or in blocks on each rank, or else of width 1. */
Layout layout_find(const Matrix *a, const Matrix *b, int components);
