#include "output/draw/canvas.h"

#include "base/text.h"
#include "output/staged.h"

#include <fontconfig/fontconfig.h>
#include <math.h>
#include <string.h>

typedef struct {
    StagedFile file;
    Error *error;
} PngSink;

static cairo_status_t write_png_bytes(void *context, const unsigned char *data, unsigned bytes) {
    PngSink *sink = context;
    sink->error = error_first(sink->error, staged_write(&sink->file, data, bytes));
    return sink->error ? CAIRO_STATUS_WRITE_ERROR : CAIRO_STATUS_SUCCESS;
}

static Error *drawing_error(const char *path, cairo_status_t status) {
    return status ? error_system("cannot draw %s: %s", path, cairo_status_to_string(status)) : NULL;
}

static Error *save_png(const char *path, cairo_surface_t *surface) {
    PngSink sink = {0};
    TRY(staged_open(path, &sink.file));
    cairo_status_t status = cairo_surface_write_to_png_stream(surface, write_png_bytes, &sink);
    return staged_finish(comm_self(), &sink.file, 1,
                         error_first(sink.error, drawing_error(path, status)));
}

Error *canvas_save(const char *path, int width, int height, Painter *paint, const void *context) {
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cairo = cairo_create(surface);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    canvas_fill(cairo, (Rectangle){0, 0, width, height}, WHITE);

    Error *error = paint(cairo, context);
    if (!error)
        error = drawing_error(path, cairo_status(cairo));
    if (!error)
        error = save_png(path, surface);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    /* The font caches would otherwise stay to the end, where leak checkers report them. */
    cairo_debug_reset_static_data();
    FcFini();
    return error;
}

void canvas_colour(cairo_t *cairo, Colour colour) {
    cairo_set_source_rgb(cairo, colour.red, colour.green, colour.blue);
}

void canvas_line(cairo_t *cairo, double x0, double y0, double x1, double y1) {
    cairo_move_to(cairo, x0, y0);
    cairo_line_to(cairo, x1, y1);
    cairo_stroke(cairo);
}

void canvas_fill(cairo_t *cairo, Rectangle area, Colour colour) {
    canvas_colour(cairo, colour);
    cairo_rectangle(cairo, area.x, area.y, area.width, area.height);
    cairo_fill(cairo);
}

static const struct {
    double size;
    cairo_font_weight_t weight;
    const Colour *colour;
} TYPEFACES[] = {
    [TYPE_HEADING] = {32, CAIRO_FONT_WEIGHT_BOLD, &INK},
    [TYPE_TITLE] = {23, CAIRO_FONT_WEIGHT_NORMAL, &INK},
    [TYPE_LABEL] = {20, CAIRO_FONT_WEIGHT_NORMAL, &MUTED},
    [TYPE_TICK] = {18, CAIRO_FONT_WEIGHT_NORMAL, &INK},
};

/* Leaves the typeface selected. */
double canvas_text_width(cairo_t *cairo, Typeface face, const char *text) {
    cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, TYPEFACES[face].weight);
    cairo_set_font_size(cairo, TYPEFACES[face].size);
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, text, &extents);
    return extents.x_advance;
}

void canvas_text(cairo_t *cairo, TextStyle style, double x, double y, const char *text) {
    const double capital_height = 0.73;
    cairo_save(cairo);
    double width = canvas_text_width(cairo, style.face, text);
    double shrink = style.room > 0 && width > style.room ? style.room / width : 1;
    cairo_translate(cairo, x, y);
    cairo_rotate(cairo, style.upward ? -M_PI / 2 : 0);
    cairo_scale(cairo, shrink, shrink);
    canvas_colour(cairo, *(style.colour ? style.colour : TYPEFACES[style.face].colour));
    cairo_move_to(cairo, -style.align * width, 0.5 * capital_height * TYPEFACES[style.face].size);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

Error *canvas_heading(cairo_t *cairo, double width, const char *title, const char *subtitle) {
    SCRATCH(scratch);
    Text decoded;
    TRY(text_decode_legacy(scratch, title ? title : "", title ? strlen(title) : 0, &decoded));
    title = decoded.bytes;
    const double y = 42, gap = 24;
    double room = (width - 2 * CANVAS_MARGIN) * (subtitle ? 0.5 : 1);
    canvas_text(cairo, (TextStyle){.face = TYPE_HEADING, .room = room}, CANVAS_MARGIN, y, title);
    double x = CANVAS_MARGIN + fmin(room, canvas_text_width(cairo, TYPE_HEADING, title)) + gap;
    canvas_text(cairo, (TextStyle){.face = TYPE_LABEL, .room = width - CANVAS_MARGIN - x}, x, y + 4,
                subtitle);
    return NULL;
}
