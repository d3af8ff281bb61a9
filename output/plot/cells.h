/* Draws what a scene shows of a mesh's cells: all of each, its boundary faces, or a section. */
#pragma once

#include "output/plot/patch.h"

/* What all threads need for that. */
typedef struct {
    int halvings;  /* of the edges of a curved cell: the same for all, or cracks would open */
    Vec3 *normals; /* of a straight 3D mesh: at each vertex of a smooth part of the boundary, and
                      zero on a crease */
} Drafting;

/* Collective, with the same outcome on every rank. */
Error *cells_prepare(Pool *pool, const Scene *scene, const Raster *raster, Drafting *drafting);

void cells_draw(const Brush *brush, const Drafting *drafting);
