/* A mesh of triangles or tetrahedra, or one rank's share of it. Ranks share vertices, not cells. */
#pragma once

#include "base/comm.h"

/* A named part of the boundary. */
typedef struct {
    const char *name;        /* UTF-8; the tag as text if it has no name; or "untagged" */
    int tag;                 /* the physical tag, or GROUP_NO_TAG */
    int64_t facets;          /* on the boundary of the whole mesh, a thin wall's twice; may be 0 */
    int64_t interior_facets; /* tagged inside the domain and not cut open; they carry no label */
    bool periodic;           /* its facets match those of another, and must go on matching */
} Group;

/* Boundary groups, each by its name in any letter case or by its tag. */
typedef struct {
    int count;
    const char **names;
} GroupNames;

enum { GROUP_NO_TAG = -1, FACE_INTERIOR = -1 };

/* The group of boundary facets that are in no other. It exists only if there are some. */
#define GROUP_UNTAGGED "untagged"

/* A facet can be in several groups, so it carries a label that stands for a set of them.
 * The same on every rank. */
typedef struct {
    int group_count, label_count;
    Group *groups;
    int32_t *label_start; /* label l is in label_groups[label_start[l] .. label_start[l + 1]] */
    int32_t *label_groups;
} Boundary;

/* Where a mesh lies in the user's x, y, z: a 2D mesh may be in any coordinate plane. */
typedef struct {
    int axis[3];   /* the user's axis for each of ours; {0, 1, 2} in 3D, axis[0] < axis[1] in 2D */
    double offset; /* 2D: the coordinate along axis[2] */
} Frame;

/* A named group of cells. */
typedef struct {
    const char *name; /* the tag as text if it has no name */
    int tag;
    int64_t cells;
} Region;

/* What makes a cell quadratic: how far the middle of each edge (CELL_EDGES in cell.h) lies from
 * the middle of its chord, on the mesh's axes. Cells agree on an edge that they share, on any rank,
 * and no cell is folded. */
typedef struct {
    double offset[6][3];
} Bend;

enum { CELL_STRAIGHT = -1, REGION_NONE = -1 };

/* Loops over fewer vertices or cells than this are not worth waking the threads for. */
enum { MESH_THREADED_ITEMS = 4096 };

/* Meshers list their cells in no useful order, so loops over them prefetch this far ahead. */
enum { MESH_LOOK_AHEAD = 24 };

typedef struct {
    const Comm *comm;
    int dim;
    int32_t vertex_count, cell_count; /* on this rank; every vertex is in a cell */
    double *coordinates;              /* dim for each vertex, in the user's units */
    int32_t *cells;                   /* dim + 1 vertices for each cell, positively oriented */
    int32_t *face_label; /* dim + 1 for each cell: face k is opposite vertex k; or FACE_INTERIOR */
    int32_t *cell_piece; /* which connected piece of the whole mesh; pieces share no vertex */
    int32_t piece_count;
    int64_t *vertex_id;  /* the same on every rank that has the vertex; NULL on one rank */
    bool *vertex_shared; /* false only if no other rank has the vertex; NULL on one rank */
    Boundary boundary;
    Frame frame;
    int32_t *cell_region; /* for each cell, an index into `regions` or REGION_NONE; NULL if
                             there are no regions */
    int region_count;     /* these are the same on every rank */
    Region *regions;
    int32_t *cell_bend; /* for each cell, an index into `bends` or CELL_STRAIGHT; NULL on every rank
                           if the whole mesh is straight */
    Bend *bends;
    struct TrueShape *shape; /* what refinement follows; NULL if cell_bend is */
} Mesh;

/* Forgets the true shape: the cells are then straight, and so are their refinements. */
static inline void mesh_straighten(Mesh *mesh) {
    mesh->cell_bend = NULL;
    mesh->bends = NULL;
    mesh->shape = NULL;
}

/* NULL for a straight cell. */
static inline const Bend *mesh_cell_bend(const Mesh *mesh, int32_t cell) {
    const bool bent = mesh->cell_bend && mesh->cell_bend[cell] != CELL_STRAIGHT;
    return bent ? &mesh->bends[mesh->cell_bend[cell]] : NULL;
}

static inline const int32_t *mesh_cell(const Mesh *mesh, int32_t cell) {
    return &mesh->cells[(size_t)cell * (mesh->dim + 1)];
}

static inline const double *mesh_vertex(const Mesh *mesh, int32_t vertex) {
    return &mesh->coordinates[(size_t)vertex * mesh->dim];
}

static inline int32_t mesh_face_label(const Mesh *mesh, int32_t cell, int face) {
    return mesh->face_label[(size_t)cell * (mesh->dim + 1) + face];
}

/* From `dim` components on the mesh's axes to the user's three. */
static inline void mesh_vector_to_user(const Mesh *mesh, const double *vector, double user[3]) {
    for (int k = 0; k < 3; k++)
        user[mesh->frame.axis[k]] = k < mesh->dim ? vector[k] : 0;
}

static inline void mesh_point_to_user(const Mesh *mesh, const double *point, double user[3]) {
    for (int k = 0; k < 3; k++)
        user[mesh->frame.axis[k]] = k < mesh->dim ? point[k] : mesh->frame.offset;
}
