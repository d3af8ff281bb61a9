/* Sorts and compares sets of up to four vertices. */
#include "mesh/vertex_set.h"

VertexSet vertex_set(const int32_t *vertex, int count, unsigned part) {
    VertexSet simplex = {0};
    for (int k = 0; k < count; k++) {
        if (!(part >> k & 1))
            continue;
        int at = simplex.corners++;
        for (; at > 0 && simplex.vertex[at - 1] > vertex[k]; at--)
            simplex.vertex[at] = simplex.vertex[at - 1];
        simplex.vertex[at] = vertex[k];
    }
    return simplex;
}

bool vertices_within(const VertexSet *part, const VertexSet *whole) {
    int found = 0;
    for (int i = 0; i < part->corners; i++)
        for (int k = 0; k < whole->corners; k++)
            found += part->vertex[i] == whole->vertex[k];
    return found == part->corners;
}
