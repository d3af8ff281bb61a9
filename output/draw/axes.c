#include "output/draw/axes.h"

#include <math.h>
#include <string.h>

enum { TICK_LENGTH = 6, TICK_GAP = 11, X_SPACING = 72, Y_SPACING = 42 };
enum { BAR_GAP = 20, BAR_WIDTH = 20, BAR_TIP = 14 };

/* A line one pixel wide is sharp only through the middle of pixels. */
static double crisp(double position) {
    return floor(position) + 0.5;
}

static double widest_text(cairo_t *cairo, const Ticks *ticks) {
    double widest = 0;
    for (int k = 0; k < ticks->count; k++)
        widest = fmax(widest, canvas_text_width(cairo, TYPE_TICK, ticks->text[k]));
    return widest;
}

static void draw_x_axis(cairo_t *cairo, const Axes *axes) {
    Rectangle area = axes->area;
    double bottom = area.y + area.height;
    Ticks ticks = axis_ticks(axes->x, area.width / X_SPACING);
    double spacing = widest_text(cairo, &ticks) + 2 * TICK_GAP;
    if (spacing > X_SPACING)
        ticks = axis_ticks(axes->x, area.width / spacing);
    for (int k = 0; k < ticks.count; k++) {
        double x = crisp(axes_x(axes, ticks.value[k]));
        canvas_colour(cairo, FAINT);
        canvas_line(cairo, x, axes->grid ? area.y : bottom, x, bottom);
        canvas_colour(cairo, MUTED);
        canvas_line(cairo, x, bottom, x, bottom + TICK_LENGTH);
        canvas_text(cairo, (TextStyle){.face = TYPE_TICK, .align = 0.5}, x, bottom + 21,
                    ticks.text[k]);
    }
    canvas_text(cairo, (TextStyle){.face = TYPE_LABEL, .align = 0.5, .room = area.width},
                area.x + area.width / 2, bottom + 48, axes->x_label);
}

/* Ticks and a label up the line at `edge`, on its left (side -1) or its right (side 1). */
static void draw_upright_scale(cairo_t *cairo, const Axes *axes, double edge, int side,
                               double room) {
    Rectangle area = axes->area;
    Ticks ticks = axis_ticks(axes->y, area.height / Y_SPACING);
    for (int k = 0; k < ticks.count; k++) {
        double y = crisp(axes_y(axes, ticks.value[k]));
        canvas_colour(cairo, FAINT);
        canvas_line(cairo, edge, y, edge + (axes->grid ? area.width : 0), y);
        canvas_colour(cairo, MUTED);
        canvas_line(cairo, edge, y, edge + side * TICK_LENGTH, y);
        canvas_text(cairo, (TextStyle){.face = TYPE_TICK, .align = side < 0, .room = room},
                    edge + side * TICK_GAP, y, ticks.text[k]);
    }
    double reach = TICK_GAP + fmin(room, widest_text(cairo, &ticks)) + 18;
    bool one_letter = axes->y_label && strlen(axes->y_label) == 1;
    TextStyle style = {
        .face = TYPE_LABEL, .align = 0.5, .upward = !one_letter, .room = area.height + AXES_TOP};
    canvas_text(cairo, style, edge + side * reach, area.y + area.height / 2, axes->y_label);
}

void axes_draw(cairo_t *cairo, const Axes *axes) {
    Rectangle area = axes->area;
    cairo_set_line_width(cairo, 1);
    draw_x_axis(cairo, axes);
    draw_upright_scale(cairo, axes, area.x, -1, AXES_LEFT - 38);
    canvas_colour(cairo, MUTED);
    cairo_rectangle(cairo, crisp(area.x - 1), crisp(area.y - 1), area.width + 1, area.height + 1);
    cairo_stroke(cairo);
}

void axes_draw_title(cairo_t *cairo, Rectangle area, double room, const char *title) {
    canvas_text(cairo, (TextStyle){.face = TYPE_TITLE, .room = room}, area.x, area.y - 24, title);
}

/* The point on a bar's end that says that values go on beyond it. */
static void draw_bar_tip(cairo_t *cairo, double x, double y, double rise, Colour colour) {
    canvas_colour(cairo, colour);
    cairo_move_to(cairo, x, y);
    cairo_line_to(cairo, x + BAR_WIDTH / 2.0, y - rise);
    cairo_line_to(cairo, x + BAR_WIDTH, y);
    cairo_fill(cairo);
}

void axes_draw_colour_bar(cairo_t *cairo, Rectangle area, const ColourScale *scale,
                          const char *label) {
    Rectangle bar = {area.x + area.width + BAR_GAP, area.y + scale->exceeded_above * BAR_TIP,
                     BAR_WIDTH,
                     area.height - (scale->exceeded_above + scale->exceeded_below) * BAR_TIP};
    for (int row = 0; row < bar.height; row++) {
        double value = scale->high - (row + 0.5) / bar.height * (scale->high - scale->low);
        canvas_fill(cairo, (Rectangle){bar.x, bar.y + row, bar.width, 1},
                    colour_of_value(scale, value));
    }
    if (scale->exceeded_above)
        draw_bar_tip(cairo, bar.x, bar.y, BAR_TIP, colour_of_value(scale, scale->high));
    if (scale->exceeded_below)
        draw_bar_tip(cairo, bar.x, bar.y + bar.height, -BAR_TIP,
                     colour_of_value(scale, scale->low));
    cairo_set_line_width(cairo, 1);
    Axes axes = {.area = bar, .y = {scale->low, scale->high, false}, .y_label = label};
    draw_upright_scale(cairo, &axes, bar.x + bar.width, 1, AXES_BAR - BAR_GAP - BAR_WIDTH - 42);
}
