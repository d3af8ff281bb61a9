/* Loose triangles, as a surface file gives them. */
#pragma once

#include <stdint.h>

#include "mesh/vec3.h"

/* The triangles may face either way. A solid is a named part: an STL file's `solid`, or a value of
 * a cell array. */
typedef struct {
    int32_t count;
    Vec3 *corners; /* three for each */
    int *solid;    /* of each, an index into `solid_names`; NULL if there are no names */
    int solid_count;
    const char **solid_names;
} Soup;
