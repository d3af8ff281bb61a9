/* From loose triangles to an oriented surface. */
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "mesh/surface/steps.h"

#define MEND "repair the surface in a mesh editor"

/* `first` receives, for each key, the first one that equals it. */
static Error *find_equals(const void *keys, size_t key_bytes, int32_t count, int32_t *first) {
    size_t size = 2;
    while (size < (size_t)2 * count)
        size *= 2;
    SCRATCH(scratch);
    int32_t *slots;
    NEW(scratch, slots, size);
    memset(slots, -1, size * sizeof *slots);
    for (int32_t i = 0; i < count; i++) {
        const char *key = (const char *)keys + i * key_bytes;
        uint64_t hash = 0;
        for (size_t at = 0; at < key_bytes; at += sizeof(uint32_t)) {
            uint32_t word;
            memcpy(&word, key + at, sizeof word);
            hash = hash_mix(hash ^ word);
        }
        int32_t *slot;
        while (*(slot = &slots[hash++ & (size - 1)]) >= 0 &&
               memcmp((const char *)keys + *slot * key_bytes, key, key_bytes) != 0)
            continue;
        first[i] = *slot = *slot < 0 ? i : *slot;
    }
    return NULL;
}

/* Corners are rounded to a fine grid, so that zero and 1e-17 are one place. */
static Error *find_equal_corners(const Soup *soup, int32_t *first) {
    int32_t count = 3 * soup->count;
    double extent = 0;
    for (int32_t i = 0; i < count; i++)
        extent = fmax(extent, vector_distance(soup->corners[i], soup->corners[0]));
    if (!(extent > 1e-40 && extent < 1e40))
        return error_input(
            "the surface is empty, or its size (%g) is out of range: export it again", extent);
    SCRATCH(scratch);
    int32_t(*keys)[3];
    NEW(scratch, keys, count);
    for (int32_t i = 0; i < count; i++) {
        Vector x = vector_times(1e9 / extent, vector_minus(soup->corners[i], soup->corners[0]));
        keys[i][0] = (int32_t)lround(x.x);
        keys[i][1] = (int32_t)lround(x.y);
        keys[i][2] = (int32_t)lround(x.z);
    }
    return find_equals(keys, sizeof *keys, count, first);
}

static int ascending(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

Error *surface_weld(Pool *pool, const Soup *soup, Surface *surface) {
    SCRATCH(scratch);
    int32_t *first, *same_triangle, *vertex_of, (*sorted)[3];
    NEW(scratch, first, (size_t)3 * soup->count);
    TRY(find_equal_corners(soup, first));
    NEW(scratch, sorted, soup->count);
    memcpy(sorted, first, soup->count * sizeof *sorted);
    for (int32_t t = 0; t < soup->count; t++)
        qsort(sorted[t], 3, sizeof sorted[t][0], ascending);
    NEW(scratch, same_triangle, soup->count);
    TRY(find_equals(sorted, sizeof *sorted, soup->count, same_triangle));

    *surface = (Surface){0};
    NEW(pool, surface->triangles, soup->count);
    NEW(scratch, vertex_of, (size_t)3 * soup->count);
    memset(vertex_of, -1, (size_t)3 * soup->count * sizeof *vertex_of);
    for (int32_t t = 0; t < soup->count; t++) {
        if (same_triangle[t] != t || sorted[t][0] == sorted[t][1] || sorted[t][1] == sorted[t][2])
            continue;
        SurfaceTriangle triangle = {.part = soup->solid ? soup->solid[t] : 0};
        for (int k = 0; k < 3; k++) {
            int32_t corner = first[3 * t + k];
            if (vertex_of[corner] < 0) {
                vertex_of[corner] = surface->vertex_count++;
                RESERVE(pool, surface->vertices, surface->vertex_count);
                surface->vertices[vertex_of[corner]] =
                    (SurfaceVertex){.point = soup->corners[corner]};
            }
            triangle.corner[k] = vertex_of[corner];
        }
        surface->triangles[surface->triangle_count++] = triangle;
    }
    return surface->triangle_count ? NULL : error_input("the surface has no area: export it again");
}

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
    TRY(find_equals(keys, sizeof *keys, sides, first));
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
    s->triangles[seed].home = shell;
    queue[end++] = seed;
    for (int32_t next = 0; next < end; next++)
        for (int32_t side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
            int32_t twin = surface_twin(s, side);
            if (twin == NO_SIDE)
                continue;
            bool agrees = surface_from(s, twin) == surface_to(s, side);
            if (s->triangles[twin / 3].home < 0) {
                s->triangles[twin / 3].home = shell;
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
        surface->triangles[t].home = -1;
    for (int32_t t = 0; t < surface->triangle_count; t++)
        if (surface->triangles[t].home < 0)
            TRY(orient_shell(surface, t, shells++, work));
    return find_fans(surface, work);
}
