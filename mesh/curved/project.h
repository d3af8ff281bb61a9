/* Curves a straight mesh whose source knows the true boundary: a surface file, or a formula. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* An edge or a triangle of the boundary. */
typedef struct {
    int corners;       /* 2 or 3 */
    int32_t vertex[3]; /* of the mesh */

    /* The boundary faces that hold it, as cell * (dim + 1) + k, which also indexes face_label. An
     * edge in 3D lies between two, and on a crease if they are on different surfaces. Anything else
     * has twice the same. */
    int32_t face[2];
} BoundaryPart;

/* Moves `point`, in the user's x, y, z, from within `part` onto the true boundary: onto the crease,
 * if the part lies along one. Leaving it where it is keeps the part as straight as its edges allow.
 * It is called on one thread, for edges first. */
typedef void Projection(void *context, const Mesh *mesh, const BoundaryPart *part, double point[3]);

/* Samples `project` a few times on each part of the boundary, and never needs it again. `mesh` is
 * whole, lives in `pool`, and has its boundary vertices on the true boundary. It loses any shape
 * that it had. `periodic` is as in MeshArrays. Where a cell would fold it may add inner vertices
 * and cells; failing that it bends less, and warns if that costs accuracy. */
Error *mesh_curve_onto(Pool *pool, Mesh *mesh, Projection *project, void *context,
                       GroupNames periodic, const Log *log);
