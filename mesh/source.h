/* Where meshes come from. Each function gives a whole, checked mesh on comm_self(). */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* How to choose and size the cells. {0} takes the mesh as it comes. */
typedef struct {
    const char *region; /* keep only this cell group: a name in any letter case, or a tag */

    /* For a geometry: mesh it so that unknowns(dim, vertices, edges, cells) is near `dofs`.
     * With 0, a .geo keeps its own sizes and an .stl gets a size that solves in seconds. */
    double dofs;
    double (*unknowns)(const void *context, int dim, double vertices, double edges, double cells);

    /* If set, called with the expected counts before any long meshing; may refuse with an error. */
    Error *(*admit)(const void *context, int dim, double vertices, double edges, double cells);
    const void *context;
} MeshRequest;

/* What the file held, for --info. */
typedef struct {
    const char *format; /* "MSH 4.1 binary" */
    int region_count;
    Region *regions;
} MeshOrigin;

/* Reads a .msh, or meshes a .geo or an .stl, by the ending of `path`. */
Error *mesh_load(Pool *pool, const char *path, const MeshRequest *request, const Log *log,
                 Mesh *mesh, MeshOrigin *origin);

/* The domains of the built-in problems. Their groups are inlet, outlet and wall, and also: lid
 * (cavity, which has only lid and wall), cylinder, airfoil; the artery has outlet1 and outlet2. */
typedef enum {
    SHAPE_STEP,
    SHAPE_CAVITY,
    SHAPE_CYLINDER,
    SHAPE_CHANNEL,
    SHAPE_ARTERY,
    SHAPE_AIRFOIL
} Shape;

/* Needs request->dofs. */
Error *mesh_shape(Pool *pool, Shape shape, const MeshRequest *request, const Log *log, Mesh *mesh);

/* Adds the boundary facets whose centre (in the user's x, y, z) `selects` to the group `name`,
 * making it if it is new. They leave "untagged" and stay in their other groups. `mesh` is whole
 * and lives in `pool`. Selecting nothing is an error. */
typedef bool FacetTest(void *context, const double centre[3]);
Error *mesh_add_group(Pool *pool, Mesh *mesh, const char *name, FacetTest *selects, void *context);

/* The group with this name in any letter case, or else with this tag; -1 if there is none. */
int mesh_find_group(const Mesh *mesh, const char *name_or_tag);
