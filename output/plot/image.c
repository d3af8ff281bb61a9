#include "output/plot/image.h"

#include <stdlib.h>

enum { RANGE_SAMPLES = 20000 };

static int compare_doubles(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* A singular corner would take all the colours for a few pixels. So an end of the scale is drawn
 * in if the outermost `part` of the picture would add over half to the range of the rest. */
static void trim_outliers(ColourScale *scale, double *samples, int count, double part) {
    qsort(samples, count, sizeof *samples, compare_doubles);
    int outermost = (int)(part * count);
    double low = samples[outermost], high = samples[count - 1 - outermost];
    if (high <= low)
        return;
    scale->exceeded_below = low - scale->low > 0.5 * (high - low);
    scale->exceeded_above = scale->high - high > 0.5 * (high - low);
    scale->low = scale->exceeded_below ? low : scale->low;
    scale->high = scale->exceeded_above ? high : scale->high;
}

static Error *measure_range(const Raster *raster, Show show, ColourScale *scale) {
    SCRATCH(scratch);
    double *samples;
    NEW(scratch, samples, RANGE_SAMPLES);
    int pixels = raster->width * raster->height, count = 0, seen = 0;
    int stride = (pixels / RANGE_SAMPLES + 1) | 1;
    for (int at = 0; at < pixels; at++) {
        double value = raster->pixels[at].value;
        if (!isfinite(value))
            continue;
        scale->low = seen == 0 || value < scale->low ? value : scale->low;
        scale->high = seen == 0 || value > scale->high ? value : scale->high;
        if (seen++ % stride == 0)
            samples[count++] = value;
    }
    /* On the walls of a box whole edges are singular, not just points. */
    if (count > 0)
        trim_outliers(scale, samples, count, show == SHOW_FAR_WALL ? 0.04 : 0.01);
    return NULL;
}

static Error *fit_scale(const Raster *raster, const Scene *scene, ColourScale *scale) {
    static const ColourMap maps[] = {[QUANTITY_SPEED] = MAP_VIRIDIS,
                                     [QUANTITY_PART] = MAP_PARTS,
                                     [QUANTITY_PRESSURE] = MAP_PLASMA,
                                     [QUANTITY_SHEAR] = MAP_INFERNO};
    *scale = (ColourScale){.map = maps[scene->quantity]};
    TRY(measure_range(raster, scene->show, scale));
    bool magnitude = scene->quantity != QUANTITY_PRESSURE;
    if (magnitude) {
        scale->low = 0;
        scale->exceeded_below = false;
    }
    /* What varies less than this is constant, but for rounding. */
    if (scale->high - scale->low <= 1e-12 * fabs(scale->high)) {
        double margin = scale->high != 0 ? 0.01 * fabs(scale->high) : 1;
        scale->low -= magnitude ? 0 : margin;
        scale->high += margin;
    }
    return NULL;
}

/* Whether the pixel is just in front of nothing, or of something much farther away. */
static bool is_on_outline(const Raster *raster, int column, int row) {
    const float jump = 40;
    static const int steps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    float depth = raster_pixel(raster, column, row)->depth;
    for (int k = 0; k < 4; k++) {
        int x = column + steps[k][0], y = row + steps[k][1];
        if (x >= 0 && y >= 0 && x < raster->width && y < raster->height &&
            depth - raster_pixel(raster, x, y)->depth > jump)
            return true;
    }
    return false;
}

static Colour colour_of_pixel(const Raster *raster, const ColourScale *scale, int column, int row) {
    const Pixel *pixel = raster_pixel(raster, column, row);
    if (pixel_is_empty(pixel))
        return WHITE;
    bool backdrop = isnan(pixel->value);
    Colour colour = backdrop ? WHITE : colour_of_value(scale, pixel->value);
    double light = backdrop ? 0.55 + 0.38 * pixel->light : pixel->light;
    if (is_on_outline(raster, column, row))
        light *= backdrop ? 0.6 : 0.3;
    return (Colour){light * colour.red, light * colour.green, light * colour.blue};
}

static uint32_t mean_colour(const Raster *raster, const ColourScale *scale, int column, int row) {
    Colour sum = {0};
    for (int k = 0; k < IMAGE_SAMPLES * IMAGE_SAMPLES; k++) {
        Colour one = colour_of_pixel(raster, scale, column * IMAGE_SAMPLES + k % IMAGE_SAMPLES,
                                     row * IMAGE_SAMPLES + k / IMAGE_SAMPLES);
        sum = (Colour){sum.red + one.red, sum.green + one.green, sum.blue + one.blue};
    }
    const double unit = 255.4 / (IMAGE_SAMPLES * IMAGE_SAMPLES);
    return (uint32_t)(unit * sum.red) << 16 | (uint32_t)(unit * sum.green) << 8 |
           (uint32_t)(unit * sum.blue);
}

Error *image_develop(Pool *pool, const Raster *raster, const Scene *scene, Image *image) {
    *image =
        (Image){.width = raster->width / IMAGE_SAMPLES, .height = raster->height / IMAGE_SAMPLES};
    TRY(fit_scale(raster, scene, &image->scale));
    NEW(pool, image->colours, (size_t)image->width * image->height);
#pragma omp parallel for schedule(static)
    for (int row = 0; row < image->height; row++)
        for (int column = 0; column < image->width; column++)
            image->colours[row * image->width + column] =
                mean_colour(raster, &image->scale, column, row);
    if (scene->quantity != QUANTITY_SPEED)
        return NULL;
    return streamlines_trace(pool, raster, &image->streamlines);
}

Error *image_create(Pool *pool, const Scene *scene, Rectangle area, Image *image) {
    SCRATCH(scratch);
    const Comm *comm = scene->mesh->comm;
    Raster raster = image_raster(area);
    TRY(raster_render(scratch, scene, &raster));
    return comm_agree(comm, comm->rank == 0 ? image_develop(pool, &raster, scene, image) : NULL);
}

static void draw_arrowhead(cairo_t *cairo, Point at, Point next) {
    cairo_save(cairo);
    cairo_translate(cairo, at.x, at.y);
    cairo_rotate(cairo, atan2f(next.y - at.y, next.x - at.x));
    cairo_move_to(cairo, 9, 0);
    cairo_line_to(cairo, -7, 6);
    cairo_line_to(cairo, -7, -6);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

static void draw_streamline(cairo_t *cairo, const Point *points, int count) {
    enum { POINTS_PER_ARROW = 300 };
    for (int k = 0; k < count; k++)
        cairo_line_to(cairo, points[k].x, points[k].y);
    cairo_stroke(cairo);
    int arrows = 1 + count / POINTS_PER_ARROW;
    for (int arrow = 0; arrow < arrows; arrow++) {
        int k = (2 * arrow + 1) * (count - 1) / (2 * arrows);
        draw_arrowhead(cairo, points[k], points[k + 1]);
    }
}

void image_draw(cairo_t *cairo, const Image *image, double x, double y) {
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data((unsigned char *)image->colours, CAIRO_FORMAT_RGB24,
                                            image->width, image->height, 4 * image->width);
    cairo_save(cairo);
    cairo_translate(cairo, x, y);
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_paint(cairo);

    cairo_scale(cairo, 1.0 / IMAGE_SAMPLES, 1.0 / IMAGE_SAMPLES);
    cairo_translate(cairo, 0.5, 0.5);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.8);
    cairo_set_line_width(cairo, 1.1 * IMAGE_SAMPLES);
    const Streamlines *lines = &image->streamlines;
    for (int k = 0; k < lines->count; k++)
        draw_streamline(cairo, &lines->points[lines->start[k]],
                        lines->start[k + 1] - lines->start[k]);
    cairo_restore(cairo);
    cairo_surface_destroy(surface);
}
