#include "output/plot/layout.h"

#include "output/draw/axes.h"

#include <math.h>

enum { WIDTH_MAX = 1920, FIELD_ROOM_MIN = 300 };
enum { HISTORY_WIDTH = 330, HISTORY_HEIGHT_MIN = 240, HISTORY_HEIGHT_MAX = 560 };
enum { HISTORY_COLUMN = AXES_LEFT + HISTORY_WIDTH + CANVAS_MARGIN };

/* Fields fill rows of `columns`. The history takes the place that they leave in the last row, or
 * else stands to their right. */
static Layout arrange(int columns, double tallest, const double *aspects, int count) {
    bool history_beside = count % columns == 0;
    int pitch_max = (WIDTH_MAX - (history_beside ? HISTORY_COLUMN : 0)) / columns;
    Layout layout = {.height = CANVAS_HEADING};
    double widest = FIELD_ROOM_MIN;
    for (int k = 0; k < count; k++) {
        double height = fmin(tallest, (pitch_max - AXES_LEFT - AXES_BAR) / aspects[k]);
        layout.fields[k] = (Rectangle){0, 0, round(height * aspects[k]), round(height)};
        widest = fmax(widest, layout.fields[k].width);
    }

    double pitch = AXES_LEFT + widest + AXES_BAR, top = 0;
    for (int k = 0; k < count; k++) {
        top = k % columns ? top : layout.height + AXES_TOP;
        layout.fields[k].x = AXES_LEFT + k % columns * pitch;
        layout.fields[k].y = top;
        layout.height = (int)fmax(layout.height, top + layout.fields[k].height + AXES_BOTTOM);
    }

    Rectangle history = history_beside ? (Rectangle){AXES_LEFT + columns * pitch,
                                                     layout.fields[0].y, HISTORY_WIDTH, 0}
                                       : (Rectangle){AXES_LEFT + pitch, top, widest, 0};
    history.height =
        fmin(fmax(layout.height - AXES_BOTTOM - history.y, HISTORY_HEIGHT_MIN), HISTORY_HEIGHT_MAX);
    layout.history = history;
    layout.title_room = widest + AXES_BAR;
    layout.width = (int)(columns * pitch) + (history_beside ? HISTORY_COLUMN : 0);
    layout.height = (int)fmax(layout.height, history.y + history.height + AXES_BOTTOM) + 8;
    return layout;
}

Layout layout_choose(const double *aspects, int count) {
    Layout stacked = arrange(1, count == 2 ? 400 : 290, aspects, count);
    Layout paired = arrange(2, count == 2 ? 720 : 440, aspects, count);
    return stacked.fields[0].width > paired.fields[0].width ? stacked : paired;
}
