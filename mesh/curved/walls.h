/* The faces of a whole mesh whose shape is given: its boundary, and interfaces within it. */
#pragma once

#include "base/buckets.h"
#include "mesh/vertex_set.h"

typedef struct {
    VertexSet vertices;
    int32_t label; /* FACE_INTERIOR for an interface */
    int32_t face;  /* cell * (dim + 1) + k, until a cell is halved */
} Wall;

typedef struct {
    int32_t count, vertex_count; /* vertices that are added later lie on no wall */
    Wall *list;
    Buckets around; /* the walls at each vertex */
} Walls;

/* `interface` marks one side of each interior face that counts as a wall. It may be NULL. */
Error *walls_create(Pool *pool, const Mesh *mesh, const bool *interface, Walls *walls);

/* Returns how many walls hold `simplex`, and gives the first two; twice the same if there is one.
 */
int walls_holding(const Walls *walls, const VertexSet *simplex, const Wall *holder[2]);

static inline bool walls_have_vertex(const Walls *walls, int32_t vertex) {
    const int32_t *start = walls->around.start;
    return vertex < walls->vertex_count && start[vertex] < start[vertex + 1];
}
