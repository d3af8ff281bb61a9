/* Many small saddle-point systems in factorized form, as the patch kernel reads them.
 *
 * A patch has m nodes of d components, and s pressures, its seeds. For the right-hand side (f, g),
 *
 *     p = B^ f + S^-1 g,    u = A^-1 f + U^ p.
 *
 * Its factors are, one after the other:
 *   - the scalar A^-1 with B^ below it, which has a row for each component of each seed. This
 *     (m + s d) x m matrix is cut into panels of PANEL_ROWS rows, the last one shorter, and each
 *     panel is stored by columns, so that it is read in one stream and its sums stay in registers;
 *   - U^, as m numbers for each component of each seed;
 *   - S^-1. */
#pragma once

#include "base/threads.h"

enum { PANEL_ROWS = 16, PATCH_SEEDS_MAX = 3 };

typedef struct {
    int32_t count;
    int components, seeds; /* the seeds of patch i are the pressures from i * seeds on */
    int nodes_max;
    int64_t *node_start, *factor_start; /* of each patch, and the end of the last */
    int32_t *node;
    float *factors; /* with PANEL_ROWS of slack at the end */
    int parts;      /* for threads, balanced by factor_start */
    float *workspace;
} Patches;

static inline int patch_nodes(const Patches *patches, int32_t index) {
    return (int)(patches->node_start[index + 1] - patches->node_start[index]);
}

/* Room for a column of any patch, in whole panels. */
static inline size_t patch_column_size(const Patches *patches) {
    size_t rows = (size_t)patches->nodes_max + (size_t)patches->seeds * patches->components;
    return (rows / PANEL_ROWS + 1) * PANEL_ROWS;
}

/* For each part: f and the product, with a column for each component. */
static inline size_t patch_workspace_size(const Patches *patches) {
    return 2 * patch_column_size(patches) * patches->components;
}
