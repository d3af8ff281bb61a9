/* Finds the sheets by flooding, and measures them. */
#include "mesh/generate/surface/sheets.h"

#include <string.h>

#include "mesh/naming/naming.h"

/* Flat sheets are in one plane to this angle, and to this fraction of the body's thickness. */
static const double SAME_PLANE = 2e-3;

void sheet_add(Sheet *sum, Sheet part) {
    sum->area += part.area;
    sum->normal = vec3_plus(sum->normal, 1, part.normal);
    sum->moment = vec3_plus(sum->moment, 1, part.moment);
}

Vec3 sheet_centre(const Sheet *sheet) {
    return vec3_times(1 / sheet->area, sheet->moment);
}

bool sheet_is_flat(const Sheet *sheet) {
    return vec3_length(sheet->normal) > NAMING_FLAT_NORMAL * sheet->area;
}

bool sheets_share_plane(const Surface *s, const Sheet *a, const Sheet *b) {
    Vec3 normal = vec3_unit(a->normal), step = vec3_minus(sheet_centre(b), sheet_centre(a));
    return sheet_is_flat(a) && sheet_is_flat(b) &&
           vec3_distance(normal, vec3_unit(b->normal)) < SAME_PLANE &&
           fabs(vec3_dot(step, normal)) < SAME_PLANE * surface_radius(s);
}

/* Makes the next sheet of the triangles that `seed` reaches without crossing a crease. */
static void flood(const Surface *s, int32_t seed, int32_t *queue, Sheets *sheets) {
    Sheet sum = {0};
    queue[0] = seed;
    sheets->of_triangle[seed] = sheets->count;
    for (int32_t next = 0, end = 1; next < end; next++) {
        int32_t first = 3 * queue[next];
        Vec3 normal = vec3_times(s->triangles[first / 3].inward ? -1 : 1, surface_normal(s, first));
        double area = vec3_length(normal);
        sheet_add(&sum, (Sheet){area, normal, vec3_times(area, surface_centre(s, first))});
        for (int32_t side = first; side < first + 3; side++) {
            int32_t beyond = surface_twin(s, side) / 3;
            if (surface_is_crease(s, side) || sheets->of_triangle[beyond] >= 0)
                continue;
            sheets->of_triangle[beyond] = sheets->count;
            queue[end++] = beyond;
        }
    }
    sheets->items[sheets->count++] = sum;
}

Error *surface_find_sheets(Pool *pool, const Surface *s, Sheets *sheets) {
    SCRATCH(scratch);
    int32_t *queue;
    *sheets = (Sheets){0};
    NEW(scratch, queue, s->triangle_count);
    NEW(pool, sheets->items, s->triangle_count);
    NEW(pool, sheets->of_triangle, s->triangle_count);
    memset(sheets->of_triangle, -1, s->triangle_count * sizeof *sheets->of_triangle);
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (sheets->of_triangle[t] < 0)
            flood(s, t, queue, sheets);
    return NULL;
}
