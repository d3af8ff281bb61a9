/* Writes a mesh as MSH, also in the forms that Gmsh cannot write on this machine. */
#pragma once

#include "base/text.h"
#include "mesh/mesh.h"

typedef struct {
    const char *version;
    int size_bytes; /* 0 for ASCII */
    bool big_endian;
    int64_t first_tag, tag_step; /* of the nodes */
} MshStyle;

/* Each boundary facet of `mesh` must be in one group, whose index is its label. */
Text msh_write(Pool *pool, const Mesh *mesh, MshStyle style);
