/* Round numbers along an axis, and how to write them. */
#pragma once

#include <stdbool.h>

enum { TICKS_MAX = 16, TICK_TEXT = 40 };

typedef struct {
    double low, high; /* low < high */
    bool log;
} Axis;

typedef struct {
    int count;
    double value[TICKS_MAX];
    char text[TICKS_MAX][TICK_TEXT];
} Ticks;

/* From 0 at the low end to 1 at the high. */
double axis_fraction(Axis axis, double value);

/* About `wanted` ticks; more only if fewer would not show the scale. */
Ticks axis_ticks(Axis axis, double wanted);
