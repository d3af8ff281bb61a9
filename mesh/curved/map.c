/* Evaluates the bulges of a simplex.
 *
 * Within its part, a bulge is the Lagrange polynomial on the nodes a / order, a product over the
 * corners of (order l) (order l - 1) ... (order l - a + 1) / a!. Elsewhere the first factor keeps
 * the corner's coordinate l, and the others see the point moved into the part. */
#include "mesh/curved/map.h"

#include <assert.h>

int bulge_node_count(int order, int corners) {
    int count = corners > 1;
    for (int k = 1; k < corners; k++)
        count = count * (order - k) / k;
    return count;
}

bool bulge_next_node(int order, int corners, int index[4]) {
    const int last = corners - 1;
    if (index[0] == 0) {
        for (int k = 0; k < last; k++)
            index[k] = 1;
        index[last] = order - last;
        return index[last] > 0;
    }
    for (int k = last - 1; k >= 0; k--) {
        if (index[last] > 1) {
            index[k]++;
            index[last]--;
            return true;
        }
        index[last] += index[k] - 1;
        index[k] = 1;
    }
    return false;
}

MapLayout map_layout(int dim, int order) {
    assert(order >= 2 && order <= SHAPE_ORDER_MAX);
    MapLayout layout = {.order = order};
    for (unsigned part = 0; part < PARTS; part++) {
        int count = part < 2U << dim ? bulge_node_count(order, part_corners(part)) : 0;
        layout.start[part + 1] = layout.start[part] + count;
    }
    return layout;
}

/* `at` has the coordinates of the part's own corners. Called with constant `corners`. */
static inline Vec3 add_bulge(Vec3 sum, int order, int corners, const Vec3 *value,
                             const double *at) {
    static const double INVERSE[SHAPE_ORDER_MAX] = {0,       1,       1.0 / 2, 1.0 / 3, 1.0 / 4,
                                                    1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8, 1.0 / 9};
    double outside = 1, factor[4][SHAPE_ORDER_MAX];
    for (int k = 0; k < corners; k++)
        outside -= at[k];
    for (int k = 0; k < corners; k++) {
        double within = order * (at[k] + outside * INVERSE[corners]);
        factor[k][1] = order * at[k];
        for (int a = 2; a <= order - corners + 1; a++)
            factor[k][a] = factor[k][a - 1] * (within - (a - 1)) * INVERSE[a];
    }
    for (int index[4] = {0}; bulge_next_node(order, corners, index); value++) {
        double weight = 1;
        for (int k = 0; k < corners; k++)
            weight *= factor[k][index[k]];
        sum = vec3_plus(sum, weight, *value);
    }
    return sum;
}

Vec3 map_displacement(const MapLayout *layout, PartSet bent, const Vec3 *values,
                      const double barycentric[4]) {
    Vec3 sum = {0};
    for (unsigned left = bent; left; left &= left - 1) {
        const int part = __builtin_ctz(left);
        double at[4] = {0};
        int corners = 0;
        bool in_sight = true;
        for (int k = 0; k < 4; k++)
            if (part >> k & 1) {
                at[corners++] = barycentric[k];
                in_sight &= barycentric[k] != 0;
            }
        const Vec3 *value = &values[layout->start[part]];
        if (in_sight)
            sum = corners == 2   ? add_bulge(sum, layout->order, 2, value, at)
                  : corners == 3 ? add_bulge(sum, layout->order, 3, value, at)
                                 : add_bulge(sum, layout->order, 4, value, at);
    }
    return sum;
}
