/* From loose triangles to a closed surface with named parts and faces, short of meshing it. */
#include "mesh/generate/surface/close.h"
#include "support/check.h"
#include "support/soups.h"

enum { SIDES = 12, BANDS = 5, TRIANGLES = 2 * SIDES * BANDS };

static Naming naming;

static Surface closed(Pool *pool, Soup soup) {
    Surface surface = {0};
    assert_ok(surface_close(pool, &soup, NULL, &surface, &naming));
    return surface;
}

static void of_equal_ends_the_lower_is_the_inlet(void **state) {
    (void)state;
    SCRATCH(pool);
    for (int step = -1; step <= 1; step += 2) {
        closed(pool, soup_tube(pool, SIDES, BANDS, step));
        assert_string_equal(naming.ends[0].name, "inlet");
        assert_near(naming.ends[0].centre[2], fmin(0, step * BANDS), 1e-12);
    }
}

static void seams_of_rounding_are_closed_in_any_unit(void **state) {
    (void)state;
    for (int power = -6; power <= 3; power += 3) {
        SCRATCH(pool);
        Soup soup = soup_tube(pool, SIDES, BANDS, 1);
        double unit = pow(10, power);
        for (int i = 0; i < 3 * TRIANGLES; i++)
            soup.corners[i] = vec3_times(
                unit, vec3_plus(soup.corners[i], 1e-6, (Vec3){sin(i), sin(2 * i), sin(3 * i)}));
        Surface surface = closed(pool, soup);
        assert_int_equal(surface.part_count, 3);
        assert_near(surface.volume / pow(unit, 3), 3 * BANDS, 1e-4);
    }
}

/* The first triangle becomes a fan, with corners on the rim that are as near as a seam's. */
static void a_row_of_specks_on_a_rim_pinches_nothing(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup = soup_tube(pool, SIDES, BANDS, 1);
    Vec3 a = soup.corners[0], b = soup.corners[1], apex = soup.corners[2], row[4] = {[3] = b};
    for (int i = 0; i < 3; i++)
        row[i] = vec3_plus(a, 2e-5 * i, vec3_unit(vec3_minus(b, a)));
    soup.corners[1] = row[1];
    soup_add(pool, &soup, row[1], row[2], apex);
    soup_add(pool, &soup, row[2], row[3], apex);
    assert_near(closed(pool, soup).volume, 3 * BANDS, 1e-4);
    assert_int_equal(naming.end_count, 2);
}

static void a_missing_triangle_is_pointed_out(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup = soup_tube(pool, SIDES, BANDS, 1);
    closed(pool, soup);
    assert_false(naming.ends[0].may_be_flaw || naming.ends[1].may_be_flaw);
    soup.corners[3 * TRIANGLES / 2] = soup.corners[3 * TRIANGLES / 2 + 1];
    closed(pool, soup);
    assert_int_equal(naming.end_count, 3);
    assert_true(naming.ends[2].may_be_flaw);
}

static void a_cap_takes_no_name_that_a_solid_has(void **state) {
    (void)state;
    SCRATCH(pool);
    Soup soup = soup_tube(pool, SIDES, BANDS, 1);
    for (int i = 0; i < 3 * TRIANGLES; i++)
        soup.corners[i] = soup.corners[i].z == 0 ? (Vec3){0} : soup.corners[i];
    soup.solid = (int[TRIANGLES]){[1] = 1};
    soup.solid_names = (const char *[]){"pipe", "inlet"};
    soup.solid_count = 2;
    Surface surface = closed(pool, soup);
    assert_int_equal(surface.part_count, 3);
    assert_int_equal(naming.end_count, 1);
    assert_string_equal(surface.part_names[0], "outlet1");
    assert_string_equal(surface.part_names[1], "inlet");
}

/* The hole is the largest face but two, and still comes last. */
static void faces_are_the_same_in_any_position_and_unit(void **state) {
    (void)state;
    enum { HOLE_SIDES = 40 };
    const double angle = M_PI / HOLE_SIDES, radius = 0.8;
    const double end = 6 - HOLE_SIDES * radius * radius * sin(2 * angle) / 2;
    const double areas[] = {15, 15, 10, 10, end, end, 5 * HOLE_SIDES * 2 * radius * sin(angle)};
    for (uint64_t trial = 1, seed = 1; trial <= 20; trial++) {
        SCRATCH(pool);
        double unit = pow(10, 4 * random_real(&seed));
        Soup soup = soup_holed_box(pool, (Vec3){3, 2, 5}, (Vec3){1.2, 1, 0}, radius, HOLE_SIDES);
        soup_tumble(&soup, unit, &seed);
        Surface surface = closed(pool, soup);
        Vec3 outflow = {0};
        double thrice_volume = 0;
        assert_int_equal(naming.face_count, LENGTH(areas));
        for (int i = 0; i < LENGTH(areas); i++) {
            const Face *face = &naming.faces[i];
            Vec3 normal = vec3_times(face->area / (unit * unit), vec3_at(face->normal, 0));
            assert_int_equal(face->flat, i < 6);
            assert_near(face->area / (unit * unit), areas[i], 1e-4);
            outflow = vec3_plus(outflow, 1, normal);
            thrice_volume += vec3_dot(normal, vec3_at(face->centre, 0)) / unit;
        }
        assert_near(vec3_length(outflow), 0, 1e-4);
        assert_near(thrice_volume, 2 * 30 + 5 * end, 1e-3); /* so the normals point out */
        assert_near(surface.volume / pow(unit, 3), 5 * end, 1e-4);
    }
}

/* A corner of the wall lies a hair beyond an edge of the lid, and a sliver joins the two. */
static void a_folded_sliver_is_mended(void **state) {
    (void)state;
    SCRATCH(pool);
    Vec3 o = {0}, x = {1, 0, 0}, y = {0, 1, 0}, z = {0, 0, 1}, stray = {0.5, 0, 1e-3};
    Soup soup = {0};
    soup_add(pool, &soup, o, x, z);
    soup_add(pool, &soup, o, stray, x);
    soup_add(pool, &soup, o, y, stray);
    soup_add(pool, &soup, stray, y, x);
    soup_add(pool, &soup, o, z, y);
    soup_add(pool, &soup, x, y, z);
    Surface surface = closed(pool, soup);
    for (int32_t side = 0; side < 3 * surface.triangle_count; side++)
        assert_true(surface_turn_cosine(&surface, side) > -0.6);
    assert_int_equal(naming.face_count, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_equal_ends_the_lower_is_the_inlet),
        cmocka_unit_test(seams_of_rounding_are_closed_in_any_unit),
        cmocka_unit_test(a_row_of_specks_on_a_rim_pinches_nothing),
        cmocka_unit_test(a_missing_triangle_is_pointed_out),
        cmocka_unit_test(a_cap_takes_no_name_that_a_solid_has),
        cmocka_unit_test(faces_are_the_same_in_any_position_and_unit),
        cmocka_unit_test(a_folded_sliver_is_mended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
