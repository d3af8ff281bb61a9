/* Grows patches of triangles that lie in one plane. Every triangle is in one, if alone, so a patch
 * must stand out to be a flat face: by its width, by a sharp outline, or as the side of a sample
 * that was cut from an image. */
#include "mesh/generate/surface/flats.h"

/* A triangle joins a patch if it is tilted by under 0.8 degrees, and off its plane by no more than
 * the rounding of six digits. */
static const double LEVEL_COSINE = 0.9999, ROUNDING = 1e-5;

/* An image that was padded with a large value has sides that are level to this much of a voxel. */
static const double VOXEL_ROUNDING = 0.02;

/* A wide patch has this many times the width of its neighbours, and this fraction of the body's
 * thickness. The facets of a cylinder fail the first test, and the terraces of a scan the second.
 */
static const double WIDER_THAN_NEIGHBOURS = 4, WIDTH_IN_RADII = 0.3, ROUGH_WIDTH_IN_RADII = 1;

/* With fewer triangles, the side of a sample is one voxel's corner. */
enum { SIDE_TRIANGLES_MIN = 4 };

typedef struct {
    int32_t triangles;
    double area, outline, blunt_outline; /* blunt is what is not sharp */
    Vec3 normal, moment;                 /* sums, weighted by area */
    double neighbour_widths;             /* summed along the blunt outline */
    bool is_face;
} Patch;

typedef struct {
    const Surface *s;
    double tolerance;
    int32_t count, *of_triangle;
    Patch *patches;
} Patches;

static bool is_rough(const Surface *s) {
    return s->texture != TEXTURE_CLEAN;
}

static double height_over(const Patch *patch, Vec3 point) {
    return vec3_dot(vec3_plus(point, -1 / patch->area, patch->moment), vec3_unit(patch->normal));
}

/* A disc's radius, or a strip's width. */
static double width(const Patch *patch) {
    return patch->outline > 0 ? 2 * patch->area / patch->outline : 0;
}

static bool lies_in(const Patches *all, const Patch *patch, int32_t side) {
    const Surface *s = all->s;
    return (vec3_cosine(surface_normal(s, side), patch->normal) > LEVEL_COSINE ||
            surface_is_sliver(s, side)) &&
           fabs(height_over(patch, surface_apex(s, side))) <= all->tolerance;
}

static void join_last_patch(Patches *all, int32_t triangle, int32_t *queue) {
    Patch *patch = &all->patches[all->count - 1];
    Vec3 normal = surface_normal(all->s, 3 * triangle);
    all->of_triangle[triangle] = all->count - 1;
    queue[patch->triangles++] = triangle;
    patch->area += vec3_length(normal);
    patch->normal = vec3_plus(patch->normal, 1, normal);
    patch->moment =
        vec3_plus(patch->moment, vec3_length(normal), surface_centre(all->s, 3 * triangle));
}

static void grow_patch(Patches *all, int32_t seed, int32_t *queue) {
    const Patch *patch = &all->patches[all->count++];
    join_last_patch(all, seed, queue);
    for (int32_t next = 0; next < patch->triangles; next++)
        for (int32_t side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
            int32_t twin = surface_twin(all->s, side);
            if (all->of_triangle[twin / 3] < 0 && lies_in(all, patch, twin))
                join_last_patch(all, twin / 3, queue);
        }
}

static Error *find_patches(Pool *pool, const Surface *s, Patches *all) {
    *all = (Patches){.s = s};
    int32_t *queue;
    NEW(pool, queue, s->triangle_count);
    NEW(pool, all->of_triangle, s->triangle_count);
    NEW_ZERO(pool, all->patches, s->triangle_count);
    for (int32_t v = 0; v < s->vertex_count; v++)
        all->tolerance = fmax(all->tolerance, ROUNDING * vec3_length(s->vertices[v].point));
    if (s->texture == TEXTURE_VOXELS)
        all->tolerance += VOXEL_ROUNDING * surface_mean_size(s);
    for (int32_t t = 0; t < s->triangle_count; t++)
        all->of_triangle[t] = -1;
    for (int slivers_too = 0; slivers_too < 2; slivers_too++)
        for (int32_t t = 0; t < s->triangle_count; t++)
            if (all->of_triangle[t] < 0 && (slivers_too || !surface_is_sliver(s, 3 * t)))
                grow_patch(all, t, queue);
    return NULL;
}

static Patch *patch_at(const Patches *all, int32_t side) {
    return &all->patches[all->of_triangle[side / 3]];
}

static const Patch *patch_across(const Patches *all, int32_t side) {
    const Patch *other = patch_at(all, surface_twin(all->s, side));
    return other == patch_at(all, side) ? NULL : other;
}

static void measure_outlines(const Patches *all) {
    const Surface *s = all->s;
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (patch_across(all, side))
            patch_at(all, side)->outline += vec3_length(surface_along(s, side));
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        const Patch *other = patch_across(all, side);
        if (!other || (surface_is_crease(s, side) && !is_rough(s)) ||
            s->triangles[side / 3].part != s->triangles[surface_twin(s, side) / 3].part)
            continue;
        double length = vec3_length(surface_along(s, side));
        patch_at(all, side)->blunt_outline += length;
        patch_at(all, side)->neighbour_widths += length * width(other);
    }
}

/* Whether the whole body lies on one side of its plane. */
static bool is_outermost(const Patches *all, const Patch *patch) {
    bool above = false, below = false;
    for (int32_t v = 0; v < all->s->vertex_count && !(above && below); v++) {
        double height = height_over(patch, all->s->vertices[v].point);
        above |= height > 2 * all->tolerance;
        below |= height < -2 * all->tolerance;
    }
    return !(above && below);
}

static bool is_flat_face(const Patches *all, const Patch *patch) {
    const Surface *s = all->s;
    if (patch->triangles < 2)
        return false;
    if (patch->blunt_outline == 0)
        return true;
    bool stands_out =
        width(patch) * patch->blunt_outline > WIDER_THAN_NEIGHBOURS * patch->neighbour_widths;
    double least_width = (is_rough(s) ? ROUGH_WIDTH_IN_RADII : WIDTH_IN_RADII) * surface_radius(s);
    if (stands_out && width(patch) > least_width)
        return true;
    return (stands_out || is_rough(s)) && patch->triangles >= SIDE_TRIANGLES_MIN &&
           is_outermost(all, patch);
}

Error *surface_find_flat_outlines(Pool *pool, const Surface *s, bool **outline) {
    SCRATCH(scratch);
    Patches all;
    TRY(find_patches(scratch, s, &all));
    measure_outlines(&all);
    for (int32_t i = 0; i < all.count; i++)
        all.patches[i].is_face = is_flat_face(&all, &all.patches[i]);
    NEW(pool, *outline, (size_t)3 * s->triangle_count);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        const Patch *other = patch_across(&all, side);
        (*outline)[side] = other && (other->is_face || patch_at(&all, side)->is_face);
    }
    return NULL;
}
