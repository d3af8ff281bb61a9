/* From a mesh as it was read to the mesh that is computed on. */
#pragma once

#include "mesh/mesh.h"

/* Collective. Partitions `whole`, which only rank 0 needs to have, between the ranks and their
 * threads, and numbers vertices and cells for locality, so that cutting a rank's indices into
 * equal ranges gives its threads compact subdomains. `share` shares no memory with `whole`, and
 * may have no cells. */
Error *mesh_distribute(Pool *pool, const Comm *comm, const Mesh *whole, Mesh *share);
