/* Meshes of the inside of surfaces: remeshed, filled with tetrahedra, curved, and named. These set
 * origin->naming and origin->refinements, and leave origin->format alone. */
#pragma once

#include "mesh/generate/surface/soup.h"
#include "mesh/source.h"

/* Of a file's triangles. Warns if the mesh's volume or a group's area is not the file's. */
Error *surface_mesh_soup(Pool *pool, const Soup *soup, const MeshRequest *request, const Log *log,
                         Mesh *mesh, MeshOrigin *origin);

/* Of the built-in artery, whose names are no guess. */
Error *surface_mesh_artery(Pool *pool, const MeshRequest *request, const Log *log, Mesh *mesh,
                           MeshOrigin *origin);
