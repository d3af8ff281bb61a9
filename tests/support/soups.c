/* The bodies of soups.h. */
#include "support/soups.h"

#include "support/check.h"

void soup_add(Pool *pool, Soup *soup, Vec3 a, Vec3 b, Vec3 c) {
    size_t first = (size_t)3 * soup->count++;
    soup->corners = pool_reserve(pool, soup->corners, first + 3, sizeof a);
    assert_non_null(soup->corners);
    soup->corners[first] = a;
    soup->corners[first + 1] = b;
    soup->corners[first + 2] = c;
}

/* Between the heights `low` and `high`, over the line from `a` to `b`. */
static void add_strip(Pool *pool, Soup *soup, Vec3 a, Vec3 b, double low, double high) {
    soup_add(pool, soup, (Vec3){a.x, a.y, low}, (Vec3){b.x, b.y, low}, (Vec3){b.x, b.y, high});
    soup_add(pool, soup, (Vec3){a.x, a.y, low}, (Vec3){b.x, b.y, high}, (Vec3){a.x, a.y, high});
}

static Vec3 on_circle(int i, int sides) {
    double angle = 2 * M_PI * (i % sides) / sides;
    return (Vec3){cos(angle), sin(angle), 0};
}

Soup soup_tube(Pool *pool, int sides, int bands, double step) {
    Soup soup = {0};
    for (int band = 0; band < bands; band++)
        for (int i = 0; i < sides; i++)
            add_strip(pool, &soup, on_circle(i, sides), on_circle(i + 1, sides), step * band,
                      step * (band + 1));
    return soup;
}

static void add_at_both_ends(Pool *pool, Soup *soup, Vec3 a, Vec3 b, Vec3 c, double height) {
    soup_add(pool, soup, a, b, c);
    a.z = b.z = c.z = height;
    soup_add(pool, soup, a, b, c);
}

/* Each corner of the box has a fan over the quarter of the hole that faces it. */
Soup soup_holed_box(Pool *pool, Vec3 size, Vec3 centre, double radius, int sides) {
    const Vec3 corner[] = {{size.x, size.y, 0}, {0, size.y, 0}, {0, 0, 0}, {size.x, 0, 0}};
    Soup soup = {0};
    for (int i = 0; i < sides; i++) {
        Vec3 a = vec3_plus(centre, radius, on_circle(i, sides));
        Vec3 b = vec3_plus(centre, radius, on_circle(i + 1, sides));
        Vec3 ours = corner[4 * i / sides], next = corner[4 * (i + 1) / sides % 4];
        add_strip(pool, &soup, a, b, 0, size.z);
        add_at_both_ends(pool, &soup, a, b, ours, size.z);
        if ((i + 1) % (sides / 4) == 0) {
            add_at_both_ends(pool, &soup, b, ours, next, size.z);
            add_strip(pool, &soup, ours, next, 0, size.z);
        }
    }
    return soup;
}

static Vec3 random_direction(uint64_t *seed) {
    double x = random_real(seed), y = random_real(seed), z = random_real(seed);
    return vec3_unit((Vec3){x, y, z});
}

void soup_tumble(Soup *soup, double unit, uint64_t *seed) {
    Vec3 u = random_direction(seed), v = vec3_unit(vec3_cross(u, random_direction(seed)));
    Vec3 w = vec3_cross(u, v);
    for (Vec3 *x = soup->corners; x < soup->corners + (size_t)3 * soup->count; x++)
        *x = (Vec3){(float)(unit * vec3_dot(*x, u)), (float)(unit * vec3_dot(*x, v)),
                    (float)(unit * vec3_dot(*x, w))};
}
