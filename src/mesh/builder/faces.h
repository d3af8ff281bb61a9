/* Which cells share a face. Face k of cell c is opposite its vertex k and has the index
 * c * (dim + 1) + k. Faces are bucketed by their lowest vertex, so matching takes linear time. */
#pragma once

#include "mesh/mesh.h"

enum { NO_FACE = -1 };

typedef struct {
    int32_t second, third; /* its other vertices, ascending; `third` is 0 in 2D */
    uint32_t face : 31;
    uint32_t side : 1; /* on which side of the face its cell lies */
} FaceEntry;

typedef struct {
    int dim;
    int64_t *start; /* the faces whose lowest vertex is v: entries[start[v] .. start[v + 1]] */
    FaceEntry *entries;
} FaceTable;

/* Reads only the mesh's counts and its cells. */
Error *faces_collect(Pool *pool, const Mesh *mesh, FaceTable *table);

/* A face that cannot be matched. */
typedef struct {
    int32_t face; /* or NO_FACE */
    bool overlap; /* it has two cells on one side; else it has more than two */
} FaceClash;

/* Gives each face the cell across it, or -1 on the boundary. That is incomplete after a clash. */
Error *faces_match(const Mesh *mesh, const FaceTable *table, int32_t *neighbour, FaceClash *clash);

/* The lowest face with these `dim` vertices, or NO_FACE. A vertex may be -1, for none. */
int32_t faces_find(const FaceTable *table, const int32_t *vertices);
