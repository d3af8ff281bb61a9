#include "output/draw/colour.h"

#include "base/pool.h"

#include <math.h>

enum { ANCHORS = 9 };

/* Evenly spaced samples of the maps by Nathaniel Smith and Stefan van der Walt (CC0). */
static const uint32_t MAPS[][ANCHORS] = {
    [MAP_VIRIDIS] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30,
                     0xfde725},
    [MAP_PLASMA] = {0x0d0887, 0x4c02a1, 0x7e03a8, 0xaa2395, 0xcc4778, 0xe66c5c, 0xf89540, 0xfdc527,
                    0xf0f921},
    /* Without its black end, on which shading would not show. */
    [MAP_INFERNO] = {0x320a5e, 0x5a116e, 0x801f6c, 0xa82e5f, 0xcc4248, 0xe9612b, 0xf98e09, 0xfac228,
                     0xf3f68a},
};

static Colour from_hex(uint32_t hex) {
    return (Colour){(hex >> 16) / 255.0, (hex >> 8 & 0xff) / 255.0, (hex & 0xff) / 255.0};
}

Colour colour_of_value(const ColourScale *scale, double value) {
    if (scale->map == MAP_PARTS)
        return colour_of_part((int)value);
    double at = (value - scale->low) / (scale->high - scale->low) * (ANCHORS - 1);
    at = at > ANCHORS - 1 ? ANCHORS - 1 : at > 0 ? at : 0;
    int below = at < ANCHORS - 1 ? (int)at : ANCHORS - 2;
    Colour a = from_hex(MAPS[scale->map][below]), b = from_hex(MAPS[scale->map][below + 1]);
    double t = at - below;
    return (Colour){a.red + t * (b.red - a.red), a.green + t * (b.green - a.green),
                    a.blue + t * (b.blue - a.blue)};
}

Colour colour_of_series(int index) {
    /* Okabe and Ito's palette, less its yellow. */
    static const uint32_t palette[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                       0xe69f00, 0x56b4e9, 0x222222};
    return from_hex(palette[index % LENGTH(palette)]);
}

/* The hue turns by the golden angle, and the lightness takes three steps in turn. */
Colour colour_of_part(int index) {
    if (index < 0)
        return FAINT;
    const double third = 2 * M_PI / 3, strength = 0.34;
    double hue = 3.6 + 2.39996 * index, level = 0.56 + 0.1 * ((index + 1) % 3 - 1);
    return (Colour){level + strength * cos(hue), level + strength * cos(hue - third),
                    level + strength * cos(hue + third)};
}
