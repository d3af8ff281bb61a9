#include "output/plot/patch.h"

#include <float.h>

/* Pixels on an edge belong to both its triangles, rather than by rounding to neither. */
static const double EDGE_SLACK = 1e-7;

static Vec3 velocity_at(const Flow *flow, int32_t cell, const double *lambda) {
    double velocity[3] = {0};
    flow_velocity_at(flow, cell, lambda, velocity);
    return vec3_at(velocity, 0);
}

/* It is given at the same nodes as the velocity. */
static Vec3 shear_at(const Flow *flow, int32_t cell, const double *lambda) {
    Flow shear = *flow;
    shear.velocity = flow->wall_shear;
    return velocity_at(&shear, cell, lambda);
}

static double pixels_per_unit(const Brush *brush, int direction) {
    int pixels = direction ? brush->raster->height : brush->raster->width;
    return pixels / view_extent(&brush->scene->view, direction);
}

static void set_heading(const Brush *brush, Vec3 velocity, Pixel *pixel) {
    Vec3 seen = view_project(&brush->scene->view, velocity);
    double x = seen.x * pixels_per_unit(brush, 0), y = -seen.y * pixels_per_unit(brush, 1);
    double length = sqrt(x * x + y * y);
    pixel->heading[0] = length > 0 ? x / length : 0;
    pixel->heading[1] = length > 0 ? y / length : 0;
}

static void evaluate(const Brush *brush, const Patch *patch, Vec3 weight, Pixel *pixel) {
    const Scene *scene = brush->scene;
    const double(*corner)[4] = patch->tile.corner;
    double lambda[4];
    for (int k = 0; k < 4; k++)
        lambda[k] = vec3_dot(weight, (Vec3){corner[0][k], corner[1][k], corner[2][k]});
    if (scene->quantity == QUANTITY_PART) {
        pixel->value = scene->facet_part[(size_t)patch->cell * 4 + patch->face];
    } else if (scene->quantity == QUANTITY_PRESSURE) {
        pixel->value = flow_pressure_at(scene->flow, patch->cell, lambda);
    } else if (scene->quantity == QUANTITY_SHEAR) {
        pixel->value = vec3_length(shear_at(scene->flow, patch->cell, lambda));
    } else {
        Vec3 velocity = velocity_at(scene->flow, patch->cell, lambda);
        pixel->value = vec3_length(velocity);
        set_heading(brush, velocity, pixel);
    }
}

/* As column, row and depth, with the middle of a pixel at whole numbers. */
static Vec3 on_screen(const Brush *brush, Vec3 point) {
    const View *view = &brush->scene->view;
    Vec3 seen = view_project(view, point);
    return (Vec3){(seen.x - view->low[0]) * pixels_per_unit(brush, 0) - 0.5,
                  (view->high[1] - seen.y) * pixels_per_unit(brush, 1) - 0.5,
                  (seen.z - view->low[2]) * pixels_per_unit(brush, 0)};
}

/* The whole numbers of `within` that lie between the least and the greatest of three. */
static Range span(double a, double b, double c, Range within) {
    double low = ceil(fmin(a, fmin(b, c)) - EDGE_SLACK);
    double high = floor(fmax(a, fmax(b, c)) + EDGE_SLACK) + 1;
    return (Range){(int32_t)fmin(fmax(low, within.begin), within.end),
                   (int32_t)fmax(fmin(high, within.end), within.begin)};
}

static double twice_area(Vec3 a, Vec3 b, Vec3 c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

void patch_draw(const Brush *brush, const Patch *patch) {
    Vec3 a = on_screen(brush, patch->position[0]), b = on_screen(brush, patch->position[1]),
         c = on_screen(brush, patch->position[2]);
    double area = twice_area(a, b, c);
    if (area == 0)
        return;
    Range rows = span(a.y, b.y, c.y, brush->rows);
    Range columns = span(a.x, b.x, c.x, (Range){0, brush->raster->width});
    for (int row = rows.begin; row < rows.end; row++) {
        for (int column = columns.begin; column < columns.end; column++) {
            Vec3 p = {column, row, 0};
            Vec3 weight = vec3_times(
                1 / area, (Vec3){twice_area(p, b, c), twice_area(a, p, c), twice_area(a, b, p)});
            if (weight.x < -EDGE_SLACK || weight.y < -EDGE_SLACK || weight.z < -EDGE_SLACK)
                continue;
            float depth =
                patch->layer == LAYER_FRONT ? FLT_MAX : vec3_dot(weight, (Vec3){a.z, b.z, c.z});
            Pixel *pixel = raster_pixel(brush->raster, column, row);
            if (depth <= pixel->depth || depth < -1) /* hidden, or behind a close-up */
                continue;
            double light = vec3_dot(weight, vec3_at(patch->light, 0));
            *pixel = (Pixel){.value = NAN, .depth = depth, .light = light};
            if (patch->layer != LAYER_BACKDROP)
                evaluate(brush, patch, weight, pixel);
        }
    }
}
