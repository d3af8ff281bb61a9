/* Curving by projection. */
#include "mesh/curved/project.h"

Error *mesh_curve_onto(Pool *pool, Mesh *mesh, Projection *project, void *context, const Log *log) {
    (void)pool, (void)project, (void)context, (void)log;
    mesh_straighten(mesh);
    return NULL;
}
