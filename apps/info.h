/* --info: a mesh and its groups, described without solving. */
#pragma once

#include "apps/console.h"
#include "apps/pipeline.h"
#include "mesh/generate/counts.h"
#include "problems/extent.h"

typedef struct {
    const Case *the_case;
    Mesh mesh; /* whole, and before any refinement */
    MeshOrigin origin;
    MeshCounts counts;               /* after the refinements that reach --dofs, before --refine */
    int64_t cell_parts, facet_parts; /* that those make of each cell and facet of `mesh` */
    double unknowns;                 /* that a solve would have, after the refinements */
    Extent *extents;                 /* of each group */
    const Assignment *assignments;   /* likewise; NULL if the conditions do not fit the mesh */
} MeshInfo;

/* For one rank to call. */
Error *info_gather(Pool *pool, const Pipeline *pipeline, MeshInfo *info);

void info_print(FILE *out, const MeshInfo *info);
