/* The shape of refined cells. */
#include "mesh/curved/inherit.h"

Error *mesh_inherit_shape(Pool *pool, const Mesh *coarse, const Lineage *lineage, const Log *log,
                          Mesh *fine) {
    (void)pool, (void)coarse, (void)lineage, (void)log;
    mesh_straighten(fine);
    return NULL;
}
