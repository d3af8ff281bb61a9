/* Takes the steps of steps.h in their order. */
#include "mesh/generate/surface/close.h"

#include "mesh/generate/surface/steps.h"

/* A body with less volume than this, relative to its area to the power 3/2, is a sheet. */
static const double LEAST_VOLUME = 1e-6;

static Error *measure(Pool *pool, Surface *s) {
    NEW_ZERO(pool, s->part_areas, s->part_count);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        double area = vec3_length(surface_normal(s, 3 * t));
        s->area += area;
        s->part_areas[s->triangles[t].part] += area;
    }
    if (s->volume > LEAST_VOLUME * pow(s->area, 1.5))
        return NULL;
    return error_input("the surface encloses no volume: give the whole wall of the fluid, open "
                       "only where it enters and leaves");
}

Error *surface_close(Pool *pool, const Soup *soup, const Log *log, Surface *surface,
                     Naming *naming) {
    *naming = (Naming){0};
    TRY(surface_weld(pool, soup, surface));
    TRY(surface_connect(surface));
    TRY(surface_cap(pool, surface, &naming->ends));
    naming->end_count = surface->cap_count;
    if (surface->cap_count > 0)
        TRY(surface_connect(surface));
    surface_mend_slivers(surface);
    TRY(surface_sort_shells(surface, log));
    TRY(surface_name_parts(pool, soup, surface, naming->ends));
    TRY(measure(pool, surface));
    surface_find_texture(surface);
    if (surface->texture == TEXTURE_VOXELS)
        TRY(surface_drop_specks(surface));
    TRY(surface_find_creases(surface));
    for (int32_t t = 0; t < surface->triangle_count; t++)
        surface->triangles[t].face = NO_FACE;
    if (surface->part_count == surface->cap_count + 1)
        TRY(surface_find_faces(pool, surface, surface->cap_count, naming));
    return surface->texture == TEXTURE_VOXELS ? surface_smooth_steps(surface) : NULL;
}
