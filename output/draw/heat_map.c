/* A table of numbers as coloured cells. */
#include "output/chart.h"
#include "output/draw/axes.h"

#include <math.h>
#include <stdio.h>

enum { CELL_WIDTH_MIN = 60, CELL_HEIGHT_MIN = 40, AREA_WIDTH = 720, AREA_HEIGHT = 480 };
enum { CAPTION_HEIGHT = 44 };

typedef struct {
    const HeatMap *map;
    Rectangle area;
    int width;
    int best; /* -1 if every run failed */
    int failures;
    ColourScale scale;
} HeatLayout;

static Rectangle cell_area(const HeatLayout *layout, int cell) {
    const HeatMap *map = layout->map;
    double width = layout->area.width / map->columns, height = layout->area.height / map->rows;
    int column = cell % map->columns, from_top = map->rows - 1 - cell / map->columns;
    return (Rectangle){layout->area.x + column * width, layout->area.y + from_top * height, width,
                       height};
}

static void draw_number(cairo_t *cairo, TextStyle style, double x, double y, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.4g", value);
    canvas_text(cairo, style, x, y, text);
}

static void draw_cell(cairo_t *cairo, const HeatLayout *layout, int cell) {
    Rectangle area = cell_area(layout, cell);
    double value = layout->map->values[cell];
    Colour colour = isfinite(value) ? colour_of_value(&layout->scale, value) : FAINT;
    canvas_fill(cairo, (Rectangle){area.x + 1, area.y + 1, area.width - 2, area.height - 2},
                colour);
    TextStyle style = {.face = TYPE_TICK,
                       .align = 0.5,
                       .room = area.width - 10,
                       .colour = colour.green < 0.6 ? &WHITE : &INK};
    double x = area.x + area.width / 2, y = area.y + area.height / 2;
    if (isfinite(value))
        draw_number(cairo, style, x, y, value);
    else
        canvas_text(cairo, style, x, y, "×");
}

static void draw_labels(cairo_t *cairo, const HeatLayout *layout) {
    const HeatMap *map = layout->map;
    Rectangle area = layout->area;
    double bottom = area.y + area.height;
    for (int column = 0; column < map->columns; column++) {
        Rectangle cell = cell_area(layout, column);
        draw_number(cairo, (TextStyle){.face = TYPE_TICK, .align = 0.5, .room = cell.width - 6},
                    cell.x + cell.width / 2, bottom + 18, map->x[column]);
    }
    for (int row = 0; row < map->rows; row++) {
        Rectangle cell = cell_area(layout, row * map->columns);
        draw_number(cairo, (TextStyle){.face = TYPE_TICK, .align = 1, .room = 52}, area.x - 10,
                    cell.y + cell.height / 2, map->y[row]);
    }
    TextStyle style = {.face = TYPE_LABEL, .align = 0.5, .room = area.height};
    canvas_text(cairo, style, area.x + area.width / 2, bottom + 48, map->x_label);
    style.upward = canvas_text_width(cairo, TYPE_LABEL, map->y_label) > 40;
    canvas_text(cairo, style, area.x - 78, area.y + area.height / 2, map->y_label);
}

static void mark_best(cairo_t *cairo, const HeatLayout *layout) {
    const HeatMap *map = layout->map;
    const Colour red = {1, 0.2, 0.2};
    Rectangle cell = cell_area(layout, layout->best);
    cairo_set_line_width(cairo, 4);
    canvas_colour(cairo, red);
    cairo_rectangle(cairo, cell.x + 1, cell.y + 1, cell.width - 2, cell.height - 2);
    cairo_stroke(cairo);

    char caption[128];
    snprintf(caption, sizeof caption, "Framed: the best, %.4g at (%.4g, %.4g).%s",
             map->values[layout->best], map->x[layout->best % map->columns],
             map->y[layout->best / map->columns], layout->failures ? "  ×: failed." : "");
    canvas_text(cairo, (TextStyle){.face = TYPE_LABEL}, layout->area.x,
                layout->area.y + layout->area.height + AXES_BOTTOM + 14, caption);
}

static Error *paint_heat_map(cairo_t *cairo, const void *context) {
    const HeatLayout *layout = context;
    const HeatMap *map = layout->map;
    TRY(canvas_heading(cairo, layout->width, map->title, NULL));
    for (int cell = 0; cell < map->rows * map->columns; cell++)
        draw_cell(cairo, layout, cell);
    draw_labels(cairo, layout);
    if (layout->best >= 0) {
        axes_draw_colour_bar(cairo, layout->area, &layout->scale, map->value_label);
        mark_best(cairo, layout);
    }
    return NULL;
}

Error *chart_write_heat_map(const char *path, const HeatMap *map) {
    if (map->columns < 1 || map->rows < 1)
        return error_input("cannot draw %s: a heat map needs at least one cell", path);
    HeatLayout layout = {.map = map, .best = -1, .scale = {.low = INFINITY, .high = -INFINITY}};
    for (int cell = 0; cell < map->rows * map->columns; cell++) {
        double value = map->values[cell];
        layout.failures += !isfinite(value);
        if (!isfinite(value))
            continue;
        if (value < layout.scale.low)
            layout.best = cell;
        layout.scale.low = fmin(layout.scale.low, value);
        layout.scale.high = fmax(layout.scale.high, value);
    }
    if (layout.scale.high == layout.scale.low)
        layout.scale.high += 1;

    layout.area =
        (Rectangle){AXES_LEFT, CANVAS_HEADING + 12,
                    map->columns * fmax(CELL_WIDTH_MIN, floor((double)AREA_WIDTH / map->columns)),
                    map->rows * fmax(CELL_HEIGHT_MIN, floor((double)AREA_HEIGHT / map->rows))};
    layout.width = (int)(AXES_LEFT + layout.area.width + AXES_BAR);
    int height = (int)(layout.area.y + layout.area.height + AXES_BOTTOM + CAPTION_HEIGHT);
    return canvas_save(path, layout.width, height, paint_heat_map, &layout);
}
