#include "output/plot_faces.h"

#include "output/faces/anchors.h"
#include "output/faces/outline.h"
#include "output/plot/bearings.h"
#include "output/plot/image.h"

#include <stdio.h>

enum { PANELS_MAX = 3, PICTURE_WIDTH = 1920, PANEL_HEIGHT_MAX = 640, PANEL_SIDE_MIN = 40 };

/* Room for labels above and below a panel, and the size of an entry in the legend. */
enum { LABEL_MARGIN = 40, ENTRY_WIDTH = 300, ENTRY_HEIGHT = 34, SWATCH = 20 };
enum { LEGEND_COLUMNS = (PICTURE_WIDTH - 2 * CANVAS_MARGIN) / ENTRY_WIDTH };

/* A thinner 2D domain is stretched, or its walls would run together. */
static const double ASPECT_MAX = 12;

typedef struct {
    Scene scene;
    const char *title;
    Rectangle area;
    Image image; /* in 3D */
    Anchor anchors[PARTS_MAX];
} Panel;

typedef struct {
    const Mesh *mesh;
    const char *title;
    Parts parts;
    int count;
    Panel panels[PANELS_MAX];
} Figure;

/* Wide panels stand under each other, and others side by side. All have one size. */
static Rectangle place_panel(const Mesh *mesh, const View *view, int index) {
    double aspect = view_extent(view, 0) / view_extent(view, 1);
    aspect = mesh->dim == 2 ? fmin(aspect, ASPECT_MAX) : aspect;
    int columns = mesh->dim == 2 || aspect > 2 ? 1 : 2, row = index / columns;
    double pitch = (double)PICTURE_WIDTH / columns, widest = pitch - 2 * AXES_LEFT;
    double height = fmin(PANEL_HEIGHT_MAX, widest / aspect);
    Rectangle area = {.width = round(fmax(height * aspect, PANEL_SIDE_MIN)),
                      .height = round(fmax(height, PANEL_SIDE_MIN))};
    area.x = round(index % columns * pitch + (pitch - area.width) / 2);
    area.y = CANVAS_HEADING + AXES_TOP + LABEL_MARGIN +
             row * (AXES_TOP + area.height + 2 * LABEL_MARGIN);
    return area;
}

static Error *add_panel(Pool *pool, Figure *figure, View view, Show show, const char *title) {
    Panel *panel = &figure->panels[figure->count];
    *panel = (Panel){.scene = {view, show, QUANTITY_PART, .mesh = figure->mesh,
                               .facet_part = figure->parts.of_facet},
                     .title = title,
                     .area = place_panel(figure->mesh, &view, figure->count++)};
    if (figure->mesh->dim == 2) {
        outline_anchors(&panel->scene, panel->area, panel->anchors);
        return NULL;
    }
    SCRATCH(scratch);
    Raster raster = image_raster(panel->area);
    TRY(raster_render(scratch, &panel->scene, &raster));
    TRY(anchors_find(&raster, panel->area, panel->anchors));
    return image_develop(pool, &raster, &panel->scene, &panel->image);
}

static bool is_in_view(const Figure *figure, int part) {
    for (int k = 0; k < figure->count; k++)
        if (figure->panels[k].anchors[part].room > 0)
            return true;
    return false;
}

static Error *add_panels(Pool *pool, Figure *figure) {
    const Mesh *mesh = figure->mesh;
    if (mesh->dim == 2) {
        View plane = view_plane(mesh);
        bool thin = view_extent(&plane, 0) > ASPECT_MAX * view_extent(&plane, 1);
        return add_panel(pool, figure, plane, SHOW_CELLS,
                         thin ? "The boundary (height stretched)" : "The boundary");
    }
    View broadside = view_broadside(mesh), front = view_oblique(mesh, &broadside);
    View back = view_of_mesh(mesh, vec3_times(-1, front.right), front.up);
    TRY(add_panel(pool, figure, front, SHOW_WALL, "From one side"));
    TRY(add_panel(pool, figure, back, SHOW_WALL, "From the other side"));
    for (int part = 0; part < figure->parts.count; part++)
        if (!is_in_view(figure, part))
            return add_panel(pool, figure, front, SHOW_FAR_WALL, "With the near side removed");
    return NULL;
}

static void draw_panel(cairo_t *cairo, const Figure *figure, const Panel *panel) {
    Rectangle area = panel->area;
    Rectangle bounds = {area.x - AXES_LEFT, area.y - LABEL_MARGIN, area.width + 2 * AXES_LEFT,
                        area.height + 2 * LABEL_MARGIN};
    bearings_draw(cairo, &panel->scene, area);
    if (figure->mesh->dim == 2)
        outline_draw(cairo, &panel->scene, area);
    else
        image_draw(cairo, &panel->image, area.x, area.y);
    axes_draw_title(cairo, (Rectangle){area.x, bounds.y, area.width, bounds.height},
                    0.5 * PICTURE_WIDTH, panel->title);
    if (figure->mesh->dim == 2) /* the numbers on the axes stay clear */
        bounds = (Rectangle){area.x, bounds.y, area.width + AXES_LEFT, area.height + LABEL_MARGIN};
    labels_draw(cairo, &figure->parts, panel->anchors, bounds);
}

/* The middle of the left side of an entry of the legend. */
static Vec3 place_entry(const Figure *figure, int entry) {
    Rectangle last = figure->panels[figure->count - 1].area;
    int row = entry / LEGEND_COLUMNS;
    return (Vec3){CANVAS_MARGIN + entry % LEGEND_COLUMNS * ENTRY_WIDTH,
                  last.y + last.height + AXES_BOTTOM + (row + 0.5) * ENTRY_HEIGHT, 0};
}

static void draw_entry(cairo_t *cairo, Vec3 at, int part, const char *name, const char *remark) {
    const double room = ENTRY_WIDTH - 3 * SWATCH - canvas_text_width(cairo, TYPE_LABEL, remark);
    const double x = at.x + 1.5 * SWATCH;
    canvas_fill(cairo, (Rectangle){at.x, at.y - 0.5 * SWATCH, SWATCH, SWATCH},
                colour_of_part(part));
    canvas_text(cairo, (TextStyle){.face = TYPE_TICK, .room = room}, x, at.y, name);
    canvas_text(cairo, (TextStyle){.face = TYPE_LABEL},
                x + fmin(room, canvas_text_width(cairo, TYPE_TICK, name)), at.y, remark);
}

static Error *paint_figure(cairo_t *cairo, const void *context) {
    const Figure *figure = context;
    const Parts *parts = &figure->parts;
    TRY(canvas_heading(cairo, PICTURE_WIDTH, figure->title, NULL));
    for (int k = 0; k < figure->count; k++)
        draw_panel(cairo, figure, &figure->panels[k]);
    for (int part = 0; part < parts->count; part++)
        draw_entry(cairo, place_entry(figure, part), part, parts->names[part],
                   is_in_view(figure, part) ? "" : " (hidden)");
    char more[32];
    snprintf(more, sizeof more, "%d more", parts->left_out);
    if (parts->left_out)
        draw_entry(cairo, place_entry(figure, parts->count), NO_PART, more, "");
    return NULL;
}

Error *plot_write_faces(const char *path, const Mesh *whole, const Naming *naming,
                        const char *title) {
    SCRATCH(scratch);
    Figure figure = {.mesh = whole, .title = title};
    TRY(parts_create(scratch, whole, naming, &figure.parts));
    TRY(add_panels(scratch, &figure));
    int last_entry = figure.parts.count - (figure.parts.left_out == 0);
    return canvas_save(path, PICTURE_WIDTH, (int)place_entry(&figure, last_entry).y + CANVAS_MARGIN,
                       paint_figure, &figure);
}
