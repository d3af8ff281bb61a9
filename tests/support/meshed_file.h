/* For tests of geometries that Gmsh meshes. */
#pragma once

#include "mesh/source.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/folder.h"

/* Call first. Each test's child processes would otherwise spend most of their time on this. */
void preload_gmsh(void);

/* Writes a file, and returns `path`. */
PRINTF_LIKE(2) const char *write_text(const char *path, const char *format, ...);

typedef struct {
    Mesh mesh; /* after origin.refinements */
    MeshOrigin origin;
    Warnings warnings;
} Meshed;

Error *mesh_file(Pool *pool, const char *path, MeshRequest request, Meshed *meshed);

/* Of P2/P1, with the edges by Euler's formula. */
double taylor_hood_unknowns(const Mesh *mesh);

/* 1 for a regular tetrahedron and in 2D, 0 for a flat one. */
double worst_cell_quality(const Mesh *mesh);
