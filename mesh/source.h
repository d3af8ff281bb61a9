/* Where meshes come from. Each function gives a whole, checked mesh on comm_self(). */
#pragma once

#include "base/log.h"
#include "mesh/groups.h"
#include "mesh/naming/naming.h"

/* How to choose, shape and size the cells. {0} takes the mesh as it comes. */
typedef struct {
    const char *region; /* keep only this cell group: a name in any letter case, or a tag */
    bool straight;      /* forget the true shape, even where it is known */

    /* Names 2 k and 2 k + 1 are a periodic pair: a geometry is meshed so that their facets match.
     * A pair that no translation joins, or an unknown name, is left for the caller to refuse. */
    GroupNames periodic;

    /* The mesh is cut open along those facets of these groups that lie inside the domain. Names
     * that are unknown or have no such facets are ignored. */
    GroupNames thin_walls;

    /* For a geometry: mesh it so that unknowns(dim, vertices, edges, cells) is near `dofs`.
     * With 0, a .geo keeps its own sizes and any other gets a size that solves in seconds. */
    double dofs;
    double (*unknowns)(const void *context, int dim, double vertices, double edges, double cells);
    bool coarse; /* with `dofs` 0: a first mesh for adaptive refinement, that only fits the shape */

    /* If not 0, the caller will do MeshOrigin.refinements, on this many ranks. A large `dofs` is
     * then met by a coarse mesh and those refinements. */
    int refining_ranks;

    /* If set, called before any long meshing with the counts that are expected after those
     * refinements; may refuse with an error. */
    Error *(*admit)(const void *context, int dim, double vertices, double edges, double cells);
    const void *context;
} MeshRequest;

/* Where a mesh came from. */
typedef struct {
    const char *format; /* "MSH 4.1 binary" */
    bool ready_made;    /* the file held the cells, so that `dofs` had no say */
    int refinements;    /* the uniform ones that are still needed to reach `dofs` */
    int region_count;   /* all that the file has, also those that were left out */
    Region *regions;
    Naming naming; /* the names that we made up, if any */
} MeshOrigin;

/* Reads a mesh, or meshes a geometry, by the ending of `path`. */
Error *mesh_load(Pool *pool, const char *path, const MeshRequest *request, const Log *log,
                 Mesh *mesh, MeshOrigin *origin);

/* By the name alone: whether such a file is a mesh as a rule, and whether it can be a geometry. A
 * .vtu, for one, is both, as it may hold only a surface. */
bool mesh_is_ready_made(const char *path);
bool mesh_may_be_geometry(const char *path);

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

/* Needs request->dofs or request->coarse. */
Error *mesh_built_in(Pool *pool, Shape shape, const MeshRequest *request, const Log *log,
                     Mesh *mesh, MeshOrigin *origin);
