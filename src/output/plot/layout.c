#include "output/plot/layout.h"

#include "output/draw/axes.h"

#include <math.h>

enum { HISTORY_WIDTH = 330, HISTORY_HEIGHT_MIN = 240, HISTORY_HEIGHT_MAX = 560 };
enum { HISTORY_COLUMN = AXES_LEFT + HISTORY_WIDTH + CANVAS_MARGIN };

/* Fields fill rows of `columns` within `width`. The history takes the next place if the fields
 * have the whole width, and else stands to their right. */
typedef struct {
    int columns, width, tallest;
} Arrangement;

static Layout arrange(Arrangement plan, const double *aspects, int count) {
    int pitch = plan.width / plan.columns, widest = pitch - AXES_LEFT - AXES_BAR;
    Layout layout = {.height = CANVAS_HEADING, .title_room = widest + AXES_BAR - CANVAS_MARGIN};
    double top = 0;
    for (int k = 0; k < count; k++) {
        int column = k % plan.columns;
        if (column == 0)
            top = layout.height + AXES_TOP;
        double height = fmin(plan.tallest, widest / aspects[k]);
        layout.fields[k] =
            (Rectangle){AXES_LEFT + column * pitch, top, ceil(height * aspects[k]), ceil(height)};
        layout.height = (int)fmax(layout.height, top + ceil(height) + AXES_BOTTOM);
    }
    Rectangle *history = &layout.history;
    if (plan.width == LAYOUT_WIDTH)
        *history = (Rectangle){AXES_LEFT + pitch, top, widest, 0};
    else
        *history = (Rectangle){plan.width + AXES_LEFT, layout.fields[0].y, HISTORY_WIDTH, 0};
    history->height = fmin(fmax(layout.height - AXES_BOTTOM - history->y, HISTORY_HEIGHT_MIN),
                           HISTORY_HEIGHT_MAX);
    layout.height = (int)fmax(layout.height, history->y + history->height + AXES_BOTTOM) + 8;
    return layout;
}

Layout layout_choose(const double *aspects, int count) {
    const int beside_history = LAYOUT_WIDTH - HISTORY_COLUMN;
    Arrangement stack = {1, beside_history, count == 2 ? 400 : 290};
    Arrangement grid =
        count == 2 ? (Arrangement){2, beside_history, 720} : (Arrangement){2, LAYOUT_WIDTH, 440};
    Layout stacked = arrange(stack, aspects, count), gridded = arrange(grid, aspects, count);
    return stacked.fields[0].width > gridded.fields[0].width ? stacked : gridded;
}
