/* Deals a whole mesh out to the ranks. */
#pragma once

#include "mesh/mesh.h"

/* Collective, on two ranks or more. Only rank 0 needs to have `whole`. */
Error *mesh_scatter(Pool *pool, const Comm *comm, const Mesh *whole, Mesh *share);
