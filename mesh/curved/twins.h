/* The edges and faces of a whole mesh that are translates of each other across a periodic cell. */
#pragma once

#include "mesh/curved/walls.h"
#include "mesh/vec3.h"

/* An edge of a cell that is periodic in three directions has three twins. */
enum { TWINS_MAX = 4 };

/* {0} stands for a mesh that is not periodic. */
typedef struct {
    const Mesh *mesh;
    int32_t wall_count;
    Wall *walls; /* those in a periodic pair */
    bool *holds; /* for each vertex that the mesh had then: whether one of them does */
    int32_t vertex_count;
    int shift_count;
    Vec3 *shifts; /* from each group of a pair to the other */
} Twins;

Error *twins_find(Pool *pool, const Mesh *mesh, const Walls *walls, GroupNames pairs, Twins *twins);

/* Lists `simplex` and then its twins, and returns their number. It searches all periodic walls, so
 * it is for the few places where a cell would fold. */
int twins_list(const Twins *twins, const VertexSet *simplex, VertexSet list[TWINS_MAX]);

/* The vertex of `twin` that answers to this corner of `simplex`. */
int32_t twins_vertex(const Mesh *mesh, const VertexSet *simplex, int corner, const VertexSet *twin);
