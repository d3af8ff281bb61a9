/* The mesh that grows during bisection, and its one operation: to split an edge in every cell
 * around it, which cannot leave a hanging vertex. It knows only straight cells. */
#pragma once

#include "mesh/mesh.h"

enum { DRAFT_NONE = -1 };

typedef struct {
    double x[3];
    double weight[4];  /* it is this combination of */
    int32_t source[4]; /* these vertices of the coarse mesh; unused places hold DRAFT_NONE */
    int32_t first;     /* the head of the list of its cells */
    float pace;
} DraftVertex;

typedef struct {
    int32_t vertex[4], label[4];
    int32_t next[4]; /* in the list of each vertex */
    int32_t parent;
    float demand;
} DraftCell;

typedef struct {
    Pool *pool;
    int dim;
    int32_t vertex_count, cell_count;
    DraftVertex *vertices;
    DraftCell *cells;

    /* twins[v * shifts + s] is where the translation s takes vertex v, or DRAFT_NONE. A periodic
     * pair gives the translations 2 k and, back again, 2 k + 1. */
    int shifts;
    int32_t *twins;
} Draft;

typedef struct {
    int32_t a, b;
} DraftEdge;

/* A copy of `mesh`, in which no vertex has a twin yet. It grows in `pool`. `demand` and `pace` are
 * those of a Bisection. */
Error *draft_create(Pool *pool, const Mesh *mesh, const double *demand, const double *pace,
                    int shifts, Draft *draft);

static inline int32_t *draft_twin(const Draft *draft, int32_t vertex, int shift) {
    return &draft->twins[(size_t)vertex * draft->shifts + shift];
}

/* The corner of the cell that is this vertex, or DRAFT_NONE. */
static inline int draft_corner(const DraftCell *cell, int32_t vertex) {
    for (int k = 0; k < 4; k++)
        if (cell->vertex[k] == vertex)
            return k;
    return DRAFT_NONE;
}

/* Walks the cells around an edge, starting and ending with DRAFT_NONE. */
int32_t draft_next_around(const Draft *draft, DraftEdge edge, int32_t cell);

/* Each cell around the edge keeps the half at edge.a, and the other halves and the middle are
 * appended. */
Error *draft_split(Draft *draft, DraftEdge edge);
