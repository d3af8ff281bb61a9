/* Fills a closed surface with tetrahedra. */
#pragma once

#include "mesh/generate/gmsh/process.h"
#include "mesh/generate/surface/surface.h"
#include "mesh/mesh.h"

/* HXT is several times faster, but gives up sooner. The values are Gmsh's. */
typedef enum { FILL_DELAUNAY = 1, FILL_HXT = 10 } FillAlgorithm;

typedef struct {
    GmshSession *session; /* with an empty model */
    const Surface *surface;
    double size; /* about that of its triangles */
    FillAlgorithm algorithm;
} Filling;

/* As a rule Gmsh keeps the triangles, but the caller must check. The mesh is straight, and its
 * groups mean nothing. */
Error *gmsh_fill(Pool *pool, const Filling *filling, const Log *log, Mesh *mesh);
