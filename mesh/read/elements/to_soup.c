/* Elements of dimension two as a surface. */
#include "mesh/read/elements/catalogue.h"
#include "mesh/read/elements/convert.h"
#include "mesh/read/soup_size.h"

/* A plane whose coordinates were rounded to single precision is still this thin for its size. */
static const double PLANE_THICKNESS = 1e-6;

bool elements_are_surface(const Elements *elements) {
    const ElementList *list = &elements->lists[2];
    if (elements->lists[3].count || !list->count)
        return false;
    double extent[3];
    for (int k = 0; k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < list->node_count; i++) {
            double x = elements->points[(size_t)list->nodes[i] * 3 + k];
            low = x < low ? x : low;
            high = x > high ? x : high;
        }
        extent[k] = high - low;
    }
    return fmin(extent[0], fmin(extent[1], extent[2])) >
           PLANE_THICKNESS * vec3_length(vec3_at(extent, 0));
}

/* Solids are the groups that have triangles, in the order in which they are met. */
static Error *name_solids(Pool *pool, const Simplices *triangles, Soup *soup) {
    SCRATCH(scratch);
    Catalogue groups;
    TRY(catalogue_create(pool, triangles, &groups));
    int *solid_of; /* for no group, and then for each */
    NEW(scratch, solid_of, groups.count + 1);
    memset(solid_of, -1, (groups.count + 1) * sizeof *solid_of);
    NEW(pool, soup->solid, triangles->count);
    NEW(pool, soup->solid_names, groups.count + 1);
    for (int32_t t = 0; t < triangles->count; t++) {
        int group = catalogue_smallest(&groups, triangles->elements, simplices_run(triangles, t));
        if (solid_of[group + 1] < 0) {
            solid_of[group + 1] = soup->solid_count;
            soup->solid_names[soup->solid_count++] = group < 0 ? "wall" : groups.groups[group].name;
        }
        soup->solid[t] = solid_of[group + 1];
    }
    if (soup->solid_count < 2)
        *soup = (Soup){.count = soup->count, .corners = soup->corners};
    return NULL;
}

Error *elements_to_soup(Pool *pool, Elements *elements, Soup *soup) {
    Simplices triangles;
    TRY(simplices_create(elements, 2, false, &triangles));
    *soup = (Soup){.count = triangles.count};
    TRY(soup_check_size(soup->count, 0));
    NEW(pool, soup->corners, (size_t)3 * triangles.count);
    for (size_t i = 0; i < (size_t)3 * triangles.count; i++)
        soup->corners[i] = vec3_at(elements->points, triangles.corners[i]);
    TRY(name_solids(pool, &triangles, soup));
    return soup_check_size(soup->count, soup->solid_count);
}
