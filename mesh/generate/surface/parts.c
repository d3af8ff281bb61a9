/* Names the parts of a surface: its solids as the file does, and its caps by their size. */
#include "base/text.h"
#include "mesh/generate/surface/steps.h"

/* The solids that have triangles become parts, in the order in which they come. */
static Error *name_solids(const Soup *soup, Surface *s) {
    SCRATCH(scratch);
    int *part_of; /* plus one */
    NEW_ZERO(scratch, part_of, soup->solid_count + 1);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        int solid = s->triangles[t].part - s->cap_count;
        if (solid < 0)
            continue;
        if (!part_of[solid]) {
            s->part_names[s->part_count] = soup->solid ? soup->solid_names[solid] : GROUP_WALL;
            part_of[solid] = ++s->part_count;
        }
        s->triangles[t].part = part_of[solid] - 1;
    }
    return NULL;
}

static bool is_solid(const Surface *s, const char *name) {
    for (int part = s->cap_count; part < s->part_count; part++)
        if (text_equal_ignoring_case(s->part_names[part], name))
            return true;
    return false;
}

/* inlet, outlet1, outlet2, ..., but for the names that the file has taken. */
static Error *name_caps(Pool *pool, Surface *s, OpenEnd *ends) {
    for (int cap = 0, number = 0; cap < s->cap_count; number++) {
        const char *name = number ? pool_format(pool, "outlet%d", number) : "inlet";
        REQUIRE_MEMORY(name);
        if (!is_solid(s, name)) {
            s->part_names[cap] = ends[cap].name = name;
            cap++;
        }
    }
    return NULL;
}

Error *surface_name_parts(Pool *pool, const Soup *soup, Surface *s, OpenEnd *ends) {
    NEW(pool, s->part_names, s->cap_count + soup->solid_count + 1);
    s->part_count = s->cap_count;
    TRY(name_solids(soup, s));
    if (s->part_count == s->cap_count + 1)
        s->part_names[s->cap_count] = GROUP_WALL;
    return name_caps(pool, s, ends);
}
