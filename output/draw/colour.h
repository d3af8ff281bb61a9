/* Colours for values, lines and areas. */
#pragma once

#include <stdbool.h>

/* sRGB, each from 0 to 1. */
typedef struct {
    double red, green, blue;
} Colour;

static const Colour WHITE = {1, 1, 1}, INK = {0.13, 0.14, 0.16}, MUTED = {0.4, 0.42, 0.45},
                    FAINT = {0.88, 0.89, 0.9};

/* In the first three, lightness rises evenly with the value. The last is colour_of_part. */
typedef enum { MAP_VIRIDIS, MAP_PLASMA, MAP_INFERNO, MAP_PARTS } ColourMap;

typedef struct {
    ColourMap map;
    double low, high;
    bool exceeded_below, exceeded_above; /* some values lie beyond that end, and get its colour */
} ColourScale;

Colour colour_of_value(const ColourScale *scale, double value);

/* For lines, which colour-blind readers can tell apart. They repeat after a while. */
Colour colour_of_series(int index);

/* For areas: no two are the same, and close numbers differ most. A negative one is pale grey. */
Colour colour_of_part(int index);
