#include "mesh/generate/surface/close.h"

#include "mesh/generate/surface/steps.h"

/* A body with less volume than this, relative to its area to the power 3/2, is a sheet. */
static const double LEAST_VOLUME = 1e-6;

/* The largest shell is taken for the outside, and the others for obstacles in it. */
static Error *measure_volume(Surface *s) {
    SCRATCH(scratch);
    double *shell_volume, all = 0;
    int32_t outer = 0;
    NEW_ZERO(scratch, shell_volume, s->triangle_count);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        Vec3 arm = vec3_minus(surface_tail(s, 3 * t), s->vertices[0].point);
        shell_volume[s->triangles[t].home] += vec3_dot(surface_normal(s, 3 * t), arm) / 3;
    }
    for (int32_t shell = 0; shell < s->triangle_count; shell++) {
        outer = fabs(shell_volume[shell]) > fabs(shell_volume[outer]) ? shell : outer;
        all += fabs(shell_volume[shell]);
    }
    int32_t stray = -1;
    for (int32_t t = 0; t < s->triangle_count; t++) {
        int32_t shell = s->triangles[t].home;
        s->triangles[t].inward = (shell_volume[shell] < 0) == (shell == outer);
        stray = shell == outer ? stray : t;
    }
    double largest = fabs(shell_volume[outer]);
    s->volume = largest - (all - largest);
    if (s->volume > LEAST_VOLUME * pow(s->area, 1.5))
        return NULL;
    if (all > largest && stray >= 0)
        return error_input("the surface is in separate pieces, one of them at %s: keep one body, "
                           "with any obstacles inside it",
                           surface_place(surface_centre(s, 3 * stray)).text);
    return error_input("the surface encloses no volume: give the whole wall of the fluid, open "
                       "only where it enters and leaves");
}

static Error *measure(Pool *pool, Surface *s) {
    NEW_ZERO(pool, s->part_areas, s->part_count);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        double area = vec3_length(surface_normal(s, 3 * t));
        s->area += area;
        s->part_areas[s->triangles[t].part] += area;
    }
    return measure_volume(s);
}

Error *surface_close(Pool *pool, const Soup *soup, Surface *surface, Naming *naming) {
    *naming = (Naming){0};
    TRY(surface_weld(pool, soup, surface));
    TRY(surface_connect(surface));
    TRY(surface_cap(pool, surface, &naming->ends));
    naming->end_count = surface->cap_count;
    if (surface->cap_count > 0)
        TRY(surface_connect(surface));
    surface_mend_slivers(surface);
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
