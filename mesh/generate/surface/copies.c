/* The triangles of a copy come in the order of its master's. Each runs the other way round, so side
 * k of the master is side 2 - k of the copy, and corner k is corner (3 - k) % 3. */
#include "mesh/generate/surface/copies.h"

#include <string.h>

#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/outline.h"
#include "mesh/generate/surface/places.h"

/* An edge of a cell gets to the opposite one through two pairs. */
enum { ALIGNING_PASSES = 2 };

/* The images of the master's vertices and triangles, or -1. */
typedef struct {
    int pairing;
    Outline master, copy;
    int32_t *vertex, *triangle;
} Images;

static Error *unlike_sides(const Surface *s, int32_t side) {
    return error_input("the periodic sides cannot be meshed alike at %s: give them the same "
                       "outline in the file, or try another --dofs",
                       surface_place(surface_tail(s, side)).text);
}

static int32_t image_of_side(const Images *images, int32_t side) {
    return 3 * images->triangle[side / 3] + 2 - side % 3;
}

static void find_outline_images(const Surface *s, Images *images) {
    for (int32_t i = 0; i < images->master.count; i++) {
        int32_t side = images->master.sides[i];
        Vec3 point = vec3_plus(surface_tail(s, side), 1, surface_shift(s, images->pairing));
        images->vertex[surface_from(s, side)] =
            surface_from(s, outline_nearest_start(s, images->copy, point, false));
    }
}

/* They have the labels of the old copy, and no neighbours yet. */
static Error *add_images(Pool *pool, Surface *s, Images *images) {
    SurfaceTriangle image = s->triangles[images->copy.sides[0] / 3];
    for (int32_t t = 0, count = s->triangle_count; t < count; t++) {
        if (s->triangles[t].pairing != images->pairing)
            continue;
        RESERVE(pool, s->vertices, s->vertex_count + 3);
        RESERVE(pool, s->triangles, s->triangle_count + 1);
        for (int k = 0; k < 3; k++) {
            int32_t vertex = s->triangles[t].corner[k];
            if (images->vertex[vertex] < 0) {
                images->vertex[vertex] = s->vertex_count;
                s->vertices[s->vertex_count++] = s->vertices[vertex];
            }
            image.corner[(3 - k) % 3] = images->vertex[vertex];
        }
        images->triangle[t] = s->triangle_count;
        s->triangles[s->triangle_count++] = image;
    }
    return NULL;
}

/* The side of the old copy's outline that `image` replaces. */
static int32_t replaced_side(const Surface *s, Outline old, int32_t image) {
    for (int32_t i = 0; i < old.count; i++)
        if (surface_from(s, old.sides[i]) == surface_from(s, image) &&
            surface_to(s, old.sides[i]) == surface_to(s, image))
            return old.sides[i];
    return NO_SIDE;
}

static Error *join_images(Surface *s, const Images *images, int32_t old_count) {
    for (int32_t side = 0; side < 3 * old_count; side++) {
        if (s->triangles[side / 3].pairing != images->pairing)
            continue;
        int32_t image = image_of_side(images, side);
        if (!surface_is_seam(s, side)) {
            surface_join(s, image, image_of_side(images, surface_twin(s, side)), false);
            continue;
        }
        int32_t old = replaced_side(s, images->copy, image);
        if (old == NO_SIDE)
            return unlike_sides(s, side);
        s->triangles[image / 3].home = s->triangles[old / 3].home;
        surface_join(s, image, surface_twin(s, old), true);
    }
    return NULL;
}

static Error *drop_old_copy(Surface *s, int pairing, int32_t old_count) {
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (s->triangles[side / 3].pairing == -pairing) { /* the new ones come last */
            s->triangles[side / 3].removed = side < 3 * old_count;
            s->vertices[surface_from(s, side)].side = side < 3 * old_count ? NO_SIDE : side;
        }
    return surface_compact(s);
}

static Error *copy_master(Pool *pool, Surface *s, int pairing) {
    SCRATCH(scratch);
    Images images = {.pairing = pairing};
    int32_t old_count = s->triangle_count;
    TRY(surface_find_outline(scratch, s, pairing, &images.master));
    TRY(surface_find_outline(scratch, s, -pairing, &images.copy));
    NEW(scratch, images.vertex, s->vertex_count);
    NEW(scratch, images.triangle, old_count);
    memset(images.vertex, -1, s->vertex_count * sizeof *images.vertex);
    find_outline_images(s, &images);
    if (images.master.count != images.copy.count)
        return unlike_sides(s, images.master.sides[0]);
    TRY(add_images(pool, s, &images));
    TRY(join_images(s, &images, old_count));
    return drop_old_copy(s, pairing, old_count);
}

static void align_copy(Surface *s, int pairing, Vec3 *offsets) {
    for (int32_t master = 0, copy = 0; master < s->triangle_count; master++) {
        if (s->triangles[master].pairing != pairing)
            continue;
        while (s->triangles[copy].pairing != -pairing)
            copy++;
        for (int k = 0; k < 3; k++) {
            int32_t side = 3 * master + k, image = 3 * copy + 2 - k;
            s->vertices[surface_to(s, image)].point =
                vec3_plus(surface_tail(s, side), 1, surface_shift(s, pairing));
            if (offsets)
                offsets[image] = offsets[surface_twin(s, image)] = offsets[side];
        }
        copy++;
    }
}

Error *surface_copy_masters(Pool *pool, Surface *s) {
    for (int pairing = 1; pairing <= s->pair_count; pairing++) {
        TRY(copy_master(pool, s, pairing));
        align_copy(s, pairing, NULL);
    }
    surface_align_copies(s, NULL);
    return NULL;
}

void surface_align_copies(Surface *s, Vec3 *offsets) {
    for (int pass = 0; pass < ALIGNING_PASSES; pass++)
        for (int pairing = 1; pairing <= s->pair_count; pairing++)
            align_copy(s, pairing, offsets);
}
