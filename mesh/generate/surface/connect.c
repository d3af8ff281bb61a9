/* Finds each triangle's neighbours, and turns them all the same way. */
#include <string.h>

#include "mesh/generate/surface/equals.h"
#include "mesh/generate/surface/steps.h"

#define MEND "repair the surface in a mesh editor"

static Error *find_twins(Surface *s) {
    int32_t sides = 3 * s->triangle_count, (*keys)[2], *first;
    SCRATCH(scratch);
    NEW(scratch, keys, sides);
    NEW(scratch, first, sides);
    for (int32_t side = 0; side < sides; side++) {
        int32_t from = surface_from(s, side), to = surface_to(s, side);
        keys[side][from > to] = from;
        keys[side][from < to] = to;
        s->triangles[side / 3].twin[side % 3] = NO_SIDE;
    }
    TRY(find_equal_keys(keys, sizeof *keys, sides, first));
    for (int32_t side = 0; side < sides; side++) {
        if (first[side] == side)
            continue;
        if (surface_twin(s, first[side]) != NO_SIDE)
            return error_input("the surface is non-manifold: more than two triangles share an edge "
                               "at %s; " MEND,
                               surface_place(surface_tail(s, side)).text);
        surface_join(s, side, first[side], false);
    }
    return NULL;
}

/* Swapping the last two corners reverses side 1 and exchanges the others. */
static void reverse(Surface *s, int32_t t) {
    SurfaceTriangle old = s->triangles[t];
    for (int k = 0; k < 3; k++) {
        s->triangles[t].corner[k] = old.corner[(3 - k) % 3];
        s->triangles[t].twin[k] = NO_SIDE;
        if (old.twin[2 - k] != NO_SIDE)
            surface_join(s, 3 * t + k, old.twin[2 - k], false);
    }
}

static Error *orient_shell(Surface *s, int32_t seed, int32_t shell, int32_t *queue) {
    int32_t end = 0;
    s->triangles[seed].shell = shell;
    queue[end++] = seed;
    for (int32_t next = 0; next < end; next++)
        for (int32_t side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
            int32_t twin = surface_twin(s, side);
            if (twin == NO_SIDE)
                continue;
            bool agrees = surface_from(s, twin) == surface_to(s, side);
            if (s->triangles[twin / 3].shell < 0) {
                s->triangles[twin / 3].shell = shell;
                queue[end++] = twin / 3;
                if (!agrees)
                    reverse(s, twin / 3);
            } else if (!agrees) {
                return error_input("the surface has no inside: it is twisted near %s; " MEND,
                                   surface_place(surface_tail(s, side)).text);
            }
        }
    return NULL;
}

/* The triangles round each vertex must be one fan. An open fan starts at the side with no twin. */
static Error *find_fans(Surface *s, int32_t *spokes) {
    memset(spokes, 0, s->vertex_count * sizeof *spokes);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        int32_t vertex = surface_from(s, side);
        if (spokes[vertex]++ == 0 || surface_twin(s, side) == NO_SIDE)
            s->vertices[vertex].side = side;
    }
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        FOR_EACH_SPOKE (side, s, s->vertices[vertex].side)
            spokes[vertex]--;
        if (spokes[vertex])
            return error_input("the surface is non-manifold: it touches itself at %s; " MEND,
                               surface_place(s->vertices[vertex].point).text);
    }
    return NULL;
}

Error *surface_connect(Surface *surface) {
    TRY(find_twins(surface));
    SCRATCH(scratch);
    int32_t *work, shells = 0;
    NEW(scratch, work, (size_t)surface->triangle_count + surface->vertex_count);
    for (int32_t t = 0; t < surface->triangle_count; t++)
        surface->triangles[t].shell = -1;
    for (int32_t t = 0; t < surface->triangle_count; t++)
        if (surface->triangles[t].shell < 0)
            TRY(orient_shell(surface, t, shells++, work));
    return find_fans(surface, work);
}
