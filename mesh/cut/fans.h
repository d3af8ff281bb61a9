/* The cells around a vertex of a thin wall fall into fans: those that reach each other through
 * interior faces. A vertex within a wall has two fans, one on the rim has one, and one where walls
 * meet has more. Here a thin wall is any face that has both a label and a neighbour. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    const Mesh *mesh;
    int32_t *neighbour; /* as from faces_match */
    int32_t *fan; /* for each corner, cell * (dim + 1) + k: the lowest corner of its fan, or -1
                     if its vertex is on no thin wall */
} Fans;

Error *fans_create(Pool *pool, const Mesh *mesh, Fans *fans);

/* Whether two cells at a vertex of a thin wall are in the same fan of it. */
bool fans_same(const Fans *fans, int32_t cell, int32_t other, int32_t vertex);

/* Gives each fan but the first of a vertex a copy of it. `mesh` is that of `fans`, in `pool`. */
Error *fans_separate(Pool *pool, const Fans *fans, Mesh *mesh);
