#include "support/check.h"
#include "support/folder.h"

#include "base/pool.h"
#include "output/chart.h"
#include "output/draw/colour.h"
#include "output/draw/ticks.h"

#include <cairo/cairo.h>
#include <string.h>

/* Where a picture has exactly one colour. */
typedef struct {
    int pixels;
    double x, y; /* their centre */
} Spot;

static Spot find_colour(const char *path, Colour colour) {
    cairo_surface_t *picture = cairo_image_surface_create_from_png(path);
    assert_int_equal(cairo_surface_status(picture), CAIRO_STATUS_SUCCESS);
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(picture);
    int width = cairo_image_surface_get_width(picture);
    long wanted = lround(255 * colour.red) << 16 | lround(255 * colour.green) << 8 |
                  lround(255 * colour.blue);
    Spot spot = {0};
    for (int y = 0; y < cairo_image_surface_get_height(picture); y++)
        for (int x = 0; x < width; x++)
            if ((pixels[y * width + x] & 0xffffff) == wanted)
                spot = (Spot){spot.pixels + 1, spot.x + x, spot.y + y};
    cairo_surface_destroy(picture);
    return (Spot){spot.pixels, spot.x / spot.pixels, spot.y / spot.pixels};
}

static void assert_ticks(Axis axis, double wanted, const char *expected) {
    Ticks ticks = axis_ticks(axis, wanted);
    char joined[TICKS_MAX * TICK_TEXT] = "", *end = joined;
    for (int k = 0; k < ticks.count; k++)
        end = stpcpy(stpcpy(end, k ? " " : ""), ticks.text[k]);
    assert_string_equal(joined, expected);
}

static void ticks_are_round_and_readable(void **state) {
    (void)state;
    assert_ticks((Axis){0, 0.41, false}, 5, "0 0.1 0.2 0.3 0.4");
    assert_ticks((Axis){-8, 8, false}, 4, "−5 0 5");
    assert_ticks((Axis){0, 3e-6, false}, 3.5, "0 1·10⁻⁶ 2·10⁻⁶ 3·10⁻⁶");
    assert_ticks((Axis){101325, 101326, false}, 2.5, "101325.0 101325.5 101326.0");
    assert_ticks((Axis){5e-11, 2, true}, 3, "10⁻⁸ 10⁻⁴ 10⁰");
    assert_ticks((Axis){0.15, 3, true}, 8, "0.2 0.5 1 2");
}

static void every_axis_gets_distinct_ticks_inside_it(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 5000; trial++) {
        bool log = trial % 2;
        double low = pow(10, 20 * random_real(&seed)) * (log ? 1 : random_real(&seed));
        Axis axis = {low, low + fabs(low) * pow(10, 7 * random_real(&seed)), log};
        Ticks ticks = axis_ticks(axis, 1 + random_below(&seed, 20));
        assert_true(ticks.count >= 2);
        for (int k = 0; k < ticks.count; k++) {
            assert_near(axis_fraction(axis, ticks.value[k]), 0.5, 0.5 + 1e-6);
            if (k > 0)
                assert_string_not_equal(ticks.text[k], ticks.text[k - 1]);
        }
    }
}

static void colour_maps_grow_lighter(void **state) {
    (void)state;
    for (ColourMap map = MAP_VIRIDIS; map <= MAP_INFERNO; map++) {
        double before = 0;
        for (int step = 0; step <= 100; step++) {
            Colour c = colour_of_value(&(ColourScale){.map = map, .high = 100}, step);
            double luminance =
                0.2126 * pow(c.red, 2.2) + 0.7152 * pow(c.green, 2.2) + 0.0722 * pow(c.blue, 2.2);
            assert_true(luminance > before);
            before = luminance;
        }
    }
}

/* The second series is one marker, and has no name to put it in the legend. */
static void a_logarithmic_axis_spaces_decades_evenly(void **state) {
    (void)state;
    const double values[] = {1, 10, 100};
    double x[3];
    for (int k = 0; k < 3; k++) {
        Series series[] = {{"ends", 2, (double[]){1, 1000}, (double[]){1, 1}},
                           {NULL, 1, &values[k], (double[]){2}}};
        LineChart chart = {.log_x = true, .series_count = 2, .series = series};
        assert_ok(chart_write_lines("a.png", &(ChartSheet){NULL, 1, 1, &chart}));
        x[k] = find_colour("a.png", colour_of_series(1)).x;
    }
    assert_true(x[1] > x[0] + 100);
    assert_near(x[2] - x[1], x[1] - x[0], 1.5);
}

static void a_name_keeps_its_colour_and_a_failed_run_leaves_a_gap(void **state) {
    (void)state;
    const double x[] = {1, 2, 3};
    int drawn[2];
    for (int gap = 0; gap < 2; gap++) {
        Series series[] = {{"a", 3, x, x}, {"b", 3, x, (double[]){1, gap ? NAN : 1, 1}}};
        LineChart panels[] = {{.series_count = 2, .series = series},
                              {.series_count = 1, .series = series + 1},
                              {.title = "empty", .log_y = true}};
        assert_ok(chart_write_lines("a.png", &(ChartSheet){"<&\">", 3, 2, panels}));
        assert_int_equal(find_colour("a.png", colour_of_series(2)).pixels, 0);
        drawn[gap] = find_colour("a.png", colour_of_series(1)).pixels;
    }
    assert_in_range(drawn[1], 100, drawn[0] / 2);
}

static void the_heat_map_frames_its_best_cell(void **state) {
    (void)state;
    const Colour frame = {1, 0.2, 0.2};
    const double labels[] = {0.5, 1};
    HeatMap map = {.columns = 2, .rows = 2, .x = labels, .y = labels};
    Spot spots[4];
    for (int best = 0; best < 4; best++) {
        double values[] = {20, 30, 40, 50};
        values[best] = 10;
        values[3 - best] = NAN;
        map.values = values;
        assert_ok(chart_write_heat_map("a.png", &map));
        spots[best] = find_colour("a.png", frame);
        Spot darkest = find_colour("a.png", colour_of_value(&(ColourScale){.high = 1}, 0));
        assert_near(hypot(spots[best].x - darkest.x, spots[best].y - darkest.y), 0, 3);
    }
    assert_true(spots[1].x > spots[0].x + 100 && spots[2].y < spots[0].y - 100);

    map.values = (double[]){NAN, INFINITY, NAN, NAN};
    assert_ok(chart_write_heat_map("a.png", &map));
    assert_int_equal(find_colour("a.png", frame).pixels, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_round_and_readable),
        cmocka_unit_test(every_axis_gets_distinct_ticks_inside_it),
        cmocka_unit_test(colour_maps_grow_lighter),
        in_empty_folder(a_logarithmic_axis_spaces_decades_evenly),
        in_empty_folder(a_name_keeps_its_colour_and_a_failed_run_leaves_a_gap),
        in_empty_folder(the_heat_map_frames_its_best_cell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
