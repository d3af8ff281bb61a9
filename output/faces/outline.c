#include "output/faces/outline.h"

#include "fem/element/cell_map.h"
#include "output/plot/bearings.h"

enum { LINE_WIDTH = 6, SEGMENTS = 8 };

/* On the canvas: the point at the part `t` of the way along a facet. */
static Vec3 facet_point(const Scene *scene, const Axes *axes, int32_t facet, double t) {
    double barycentric[4] = {0};
    barycentric[(facet + 1) % 3] = 1 - t;
    barycentric[(facet + 2) % 3] = t;
    Vector x = {0};
    cell_point(scene->mesh, facet / 3, barycentric, x);
    Vec3 seen = view_project(&scene->view, vec3_at(x, 0));
    return (Vec3){axes_x(axes, seen.x), axes_y(axes, seen.y), 0};
}

void outline_draw(cairo_t *cairo, const Scene *scene, Rectangle area) {
    const Axes axes = bearings_axes(scene, area);
    cairo_save(cairo);
    cairo_set_line_width(cairo, LINE_WIDTH);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    for (int32_t facet = 0; facet < 3 * scene->mesh->cell_count; facet++) {
        if (scene->mesh->face_label[facet] == FACE_INTERIOR)
            continue;
        for (int k = 0; k <= SEGMENTS; k++) {
            Vec3 point = facet_point(scene, &axes, facet, (double)k / SEGMENTS);
            cairo_line_to(cairo, point.x, point.y);
        }
        canvas_colour(cairo, colour_of_part(scene->facet_part[facet]));
        cairo_stroke(cairo);
    }
    cairo_restore(cairo);
}

static void anchor_part(const Scene *scene, const Axes *axes, int part, Anchor *anchor) {
    const int32_t facets = 3 * scene->mesh->cell_count;
    Vec3 sum = {0};
    double count = 0, nearest = INFINITY;
    for (int32_t facet = 0; facet < facets; facet++)
        if (scene->facet_part[facet] == part) {
            sum = vec3_plus(sum, 1, facet_point(scene, axes, facet, 0.5));
            count++;
        }
    for (int32_t facet = 0; facet < facets; facet++) {
        if (scene->facet_part[facet] != part)
            continue;
        Vec3 middle = facet_point(scene, axes, facet, 0.5);
        double distance = vec3_distance(middle, vec3_times(1 / count, sum));
        if (distance < nearest)
            *anchor = (Anchor){middle.x, middle.y, 0.5 * LINE_WIDTH};
        nearest = fmin(nearest, distance);
    }
}

void outline_anchors(const Scene *scene, Rectangle area, Anchor anchors[PARTS_MAX]) {
    const Axes axes = bearings_axes(scene, area);
    for (int part = 0; part < PARTS_MAX; part++)
        anchor_part(scene, &axes, part, &anchors[part]);
}
