#include "output/faces/labels.h"

#include <math.h>

enum { HEIGHT = 26, PADDING = 7, WIDTH_MAX = 240, DOT_RADIUS = 3 };

/* Places are tried on rings around the anchor. */
enum { RINGS = 12, RING_STEP = 22, DIRECTIONS = 12 };

typedef struct {
    const Parts *parts;
    const Anchor *anchors;
    Rectangle bounds;
    Rectangle boxes[PARTS_MAX]; /* empty until it is placed */
} Board;

static double shared_area(Rectangle a, Rectangle b) {
    return fmax(0, fmin(a.x + a.width, b.x + b.width) - fmax(a.x, b.x)) *
           fmax(0, fmin(a.y + a.height, b.y + b.height) - fmax(a.y, b.y));
}

static Rectangle box_around(double x, double y, double width, double height) {
    return (Rectangle){x - width / 2, y - height / 2, width, height};
}

static bool lies_on_part(const Anchor *anchor, double width) {
    return anchor->room > 0.4 * width;
}

/* The area of `box` that is out of bounds, or hides something. */
static double harm_of(const Board *board, int part, Rectangle box) {
    double harm = box.width * box.height - shared_area(box, board->bounds);
    for (int k = 0; k < board->parts->count; k++) {
        const Anchor *anchor = &board->anchors[k];
        harm += shared_area(box, board->boxes[k]);
        if (anchor->room > 0 && (k != part || !lies_on_part(anchor, box.width)))
            harm += shared_area(box, box_around(anchor->x, anchor->y, HEIGHT, HEIGHT));
    }
    return harm;
}

static Rectangle find_place(const Board *board, int part, double width) {
    const Anchor *anchor = &board->anchors[part];
    Rectangle best = {0};
    double least = INFINITY;
    for (int k = 0; k < RINGS * DIRECTIONS && least >= 1; k++) {
        int ring = k / DIRECTIONS;
        double angle = 2 * M_PI * k / DIRECTIONS, reach = ring * RING_STEP;
        Rectangle box = box_around(anchor->x + reach * sin(angle), anchor->y - reach * cos(angle),
                                   width, HEIGHT);
        double harm = harm_of(board, part, box);
        best = harm < least ? box : best;
        least = fmin(least, harm);
    }
    return best;
}

static void draw_leader(cairo_t *cairo, const Anchor *anchor, Rectangle box) {
    canvas_colour(cairo, INK);
    cairo_set_line_width(cairo, 1.5);
    canvas_line(cairo, anchor->x, anchor->y, box.x + box.width / 2, box.y + box.height / 2);
    cairo_arc(cairo, anchor->x, anchor->y, DOT_RADIUS, 0, 2 * M_PI);
    cairo_fill(cairo);
}

static void draw_box(cairo_t *cairo, Rectangle box, int part, const char *name) {
    const double border = 2;
    canvas_fill(cairo, box, colour_of_part(part));
    double x = box.x + box.width / 2, y = box.y + box.height / 2;
    canvas_fill(cairo, box_around(x, y, box.width - 2 * border, box.height - 2 * border), WHITE);
    canvas_text(cairo, (TextStyle){.face = TYPE_TICK, .align = 0.5, .room = WIDTH_MAX}, x, y, name);
}

void labels_draw(cairo_t *cairo, const Parts *parts, const Anchor *anchors, Rectangle bounds) {
    Board board = {parts, anchors, .bounds = bounds};
    for (int part = 0; part < parts->count; part++) {
        if (anchors[part].room == 0)
            continue;
        double width = fmin(canvas_text_width(cairo, TYPE_TICK, parts->names[part]), WIDTH_MAX);
        board.boxes[part] = find_place(&board, part, width + 2 * PADDING);
        draw_leader(cairo, &anchors[part], board.boxes[part]);
    }
    for (int part = 0; part < parts->count; part++)
        if (anchors[part].room > 0)
            draw_box(cairo, board.boxes[part], part, parts->names[part]);
}
