#include "output/draw/ticks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MINUS "\u2212"

/* Keeps a tick that rounding put just outside its axis. */
static const double SLACK = 1e-9;

double axis_fraction(Axis axis, double value) {
    if (axis.log)
        return (log(value) - log(axis.low)) / (log(axis.high) - log(axis.low));
    return (value - axis.low) / (axis.high - axis.low);
}

static int decade_of(double value) {
    return (int)floor(log10(value) + SLACK);
}

static void write_fixed(char text[TICK_TEXT], double value, int decimals) {
    snprintf(text, TICK_TEXT, "%s%.*f", value < 0 ? MINUS : "", decimals > 0 ? decimals : 0,
             fabs(value));
}

static void append(char text[TICK_TEXT], const char *more) {
    strncat(text, more, TICK_TEXT - 1 - strlen(text));
}

static void append_power_of_ten(char text[TICK_TEXT], int exponent) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    snprintf(digits, sizeof digits, "%d", exponent);
    append(text, "10");
    for (const char *digit = digits; *digit; digit++)
        append(text, *digit == '-' ? "⁻" : raised[*digit - '0']);
}

/* Down to the decade `last_digit`, with `exponent` taken out if it is far from zero. */
static void write_number(char text[TICK_TEXT], double value, int last_digit, int exponent) {
    if (value == 0 || (exponent >= -3 && exponent <= 5)) {
        write_fixed(text, value, value == 0 ? 0 : -last_digit);
        return;
    }
    write_fixed(text, value / pow(10, exponent), exponent - last_digit);
    append(text, "·");
    append_power_of_ten(text, exponent);
}

/* 1, 2 or 5 times a power of ten, at least `least` but for the sake of having two ticks. */
static double round_step(Axis axis, double least) {
    static const double leads[] = {10, 5, 2, 1, 0.5, 0.2};
    double unit = pow(10, decade_of(least)), step = 0;
    for (int k = 0; k < 6; k++) {
        step = leads[k] * unit;
        bool two = floor(axis.high / step + SLACK) > ceil(axis.low / step - SLACK);
        if (two && (k == 5 || leads[k + 1] * unit < least))
            break;
    }
    return step;
}

static Ticks linear_ticks(Axis axis, double wanted) {
    double step = round_step(axis, (axis.high - axis.low) / wanted);
    double first = ceil(axis.low / step - SLACK);
    int exponent = decade_of(fmax(fabs(axis.low), fabs(axis.high)));
    Ticks ticks = {0};
    for (int k = 0; k < TICKS_MAX && first + k <= axis.high / step + SLACK; k++, ticks.count++) {
        ticks.value[k] = (first + k) * step;
        write_number(ticks.text[k], ticks.value[k], decade_of(step), exponent);
    }
    return ticks;
}

static void add_logarithmic(Ticks *ticks, Axis axis, int lead, int decade) {
    double value = lead * pow(10, decade), at = axis_fraction(axis, value);
    if (at < -SLACK || at > 1 + SLACK || ticks->count == TICKS_MAX)
        return;
    char *text = ticks->text[ticks->count];
    ticks->value[ticks->count++] = value;
    if (axis.low >= 1e-3 && axis.high < 5e3) {
        write_fixed(text, value, -decade);
        return;
    }
    if (lead > 1)
        snprintf(text, TICK_TEXT, "%d·", lead);
    append_power_of_ten(text, decade);
}

static Ticks logarithmic_ticks(Axis axis, double wanted) {
    double decades = log10(axis.high) - log10(axis.low);
    int stride = (int)ceil(decades / wanted);
    Ticks ticks = {0};
    for (int decade = decade_of(axis.low); decade <= decade_of(axis.high); decade++) {
        if (abs(decade) % stride == 0)
            add_logarithmic(&ticks, axis, 1, decade);
        if (decades < 2 || 3 * decades <= wanted) {
            add_logarithmic(&ticks, axis, 2, decade);
            add_logarithmic(&ticks, axis, 5, decade);
        }
    }
    return ticks.count >= (decades < 1 ? 3 : 2) ? ticks : linear_ticks(axis, wanted);
}

Ticks axis_ticks(Axis axis, double wanted) {
    if (!(axis.high > axis.low) || !isfinite(axis.high - axis.low))
        return (Ticks){0};
    wanted = fmin(fmax(wanted, 2), TICKS_MAX - 1);
    return axis.log ? logarithmic_ticks(axis, wanted) : linear_ticks(axis, wanted);
}
