/* Remeshing a closed surface, fitting curves to it, and meshing its periodic sides alike. */
#include <string.h>

#include "mesh/generate/surface/close.h"
#include "mesh/generate/surface/copies.h"
#include "mesh/generate/surface/crossings.h"
#include "mesh/generate/surface/fit.h"
#include "mesh/generate/surface/pairs.h"
#include "mesh/generate/surface/remesh.h"
#include "support/check.h"
#include "support/mesh_facts.h"
#include "support/soups.h"

static Naming naming;

static Surface closed(Pool *pool, Soup soup) {
    Surface surface = {0};
    assert_ok(surface_close(pool, &soup, NULL, &surface, &naming));
    return surface;
}

/* Asserts that the result is closed, and has no needle. */
static Surface remeshed(Pool *pool, const Surface *original, double size) {
    Surface s = {0};
    assert_ok(surface_remesh(pool, original, size, true, &s));
    for (int32_t side = 0; side < 3 * s.triangle_count; side++) {
        assert_int_equal(surface_twin(&s, surface_twin(&s, side)), side);
        assert_int_equal(surface_from(&s, surface_twin(&s, side)), surface_to(&s, side));
        assert_int_equal(surface_from(&s, s.vertices[surface_from(&s, side)].side),
                         surface_from(&s, side));
        assert_true(-vec3_cosine(surface_along(&s, side), surface_along(&s, side_next(side))) <
                    cos(12 * M_PI / 180));
    }
    return s;
}

static Soup random_cell(Pool *pool, double unit, uint64_t *seed) {
    Vec3 size = {2.5 + random_real(seed) / 2, 2, 1.5 + random_real(seed)};
    Vec3 centre = {1 + 0.2 * random_real(seed), 1, 0};
    centre.y += 0.2 * random_real(seed);
    double radius = 0.45 + 0.25 * random_real(seed);
    Soup soup = soup_holed_box(pool, size, centre, radius, 24 + 4 * random_below(seed, 10));
    soup_tumble(&soup, unit, seed);
    return soup;
}

static void flat_faces_stay_in_their_planes(void **state) {
    (void)state;
    for (uint64_t trial = 1, seed = 2; trial <= 6; trial++) {
        SCRATCH(pool);
        double unit = pow(10, 4 * random_real(&seed)), area[7] = {0};
        Surface original = closed(pool, random_cell(pool, unit, &seed));
        Surface s = remeshed(pool, &original, unit * (0.5 + 0.2 * random_real(&seed)));
        Vec3 *offsets;
        assert_ok(surface_fit(pool, &original, &s, &offsets));
        assert_int_equal(naming.face_count, LENGTH(area));
        for (int32_t side = 0; side < 3 * s.triangle_count; side++) {
            const Face *face = &naming.faces[s.triangles[side / 3].face];
            Vec3 arm = vec3_minus(surface_tail(&s, side), vec3_at(face->centre, 0));
            assert_near(vec3_dot(arm, vec3_at(face->normal, 0)) / unit, 0, 1e-5);
            assert_near(vec3_dot(offsets[side], vec3_at(face->normal, 0)) / unit, 0, 1e-5);
            /* A parabola adds two thirds of its height times its chord. */
            Vec3 outward = vec3_cross(surface_along(&s, side), vec3_unit(surface_normal(&s, side)));
            area[face - naming.faces] +=
                (vec3_length(surface_normal(&s, side)) + 2 * vec3_dot(offsets[side], outward)) / 3;
        }
        for (int i = 0; i < 6; i++)
            assert_near(area[i] / naming.faces[i].area, 1, 2e-4);
    }
}

/* Of the wall's nodes from the circle that has the area of the tube's section. */
static double distance_from_circle(Pool *pool, const Surface *tube, double size) {
    Surface s = remeshed(pool, tube, size);
    Vec3 *offsets;
    assert_ok(surface_fit(pool, tube, &s, &offsets));
    double radius = sqrt(tube->part_areas[0] / M_PI), worst = 0;
    for (int32_t side = 0; side < 3 * s.triangle_count; side++)
        for (int middle = 0; middle < 2 && s.triangles[side / 3].part >= s.cap_count; middle++) {
            Vec3 x = vec3_plus(surface_tail(&s, side), middle / 2.0, surface_along(&s, side));
            x = vec3_plus(x, middle, offsets[side]);
            worst = fmax(worst, fabs(hypot(x.x, x.y) - radius));
        }
    return worst;
}

/* Chords of these sizes miss the circle by 8% and 2%. */
static void curves_follow_a_fine_tube(void **state) {
    (void)state;
    SCRATCH(pool);
    Surface tube = closed(pool, soup_tube(pool, 200, 1, 3));
    assert_true(distance_from_circle(pool, &tube, 0.8) < 3e-3);
    assert_true(distance_from_circle(pool, &tube, 0.4) < 3e-4);
}

static int32_t triangle_at(const Surface *s, Vec3 centre, double tolerance) {
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (vec3_distance(surface_centre(s, 3 * t), centre) < tolerance)
            return t;
    fail_msg("a triangle has no translate");
    return -1;
}

static Vec3 edge_middle(const Surface *s, const Vec3 *offsets, int32_t side) {
    return vec3_plus(vec3_plus(surface_tail(s, side), 0.5, surface_along(s, side)), 1,
                     offsets[side]);
}

static void assert_sides_alike(const Surface *s, const Vec3 *offsets, double unit) {
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        if (s->triangles[side / 3].pairing == UNPAIRED)
            continue;
        Vec3 shift = surface_shift(s, s->triangles[side / 3].pairing);
        Vec3 middle = vec3_plus(edge_middle(s, offsets, side), 1, shift);
        int32_t other = triangle_at(s, vec3_plus(surface_centre(s, side), 1, shift), 1e-12 * unit);
        double nearest = INFINITY;
        for (int k = 0; k < 3; k++)
            nearest = fmin(nearest, vec3_distance(edge_middle(s, offsets, 3 * other + k), middle));
        assert_near(nearest / unit, 0, 1e-12);
    }
}

/* The hole is off centre, so opposite sides would by themselves get different sizes. */
static void the_sides_of_a_cell_are_meshed_alike(void **state) {
    (void)state;
    for (uint64_t trial = 1, seed = 3; trial <= 12; trial++) {
        SCRATCH(pool);
        double unit = pow(10, 4 * random_real(&seed));
        Surface original = closed(pool, random_cell(pool, unit, &seed));
        Warnings warnings;
        assert_ok(surface_find_pairs(pool, &original, 3, warnings_start(&warnings)));
        assert_int_equal(original.pair_count, 3);
        assert_string_equal(warnings.text, "");
        Surface s = remeshed(pool, &original, unit * (0.7 + 0.4 * random_real(&seed)));
        Vec3 *offsets;
        assert_ok(surface_fit(pool, &original, &s, &offsets));
        surface_align_copies(&s, offsets);
        assert_sides_alike(&s, offsets, unit);
    }
}

/* The tube's top is turned by half a facet, and then squeezed. */
static void ends_pair_if_their_outlines_nearly_agree(void **state) {
    (void)state;
    enum { SIDES = 32 };
    for (int squeezed = 0; squeezed < 2; squeezed++) {
        SCRATCH(pool);
        Soup soup = soup_tube(pool, SIDES, 1, 2);
        double c = cos(M_PI / SIDES), s = sin(M_PI / SIDES), wide = squeezed ? 1.2 : 1;
        for (Vec3 *x = soup.corners; x < soup.corners + (size_t)3 * soup.count; x++)
            if (x->z > 0)
                *x = (Vec3){(c * x->x - s * x->y) * wide, (s * x->x + c * x->y) / wide, x->z};
        Surface tube = closed(pool, soup);
        Warnings warnings;
        assert_ok(surface_find_pairs(pool, &tube, 1, warnings_start(&warnings)));
        assert_int_equal(tube.pair_count, !squeezed);
        assert_int_equal(strstr(warnings.text, "apart at (") != NULL, squeezed);
        Surface fine = remeshed(pool, &tube, 0.3);
        assert_sides_alike(&fine, pool_zeros(pool, fine.triangle_count, 3 * sizeof(Vec3)), 1);
    }
}

/* One corner of a tube is pushed through the opposite wall, which it meets at x = -1. */
static void a_surface_that_cuts_itself_is_refused_with_the_place(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup = soup_tube(pool, 24, 20, 0.25);
    for (Vec3 *x = soup.corners; x < soup.corners + (size_t)3 * soup.count; x++)
        x->x -= 2.5 * (x->x > 0) * exp(-pow(x->z - 2.5, 2) - 4 * x->y * x->y);
    Surface tube = closed(pool, soup), s;
    Crossings crossings;
    assert_ok(surface_find_crossings(pool, &tube, &crossings));
    assert_true(vec3_distance(crossings.place, (Vec3){-1, 0, 2.5}) < 0.6);
    assert_fails(surface_remesh(pool, &tube, 0.5, true, &s), ERROR_INPUT,
                 "cuts through itself at (-");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flat_faces_stay_in_their_planes),
        cmocka_unit_test(curves_follow_a_fine_tube),
        cmocka_unit_test(the_sides_of_a_cell_are_meshed_alike),
        cmocka_unit_test(ends_pair_if_their_outlines_nearly_agree),
        cmocka_unit_test(a_surface_that_cuts_itself_is_refused_with_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
