#include "mesh/generate/surface/steps.h"

/* The largest shell is taken for the outside, and the others for obstacles in it. */
static Error *measure(Surface *s) {
    SCRATCH(scratch);
    double *shell_volume, largest = 0, all = 0;
    NEW_ZERO(scratch, shell_volume, s->triangle_count);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        Vec3 normal = surface_normal(s, 3 * t);
        Vec3 arm = vec3_minus(surface_tail(s, 3 * t), s->vertices[0].point);
        s->area += vec3_length(normal);
        shell_volume[s->triangles[t].home] += vec3_dot(normal, arm) / 3;
    }
    for (int32_t shell = 0; shell < s->triangle_count; shell++) {
        largest = fmax(largest, fabs(shell_volume[shell]));
        all += fabs(shell_volume[shell]);
    }
    s->volume = largest - (all - largest);
    if (s->volume > 1e-6 * pow(s->area, 1.5))
        return NULL;
    return error_input(all > largest ? "the surface is in separate pieces: keep one body, with any "
                                       "obstacles inside it"
                                     : "the surface encloses no volume: give the whole wall of "
                                       "the fluid, open only where it enters and leaves");
}

/* The solids that have triangles become the parts. */
static Error *name_by_solids(Pool *pool, const Soup *soup, Surface *s) {
    int *part_of;
    NEW_ZERO(pool, part_of, soup->solid_count);
    NEW(pool, s->part_names, soup->solid_count);
    s->part_count = 0;
    for (int32_t t = 0; t < s->triangle_count; t++) {
        int solid = s->triangles[t].part;
        if (!part_of[solid]) {
            s->part_names[s->part_count] = soup->solid_names[solid];
            part_of[solid] = ++s->part_count;
        }
        s->triangles[t].part = part_of[solid] - 1;
    }
    return NULL;
}

static void warn_of_parts(const Soup *soup, const Surface *surface, int caps, const Log *log) {
    if (surface->part_count == 1)
        log_message(log, LOG_WARNING,
                    "the surface is closed, so all of it is \"wall\": name an inlet and an outlet "
                    "with --group, or cut its ends open");
    if (caps == 1)
        log_message(log, LOG_WARNING,
                    "the surface has only one open end, which is \"inlet\": name an outlet with "
                    "--group, or cut another end open");
    if (caps && soup->solid_count > 1)
        log_message(log, LOG_WARNING,
                    "the surface has open ends, so its %d named solids are all \"wall\": close it "
                    "to have them as groups",
                    soup->solid_count);
}

Error *surface_from_soup(Pool *pool, const Soup *soup, const Log *log, Surface *surface) {
    int caps = 0;
    TRY(surface_weld(pool, soup, surface));
    TRY(surface_connect(surface));
    TRY(surface_cap(pool, log, surface, &caps));
    if (caps)
        TRY(surface_connect(surface));
    else if (soup->solid_count > 1)
        TRY(name_by_solids(pool, soup, surface));
    TRY(measure(surface));
    warn_of_parts(soup, surface, caps, log);
    return surface_find_creases(surface);
}
