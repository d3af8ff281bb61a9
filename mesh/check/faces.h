/* Which cells share a face. Face k of cell c is opposite its vertex k and has the index
 * c * (dim + 1) + k. Faces are bucketed by their lowest vertex, so matching takes linear time. */
#pragma once

#include "base/buckets.h"
#include "mesh/mesh.h"

enum { NO_FACE = -1 };

/* Item 2c stands for the faces of cell c that have its lowest vertex, and item 2c + 1 for the one
 * that has not. Reads only the mesh's counts and its cells, as do the others. */
Error *faces_collect(Pool *pool, const Mesh *mesh, Buckets *buckets);

/* A face that cannot be matched. */
typedef struct {
    int32_t face; /* or NO_FACE */
    bool overlap; /* it has two cells on one side; else it has more than two */
} FaceClash;

/* Gives each face the cell across it, or -1 on the boundary. That is incomplete after a clash. */
Error *faces_match(const Mesh *mesh, const Buckets *buckets, int32_t *neighbour, FaceClash *clash);

/* The same in a new array, for a mesh that is known to have no clash. */
Error *faces_neighbours(Pool *pool, const Mesh *mesh, const Buckets *buckets, int32_t **neighbour);

/* The other side of a face that has a neighbour. */
int32_t faces_across(const Mesh *mesh, const int32_t *neighbour, int32_t face);

/* The lowest face with these `dim` vertices, or NO_FACE. A vertex may be -1, for none. */
int32_t faces_find(const Mesh *mesh, const Buckets *buckets, const int32_t *vertices);
