#include "output/draw/lines.h"

#include "output/draw/axes.h"

#include <math.h>
#include <string.h>

enum { PANEL_WIDTH = 440, PANEL_HEIGHT = 340, PANEL_GAP = 24, SHEET_WIDTH_MIN = 800 };
enum { LEGEND_ROW = 36, LEGEND_SAMPLE = 56, MARKED_POINTS_MAX = 32 };

static bool is_drawable(const LineChart *chart, const Series *series, int k) {
    double x = series->x[k], y = series->y[k];
    return isfinite(x) && isfinite(y) && (x > 0 || !chart->log_x) && (y > 0 || !chart->log_y);
}

/* Leaves some room around the data, and gives a length to an axis with one value or none. */
static Axis with_margins(Axis axis) {
    if (axis.low > axis.high)
        axis.low = axis.high = 1;
    if (axis.log) {
        double factor = fmax(pow(axis.high / axis.low, 0.05), 1.1);
        return (Axis){axis.low / factor, axis.high * factor, true};
    }
    double margin = 0.05 * (axis.high > axis.low ? axis.high - axis.low : fabs(axis.high) + 1);
    return (Axis){axis.low == 0 ? 0 : axis.low - margin, axis.high + margin, false};
}

static Axes fit_axes(const LineChart *chart, Rectangle area) {
    Axis x = {INFINITY, -INFINITY, chart->log_x};
    Axis y = chart->log_y ? (Axis){INFINITY, -INFINITY, true} : (Axis){0, 0, false};
    for (int s = 0; s < chart->series_count; s++) {
        const Series *series = &chart->series[s];
        for (int k = 0; k < series->count; k++) {
            if (!is_drawable(chart, series, k))
                continue;
            x = (Axis){fmin(x.low, series->x[k]), fmax(x.high, series->x[k]), x.log};
            y = (Axis){fmin(y.low, series->y[k]), fmax(y.high, series->y[k]), y.log};
        }
    }
    return (Axes){area, with_margins(x), with_margins(y), chart->x_label, chart->y_label, true};
}

/* The series of all panels, counted through; NULL past the last. */
static const Series *nth_series(const ChartSheet *sheet, int n) {
    for (int panel = 0; panel < sheet->panel_count; n -= sheet->panels[panel++].series_count)
        if (n < sheet->panels[panel].series_count)
            return &sheet->panels[panel].series[n];
    return NULL;
}

static int first_with_name(const ChartSheet *sheet, const char *name) {
    for (int n = 0;; n++) {
        const char *other = nth_series(sheet, n)->name;
        if (other == name || (other && name && strcmp(other, name) == 0))
            return n;
    }
}

/* How many different names come before this one. */
static int style_of(const ChartSheet *sheet, const char *name) {
    int style = 0;
    for (int n = first_with_name(sheet, name) - 1; n >= 0; n--)
        style += first_with_name(sheet, nth_series(sheet, n)->name) == n;
    return style;
}

/* Five shapes against seven colours: 35 styles differ. */
static void draw_marker(cairo_t *cairo, int style, double x, double y) {
    static const struct {
        int corners;
        double radius, turn;
    } shapes[] = {{24, 5, 0}, {4, 6.5, 0.125}, {3, 7.5, 0}, {4, 7, 0}, {3, 7.5, 0.5}};
    int shape = style % 5;
    for (int k = 0; k < shapes[shape].corners; k++) {
        double angle = 2 * M_PI * (shapes[shape].turn + (double)k / shapes[shape].corners);
        cairo_line_to(cairo, x + shapes[shape].radius * sin(angle),
                      y - shapes[shape].radius * cos(angle));
    }
    cairo_fill(cairo);
}

static void use_style(cairo_t *cairo, int style) {
    canvas_colour(cairo, colour_of_series(style));
    cairo_set_line_width(cairo, 2.5);
    cairo_set_dash(cairo, (double[]){8, 5}, style >= 7 ? 2 : 0, 0);
}

static void draw_series(cairo_t *cairo, const LineChart *chart, const Axes *axes,
                        const Series *series, int style) {
    cairo_save(cairo);
    use_style(cairo, style);
    for (int k = 0; k < series->count; k++) {
        if (is_drawable(chart, series, k))
            cairo_line_to(cairo, axes_x(axes, series->x[k]), axes_y(axes, series->y[k]));
        else
            cairo_new_sub_path(cairo);
    }
    cairo_stroke(cairo);
    for (int k = 0; k < series->count && series->count <= MARKED_POINTS_MAX; k++)
        if (is_drawable(chart, series, k))
            draw_marker(cairo, style, axes_x(axes, series->x[k]), axes_y(axes, series->y[k]));
    cairo_restore(cairo);
}

void lines_draw_panel(cairo_t *cairo, const ChartSheet *sheet, int panel, Rectangle area) {
    const LineChart *chart = &sheet->panels[panel];
    Axes axes = fit_axes(chart, area);
    axes_draw(cairo, &axes);
    axes_draw_title(cairo, area, area.width, chart->title);
    for (int s = 0; s < chart->series_count; s++)
        draw_series(cairo, chart, &axes, &chart->series[s], style_of(sheet, chart->series[s].name));
}

typedef struct {
    const ChartSheet *sheet;
    int columns, panel_width, width, top, legend_top, legend_columns;
    double entry_width;
} SheetLayout;

static bool is_in_legend(const ChartSheet *sheet, int n) {
    const char *name = nth_series(sheet, n)->name;
    return name && first_with_name(sheet, name) == n;
}

static void draw_legend(cairo_t *cairo, const SheetLayout *layout) {
    for (int n = 0, entry = 0; nth_series(layout->sheet, n); n++) {
        if (!is_in_legend(layout->sheet, n))
            continue;
        const char *name = nth_series(layout->sheet, n)->name;
        int style = style_of(layout->sheet, name), row = entry / layout->legend_columns;
        double x = AXES_LEFT + entry++ % layout->legend_columns * layout->entry_width;
        double y = layout->legend_top + (row + 0.5) * LEGEND_ROW;
        cairo_save(cairo);
        use_style(cairo, style);
        canvas_line(cairo, x, y, x + LEGEND_SAMPLE - 12, y);
        draw_marker(cairo, style, x + (LEGEND_SAMPLE - 12) / 2.0, y);
        cairo_restore(cairo);
        TextStyle text = {.face = TYPE_TICK, .room = layout->entry_width - LEGEND_SAMPLE - 12};
        canvas_text(cairo, text, x + LEGEND_SAMPLE, y, name);
    }
}

static Error *paint_sheet(cairo_t *cairo, const void *context) {
    const SheetLayout *layout = context;
    TRY(canvas_heading(cairo, layout->width, layout->sheet->title, NULL));
    for (int panel = 0; panel < layout->sheet->panel_count; panel++) {
        int row = panel / layout->columns, column = panel % layout->columns;
        Rectangle area = {AXES_LEFT + column * (AXES_LEFT + layout->panel_width + PANEL_GAP),
                          layout->top + AXES_TOP + row * (AXES_TOP + PANEL_HEIGHT + AXES_BOTTOM),
                          layout->panel_width, PANEL_HEIGHT};
        lines_draw_panel(cairo, layout->sheet, panel, area);
    }
    draw_legend(cairo, layout);
    return NULL;
}

/* Returns the number of rows. Text cannot be measured before there is a canvas, so it guesses. */
static int arrange_legend(SheetLayout *layout) {
    const double letter_width = 10.5, room = layout->width - AXES_LEFT;
    int entries = 0;
    size_t longest = 0;
    for (int n = 0; nth_series(layout->sheet, n); n++) {
        if (!is_in_legend(layout->sheet, n))
            continue;
        size_t length = strlen(nth_series(layout->sheet, n)->name);
        longest = length > longest ? length : longest;
        entries++;
    }
    layout->entry_width = fmin(room, LEGEND_SAMPLE + letter_width * longest + 32);
    layout->legend_columns = (int)(room / layout->entry_width);
    return (entries + layout->legend_columns - 1) / layout->legend_columns;
}

Error *chart_write_lines(const char *path, const ChartSheet *sheet) {
    SheetLayout layout = {.sheet = sheet, .top = sheet->title ? CANVAS_HEADING : 0};
    layout.columns = (int)fmax(1, fmin(sheet->columns, sheet->panel_count));
    layout.panel_width = layout.columns > 1 ? PANEL_WIDTH : SHEET_WIDTH_MIN - AXES_LEFT;
    layout.width = layout.columns * (AXES_LEFT + layout.panel_width + PANEL_GAP) + PANEL_GAP;
    int rows = (sheet->panel_count + layout.columns - 1) / layout.columns;
    layout.legend_top = layout.top + rows * (AXES_TOP + PANEL_HEIGHT + AXES_BOTTOM);
    int height = layout.legend_top + arrange_legend(&layout) * LEGEND_ROW + PANEL_GAP;
    return canvas_save(path, layout.width, height, paint_sheet, &layout);
}
