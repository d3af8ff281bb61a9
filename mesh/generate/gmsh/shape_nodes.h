/* The true shape of a mesh that Gmsh made, as the high-order nodes of its curved edges and facets.
 * Gmsh would take as long as the meshing to raise the order, and far longer on splines. */
#pragma once

#include "base/text.h"
#include "mesh/generate/gmsh/sdk.h"

/* At nine edges round a circle, this order is off by a few millionths of the radius. */
enum { SHAPE_NODES_ORDER = 4 };

/* In the child, as its last work: sends the nodes, unless all is straight. */
void shape_nodes_send(Gmsh *gmsh, int dim);

/* A hash table of them. */
typedef struct {
    size_t slot_count; /* a power of two; or 0 */
    struct ShapeNode *slots;
} ShapeNodes;

/* In the parent. The table stays in `parcel`. */
ShapeNodes shape_nodes_of(Text parcel);

/* The node at the barycentric coordinates index / SHAPE_NODES_ORDER between these corners of the
 * mesh. False within flat faces and inside the domain. `nodes` is a ShapeNodes. */
bool shape_nodes_find(const void *nodes, const double *const corner[4], const int index[4],
                      double point[3]);
