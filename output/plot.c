#include "output/plot.h"

#include "base/text.h"
#include "output/draw/axes.h"
#include "output/draw/lines.h"
#include "output/path.h"
#include "output/plot/image.h"
#include "output/plot/layout.h"
#include "output/staged.h"

#include <stdio.h>
#include <string.h>

/* A longer domain is stretched across, or nothing in it could be seen. */
static const double ASPECT_MAX = 12;

static const char *const AXIS_NAMES[] = {"x", "y", "z"};

typedef struct {
    Scene scene;
    char title[128];
    Image image;
} Panel;

typedef struct {
    const Mesh *mesh;
    const PlotNotes *notes;
    int count;
    Panel panels[LAYOUT_FIELDS_MAX];
    const View *close_up; /* to outline in the last panel, or NULL */
    Layout layout;
} Figure;

static Panel *add_panel(Figure *figure, Scene scene, const char *title) {
    Panel *panel = &figure->panels[figure->count++];
    panel->scene = scene;
    snprintf(panel->title, sizeof panel->title, "%s", title);
    return panel;
}

static void extend_title(Panel *panel, const char *words, double number, const char *after) {
    size_t used = strlen(panel->title);
    snprintf(panel->title + used, sizeof panel->title - used, "%s%.4g%s", words, number, after);
}

static void plan_2d(const Mesh *mesh, Figure *figure) {
    View whole = view_plane(mesh), near = whole;
    bool far_field = view_close_up(mesh, &near);
    add_panel(figure, (Scene){near, SURFACE_CELLS, QUANTITY_SPEED, 0}, "Speed and streamlines");
    add_panel(figure, (Scene){near, SURFACE_CELLS, QUANTITY_PRESSURE, 0}, "Pressure");
    if (far_field) {
        add_panel(figure, (Scene){whole, SURFACE_CELLS, QUANTITY_SPEED, 0}, "The whole domain");
        figure->close_up = &figure->panels[0].scene.view;
    }
}

static void name_plane(Panel *panel, const Cut *cut) {
    for (int sign = -1; sign <= 1; sign += 2) {
        int axis = view_axis_along(vec3_times(sign, cut->view.toward));
        if (axis < 0)
            continue;
        bool zero = fabs(cut->depth) < 1e-3 * view_extent(&cut->view, 2);
        snprintf(panel->title, sizeof panel->title, "Speed and streamlines at %s",
                 AXIS_NAMES[axis]);
        extend_title(panel, " = ", zero ? 0 : sign * cut->depth, "");
    }
}

/* A vessel is seen from outside. A domain that fills its box has nothing to show there. */
static void plan_3d(const Flow *flow, Figure *figure) {
    Cut cut = view_cut(flow);
    View oblique = view_oblique(flow->mesh, &cut.view);
    bool boxy = cut.fullness > 0.85;
    if (boxy && view_close_up(flow->mesh, &cut.view))
        view_close_up(flow->mesh, &oblique);
    Surface wall = boxy ? SURFACE_FAR_WALL : SURFACE_WALL;
    add_panel(figure, (Scene){oblique, wall, QUANTITY_PRESSURE, 0},
              boxy ? "Pressure, near side removed" : "Pressure on the boundary");
    add_panel(figure, (Scene){oblique, wall, QUANTITY_SHEAR, 0},
              boxy ? "Wall shear stress, near side removed" : "Wall shear stress");
    name_plane(add_panel(figure, (Scene){cut.view, SURFACE_CUT, QUANTITY_SPEED, cut.depth},
                         "Speed and streamlines in a slanted plane"),
               &cut);
}

static double choose_aspect(Panel *panel) {
    double aspect = view_extent(&panel->scene.view, 0) / view_extent(&panel->scene.view, 1);
    if (aspect <= ASPECT_MAX)
        return fmax(aspect, 1 / ASPECT_MAX);
    double stretch = ceil(1.5 * aspect / ASPECT_MAX);
    extend_title(panel, " (height stretched ", stretch, " times)");
    return aspect / stretch;
}

/* The directions of x, y and z, in the margin of a view that has no axes. */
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

static void outline_window(cairo_t *cairo, const Axes *axes, const View *window) {
    double x = axes_x(axes, window->low[0]), y = axes_y(axes, window->high[1]);
    canvas_colour(cairo, colour_of_series(1));
    cairo_set_line_width(cairo, 2.5);
    cairo_rectangle(cairo, x, y, axes_x(axes, window->high[0]) - x,
                    axes_y(axes, window->low[1]) - y);
    cairo_stroke(cairo);
}

static void draw_field(cairo_t *cairo, const Figure *figure, int index) {
    static const char *const names[] = {[QUANTITY_SPEED] = "speed",
                                        [QUANTITY_PRESSURE] = "pressure",
                                        [QUANTITY_SHEAR] = "shear stress"};
    const Panel *panel = &figure->panels[index];
    const View *view = &panel->scene.view;
    Rectangle area = figure->layout.fields[index];
    image_draw(cairo, &panel->image, area.x, area.y);
    axes_draw_title(cairo, area, figure->layout.title_room, panel->title);
    axes_draw_colour_bar(cairo, area, &panel->image.scale, names[panel->scene.quantity]);

    int across = view_axis_along(view->right), upward = view_axis_along(view->up);
    if (across < 0 || upward < 0) {
        draw_triad(cairo, view, area);
        return;
    }
    const int *user_axis = figure->mesh->frame.axis;
    Axes axes = {.area = area,
                 .x = {view->low[0], view->high[0], false},
                 .y = {view->low[1], view->high[1], false},
                 .x_label = AXIS_NAMES[user_axis[across]],
                 .y_label = AXIS_NAMES[user_axis[upward]]};
    axes_draw(cairo, &axes);
    if (figure->close_up && index == figure->count - 1)
        outline_window(cairo, &axes, figure->close_up);
}

static Error *draw_history(cairo_t *cairo, const PlotNotes *notes, Rectangle area) {
    SCRATCH(scratch);
    double *iteration;
    NEW(scratch, iteration, notes->iterations + 1);
    for (int k = 0; k <= notes->iterations; k++)
        iteration[k] = k;
    Series series = {NULL, notes->iterations + 1, iteration, notes->history};
    LineChart chart = {"Convergence", "iteration", "relative residual", false, true, 1, &series};
    lines_draw_panel(cairo, &(ChartSheet){.panel_count = 1, .panels = &chart}, 0, area);
    return NULL;
}

static Error *paint_figure(cairo_t *cairo, const void *context) {
    SCRATCH(scratch);
    const Figure *figure = context;
    Text title; /* a file's name may be in any encoding */
    TRY(text_decode_legacy(scratch, figure->notes->title, strlen(figure->notes->title), &title));
    canvas_heading(cairo, figure->layout.width, title.bytes, figure->notes->subtitle);
    for (int k = 0; k < figure->count; k++)
        draw_field(cairo, figure, k);
    return draw_history(cairo, figure->notes, figure->layout.history);
}

Error *plot_check(const Comm *comm, const char *path) {
    if (!path_has_ending(path, ".png"))
        return error_input("pictures are written as PNG, so end the name %s in .png", path);
    return comm_agree(comm, comm->rank == 0 ? staged_check(path) : NULL);
}

Error *plot_write(const char *path, const Flow *flow, const PlotNotes *notes) {
    SCRATCH(scratch);
    Figure figure = {.mesh = flow->mesh, .notes = notes};
    if (flow->mesh->dim == 2)
        plan_2d(flow->mesh, &figure);
    else
        plan_3d(flow, &figure);

    double aspects[LAYOUT_FIELDS_MAX];
    for (int k = 0; k < figure.count; k++)
        aspects[k] = choose_aspect(&figure.panels[k]);
    figure.layout = layout_choose(aspects, figure.count);
    for (int k = 0; k < figure.count; k++) {
        Panel *panel = &figure.panels[k];
        panel->image.width = (int)figure.layout.fields[k].width;
        panel->image.height = (int)figure.layout.fields[k].height;
        TRY(image_create(scratch, flow, &panel->scene, &panel->image));
    }
    const Comm *comm = flow->mesh->comm;
    return comm_agree(comm, comm->rank > 0
                                ? NULL
                                : canvas_save(path, figure.layout.width, figure.layout.height,
                                              paint_figure, &figure));
}
