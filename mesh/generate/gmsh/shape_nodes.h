/* The true shape of a mesh that Gmsh made, as the high-order nodes of its curved edges and facets.
 * Raising the order of the cells too would take Gmsh as long as the meshing. */
#pragma once

#include "base/text.h"
#include "mesh/generate/gmsh/sdk.h"

/* At nine edges round a circle, this order is off by 2e-6 of the radius. */
enum { SHAPE_NODES_ORDER = 4 };

/* In the child, once the mesh is sent: sends the nodes, and leaves the model's mesh in ruins. */
void shape_nodes_send(Gmsh *gmsh, int dim);

/* In the parent: a hash table of them. */
typedef struct {
    size_t count, mask;
    struct ShapeNode *slots;
} ShapeNodes;

Error *shape_nodes_read(Pool *pool, Text parcel, ShapeNodes *nodes);

/* The node at the barycentric coordinates index / SHAPE_NODES_ORDER between these corners of the
 * mesh. False where the geometry is straight or flat. `nodes` is a ShapeNodes. */
bool shape_nodes_find(const void *nodes, const double *const corner[4], const int index[4],
                      double point[3]);
