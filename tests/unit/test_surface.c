/* From an STL file's loose triangles to a closed surface with named parts, short of meshing it. */
#include <string.h>

#include "mesh/generate/surface/close.h"
#include "support/check.h"

enum { SIDES = 12, BANDS = 5, TRIANGLES = 2 * SIDES * BANDS };

/* A tube of radius 1 from the origin to BANDS times `step`. Its triangles are listed from there. */
static Soup tube(Vec3 corners[3 * TRIANGLES], double step) {
    static const int PAIR[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        int side = (i / 6 + PAIR[i % 6][0]) % SIDES, ring = i / 6 / SIDES + PAIR[i % 6][1];
        corners[i] =
            (Vec3){cos(2 * M_PI * side / SIDES), sin(2 * M_PI * side / SIDES), step * ring};
    }
    return (Soup){.count = TRIANGLES, .corners = corners};
}

static Naming naming;

static Surface closed(Pool *pool, Soup soup) {
    Surface surface = {0};
    assert_ok(surface_close(pool, &soup, &surface, &naming));
    return surface;
}

static void of_equal_ends_the_lower_is_the_inlet(void **state) {
    (void)state;
    SCRATCH(pool);
    Vec3 corners[3 * TRIANGLES];
    for (int step = -1; step <= 1; step += 2) {
        closed(pool, tube(corners, step));
        assert_string_equal(naming.ends[0].name, "inlet");
        assert_near(naming.ends[0].centre[2], fmin(0, step * BANDS), 1e-12);
    }
}

static void seams_of_rounding_are_closed_in_any_unit(void **state) {
    (void)state;
    for (int power = -6; power <= 3; power += 3) {
        SCRATCH(pool);
        Vec3 corners[3 * TRIANGLES];
        Soup soup = tube(corners, 1);
        double unit = pow(10, power);
        for (int i = 0; i < 3 * TRIANGLES; i++)
            corners[i] = vec3_times(
                unit, vec3_plus(corners[i], 1e-6, (Vec3){sin(i), sin(2 * i), sin(3 * i)}));
        Surface surface = closed(pool, soup);
        assert_int_equal(surface.part_count, 3);
        assert_near(surface.volume / pow(unit, 3), 3 * BANDS, 1e-4);
    }
}

static void a_missing_triangle_is_pointed_out(void **state) {
    (void)state;
    SCRATCH(pool);
    Vec3 corners[3 * TRIANGLES];
    Soup soup = tube(corners, 1);
    closed(pool, soup);
    assert_false(naming.ends[0].may_be_flaw || naming.ends[1].may_be_flaw);
    corners[3 * TRIANGLES / 2] = corners[3 * TRIANGLES / 2 + 1];
    closed(pool, soup);
    assert_int_equal(naming.end_count, 3);
    assert_true(naming.ends[2].may_be_flaw);
}

static void a_cap_takes_no_name_that_a_solid_has(void **state) {
    (void)state;
    SCRATCH(pool);
    Vec3 corners[3 * TRIANGLES];
    Soup soup = tube(corners, 1);
    for (int i = 0; i < 3 * TRIANGLES; i++)
        corners[i] = corners[i].z == 0 ? (Vec3){0} : corners[i];
    soup.solid = (int[TRIANGLES]){[1] = 1};
    soup.solid_names = (const char *[]){"pipe", "inlet"};
    soup.solid_count = 2;
    Surface surface = closed(pool, soup);
    assert_int_equal(naming.end_count, 1);
    assert_string_equal(naming.ends[0].name, "outlet1");
    assert_int_equal(surface.part_count, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_equal_ends_the_lower_is_the_inlet),
        cmocka_unit_test(seams_of_rounding_are_closed_in_any_unit),
        cmocka_unit_test(a_missing_triangle_is_pointed_out),
        cmocka_unit_test(a_cap_takes_no_name_that_a_solid_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
