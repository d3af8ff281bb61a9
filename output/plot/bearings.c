#include "output/plot/bearings.h"

const char *const AXIS_NAMES[3] = {"x", "y", "z"};

static void draw_triad(cairo_t *cairo, const View *view, Rectangle area) {
    const double length = 30, x = area.x - 0.5 * AXES_LEFT, y = area.y + area.height;
    cairo_set_line_width(cairo, 2);
    for (int k = 0; k < 3; k++) {
        Vec3 seen = view_project(view, (Vec3){k == 0, k == 1, k == 2});
        double shown = hypot(seen.x, seen.y);
        if (shown < 0.5) /* it points mostly at the viewer, and its name would hide another */
            continue;
        double reach = length + 12 / shown;
        canvas_colour(cairo, MUTED);
        canvas_line(cairo, x, y, x + length * seen.x, y - length * seen.y);
        canvas_text(cairo, (TextStyle){.face = TYPE_TICK, .align = 0.5}, x + reach * seen.x,
                    y - reach * seen.y, AXIS_NAMES[k]);
    }
}

Axes bearings_axes(const Scene *scene, Rectangle area) {
    const View *view = &scene->view;
    return (Axes){.area = area,
                  .x = {view->low[0], view->high[0], false},
                  .y = {view->low[1], view->high[1], false}};
}

void bearings_draw(cairo_t *cairo, const Scene *scene, Rectangle area) {
    int across = view_axis_along(scene->view.right), upward = view_axis_along(scene->view.up);
    if (across < 0 || upward < 0) {
        draw_triad(cairo, &scene->view, area);
        return;
    }
    Axes axes = bearings_axes(scene, area);
    axes.x_label = AXIS_NAMES[scene->mesh->frame.axis[across]];
    axes.y_label = AXIS_NAMES[scene->mesh->frame.axis[upward]];
    axes_draw(cairo, &axes);
}
