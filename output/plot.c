#include "output/plot.h"

#include "base/text.h"
#include "output/draw/lines.h"
#include "output/path.h"
#include "output/plot/bearings.h"
#include "output/plot/image.h"
#include "output/plot/layout.h"
#include "output/staged.h"

#include <stdio.h>
#include <string.h>

/* A longer domain is stretched across, or nothing in it could be seen. */
static const double ASPECT_MAX = 12;

/* A domain that fills this part of its bounding box is a box. A pipe fills 0.79. */
static const double BOXY_FULLNESS = 0.85;

typedef struct {
    Scene scene;
    char title[128];
    Image image;
} Panel;

typedef struct {
    const Flow *flow;
    const PlotNotes *notes;
    int count;
    Panel panels[LAYOUT_FIELDS_MAX];
    const View *close_up; /* to outline in the last panel, or NULL */
    Layout layout;
} Figure;

static Panel *add_panel(Figure *figure, View view, Show show, Quantity quantity,
                        const char *title) {
    Panel *panel = &figure->panels[figure->count++];
    panel->scene = (Scene){view, show, quantity, .mesh = figure->flow->mesh, .flow = figure->flow};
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
    add_panel(figure, near, SHOW_CELLS, QUANTITY_SPEED, "Speed and streamlines");
    add_panel(figure, near, SHOW_CELLS, QUANTITY_PRESSURE, "Pressure");
    if (far_field) {
        add_panel(figure, whole, SHOW_CELLS, QUANTITY_SPEED, "The whole domain");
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
    bool boxy = cut.fullness > BOXY_FULLNESS;
    if (boxy && view_close_up(flow->mesh, &cut.view))
        view_close_up(flow->mesh, &oblique);
    Show wall = boxy ? SHOW_FAR_WALL : SHOW_WALL;
    add_panel(figure, oblique, wall, QUANTITY_PRESSURE,
              boxy ? "Pressure, near side removed" : "Pressure on the boundary");
    add_panel(figure, oblique, wall, QUANTITY_SHEAR,
              boxy ? "Wall shear stress, near side removed" : "Wall shear stress");
    Panel *section = add_panel(figure, cut.view, SHOW_CUT, QUANTITY_SPEED,
                               "Speed and streamlines in a slanted plane");
    section->scene.cut_depth = cut.depth;
    name_plane(section, &cut);
}

static double choose_aspect(Panel *panel) {
    double aspect = view_extent(&panel->scene.view, 0) / view_extent(&panel->scene.view, 1);
    if (aspect <= ASPECT_MAX)
        return fmax(aspect, 1 / ASPECT_MAX);
    double stretch = ceil(1.5 * aspect / ASPECT_MAX);
    extend_title(panel, " (height stretched ", stretch, " times)");
    return aspect / stretch;
}

static void outline_window(cairo_t *cairo, Axes axes, const View *window) {
    double x = axes_x(&axes, window->low[0]), y = axes_y(&axes, window->high[1]);
    canvas_colour(cairo, colour_of_series(1));
    cairo_set_line_width(cairo, 2.5);
    cairo_rectangle(cairo, x, y, axes_x(&axes, window->high[0]) - x,
                    axes_y(&axes, window->low[1]) - y);
    cairo_stroke(cairo);
}

static void draw_field(cairo_t *cairo, const Figure *figure, int index) {
    static const char *const names[] = {[QUANTITY_SPEED] = "speed",
                                        [QUANTITY_PRESSURE] = "pressure",
                                        [QUANTITY_SHEAR] = "shear stress"};
    const Panel *panel = &figure->panels[index];
    Rectangle area = figure->layout.fields[index];
    image_draw(cairo, &panel->image, area.x, area.y);
    axes_draw_title(cairo, area, figure->layout.title_room, panel->title);
    axes_draw_colour_bar(cairo, area, &panel->image.scale, names[panel->scene.quantity]);
    bearings_draw(cairo, &panel->scene, area);
    if (figure->close_up && index == figure->count - 1)
        outline_window(cairo, bearings_axes(&panel->scene, area), figure->close_up);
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
    const Figure *figure = context;
    TRY(canvas_heading(cairo, figure->layout.width, figure->notes->title, figure->notes->subtitle));
    for (int k = 0; k < figure->count; k++)
        draw_field(cairo, figure, k);
    return draw_history(cairo, figure->notes, figure->layout.history);
}

Error *plot_check(const Comm *comm, const char *path) {
    if (!file_has_ending(path, ".png"))
        return error_input("pictures are written as PNG, so end the name %s in .png", path);
    return comm_agree(comm, comm->rank == 0 ? staged_check(path) : NULL);
}

Error *plot_write(const char *path, const Flow *flow, const PlotNotes *notes) {
    SCRATCH(scratch);
    Figure figure = {.flow = flow, .notes = notes};
    if (flow->mesh->dim == 2)
        plan_2d(flow->mesh, &figure);
    else
        plan_3d(flow, &figure);

    double aspects[LAYOUT_FIELDS_MAX], *aspect = aspects;
    for (Panel *panel = figure.panels; panel < figure.panels + figure.count; panel++)
        *aspect++ = choose_aspect(panel);
    figure.layout = layout_choose(aspects, figure.count);
    for (int k = 0; k < figure.count; k++)
        TRY(image_create(scratch, &figure.panels[k].scene, figure.layout.fields[k],
                         &figure.panels[k].image));
    const Comm *comm = flow->mesh->comm;
    return comm_agree(comm, comm->rank > 0
                                ? NULL
                                : canvas_save(path, figure.layout.width, figure.layout.height,
                                              paint_figure, &figure));
}
