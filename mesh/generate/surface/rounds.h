/* Isotropic remeshing, after Botsch and Kobbelt, "A remeshing approach to multiresolution
 * modeling" (2004): rounds that split long edges, collapse short ones, flip, and relax along the
 * surface. */
#pragma once

#include "mesh/generate/surface/surface.h"

typedef struct {
    Pool *pool; /* of `s` */
    const Surface *original;
    Surface *s;       /* at first a copy of the original, each triangle its own home */
    double size;      /* of the longest edges */
    double *limits;   /* on the size, for each triangle of the original; or NULL */
    bool careful;     /* looks ahead for folds, which only intricate surfaces run into */
    bool curved;      /* no edge may bend further than a quadratic one can follow */
    bool keeps_seams; /* splits no seam, and leaves on the seams only the pinned vertices */
} Remeshing;

Error *remeshing_run(const Remeshing *job);
