/* The limits on a surface, whichever format it comes in. */
#pragma once

#include "base/error.h"

/* Mending a surface adds triangles, and numbers their sides in 32 bits. */
enum { SOUP_TRIANGLES_MAX = INT32_MAX / 16, SOUP_SOLIDS_MAX = 1000 };

static inline Error *soup_check_size(int64_t triangles, int solids) {
    if (triangles > SOUP_TRIANGLES_MAX)
        return error_input("the surface has more than %d triangles: simplify it",
                           SOUP_TRIANGLES_MAX);
    if (solids > SOUP_SOLIDS_MAX)
        return error_input("the surface has more than %d named solids: merge them",
                           SOUP_SOLIDS_MAX);
    return NULL;
}
