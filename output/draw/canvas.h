/* A picture in memory, and the strokes and text that all pictures share. Units are pixels, and y
 * points down. Cairo remembers a failure, so drawing needs no checks until the end. */
#pragma once

#include "base/error.h"
#include "output/draw/colour.h"

#include <cairo.h>

typedef struct {
    double x, y, width, height;
} Rectangle;

typedef Error *Painter(cairo_t *cairo, const void *context);

/* Calls `paint` on a white picture and saves that as a staged PNG file. */
Error *canvas_save(const char *path, int width, int height, Painter *paint, const void *context);

void canvas_colour(cairo_t *cairo, Colour colour);
void canvas_line(cairo_t *cairo, double x0, double y0, double x1, double y1);
void canvas_fill(cairo_t *cairo, Rectangle area, Colour colour);

typedef enum { TYPE_HEADING, TYPE_TITLE, TYPE_LABEL, TYPE_TICK } Typeface;

typedef struct {
    Typeface face;
    double align; /* the part of the text that lies before x: 0, 0.5 to centre it, or 1 */
    bool upward;
    double room;          /* if set, longer text is made smaller to fit */
    const Colour *colour; /* NULL for the typeface's own */
} TextStyle;

/* One line, with the middle of its capitals at y. `text` is UTF-8 or NULL. */
void canvas_text(cairo_t *cairo, TextStyle style, double x, double y, const char *text);
double canvas_text_width(cairo_t *cairo, Typeface face, const char *text);

/* The margin of a picture, and the height that its heading takes. */
enum { CANVAS_MARGIN = 32, CANVAS_HEADING = 76 };

/* `title` may be a file's name, and so in any encoding. */
Error *canvas_heading(cairo_t *cairo, double width, const char *title, const char *subtitle);
