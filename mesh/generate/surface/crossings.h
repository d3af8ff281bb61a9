/* Finds where a surface cuts through itself. */
#pragma once

#include "mesh/generate/surface/surface.h"

typedef struct {
    int32_t count;
    int32_t *triangles; /* those that cross another, each once */
    Vec3 place;         /* of one crossing, if there is any */
} Crossings;

Error *surface_find_crossings(Pool *pool, const Surface *surface, Crossings *crossings);

/* The input error for a file that has these. */
Error *crossings_refuse(const Crossings *crossings);

/* Moves the vertices to `points`, but for those that would then be part of a crossing. */
Error *surface_move_without_crossing(Surface *surface, const Vec3 *points);
